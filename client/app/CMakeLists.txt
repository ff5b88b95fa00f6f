muster_library(app
    SOURCES app.c best_time_tracker.c frontend.c ghost_race.c graphics.c join_links.c live_game.c lobby.c
            match.c match_view.c roster_notices.c rule_editor.c scenario_loader.c server_trust.c
    USES editor local hud menu render audio)
