muster_library(hud
    SOURCES chat_box.c hints.c hud.c hud_layout.c icons.c key_help.c map_picture.c marker_targets.c markers.c
            minimap.c net_graph.c replay_controls.c rules_overlay.c rules_panel.c scoreboard.c
            status_bar.c text_card.c touch_overlay.c
    USES ui scene profile)
