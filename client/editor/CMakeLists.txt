muster_library(editor
    SOURCES draft.c edit.c editor.c map_drawing.c map_pointer.c page_editor.c page_farm_setup.c
            page_my_farms.c page_own_farm.c
    USES local)
