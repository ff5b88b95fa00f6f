set(MUSTER_PAGE "" CACHE PATH "A folder of the page's files, to build into the server for --web")
muster_page(embedded_page "${MUSTER_PAGE}")

# The tests link these objects with a page of their own.
add_library(cli OBJECT cmd_admin.c cmd_export.c cmd_results.c cmd_scenario.c cmd_serve.c
            cmd_simulate.c cmd_status.c main.c simulate_output.c)
target_link_libraries(cli PUBLIC admin library)

add_executable(muster-server)
target_link_libraries(muster-server PRIVATE cli embedded_page)
