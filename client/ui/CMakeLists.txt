set(font_folders truetype/dejavu dejavu dejavu-sans-fonts TTF truetype)
find_file(MUSTER_FONT DejaVuSans.ttf PATHS /usr/share/fonts PATH_SUFFIXES ${font_folders} REQUIRED)
find_file(MUSTER_BOLD_FONT DejaVuSans-Bold.ttf
    PATHS /usr/share/fonts PATH_SUFFIXES ${font_folders} REQUIRED)
muster_embed(font_resources ${MUSTER_FONT} ${MUSTER_BOLD_FONT})

muster_library(ui
    SOURCES canvas.c font.c layout.c line_edit.c text_draw.c theme.c widgets.c ${font_resources}
    USES input stb)
