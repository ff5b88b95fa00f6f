muster_library(world
    SOURCES crew.c excavator.c game_rules.c game_types.c gaps.c map.c nav_grid.c route.c
            slide.c wall_grid.c walls.c world_options.c
    USES base)
