muster_library(app
    SOURCES app.c frontend.c graphics.c live_game.c match.c match_view.c best_time_tracker.c
    USES hud menu render audio)
