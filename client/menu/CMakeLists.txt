muster_library(menu
    SOURCES menu.c menu_state.c page_game.c page_host.c page_join.c page_match.c page_parts.c
            page_settings.c page_title.c scenario_list.c
    USES ui profile protocol net)
