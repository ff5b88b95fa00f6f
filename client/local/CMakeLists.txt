muster_library(local SOURCES local_game.c locked_transport.c own_farms.c scenario_catalog.c USES room menu)
if(NOT EMSCRIPTEN) # a page records nothing
    target_link_libraries(local PRIVATE recorder)
endif()
