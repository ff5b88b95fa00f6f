muster_library(menu
    SOURCES menu.c menu_state.c page_game.c page_host.c page_join.c page_lobby.c page_match.c
            page_parts.c page_results.c page_settings.c page_setup.c page_title.c
            scenario_list.c scenario_picture.c
    USES hud)
