add_executable(muster-server cmd_admin.c cmd_export.c cmd_scenario.c cmd_serve.c cmd_simulate.c
               cmd_status.c main.c simulate_output.c)
target_link_libraries(muster-server PRIVATE admin)
