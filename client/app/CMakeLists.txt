muster_library(app
    SOURCES app.c best_time_tracker.c frontend.c graphics.c live_game.c match.c match_view.c
            scenario_loader.c
    USES hud menu render audio)
