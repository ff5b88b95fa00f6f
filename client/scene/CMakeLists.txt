muster_library(scene
    SOURCES backdrop.c bridges.c camera.c camera_collision.c camera_controller.c camera_herding.c
            impostors.c
            props.c scene.c sheep_visuals.c title_scene.c track_effects.c
    USES session PkgConfig::cglm)
