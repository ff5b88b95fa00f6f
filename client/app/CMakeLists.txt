muster_library(app
    SOURCES app.c frontend.c graphics.c live_game.c match.c match_view.c record_tracker.c
    USES hud menu render audio)
