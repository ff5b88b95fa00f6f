file(GLOB scenarios CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/scenarios/*.ini)
muster_embed(menu_scenario_resources ${scenarios})

muster_library(menu
    SOURCES menu.c page_game.c page_join.c page_settings.c scenario_list.c ${menu_scenario_resources}
    USES ui profile udp)
