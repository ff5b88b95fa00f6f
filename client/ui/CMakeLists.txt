set(font_folders truetype/dejavu dejavu dejavu-sans-fonts TTF truetype)
find_file(MUSTER_FONT DejaVuSans.ttf PATHS /usr/share/fonts PATH_SUFFIXES ${font_folders}
    NO_CMAKE_FIND_ROOT_PATH REQUIRED)
find_file(MUSTER_BOLD_FONT DejaVuSans-Bold.ttf
    PATHS /usr/share/fonts PATH_SUFFIXES ${font_folders} NO_CMAKE_FIND_ROOT_PATH REQUIRED)
set(fonts ${MUSTER_FONT} ${MUSTER_BOLD_FONT})

# The page keeps Latin, Greek, Cyrillic, punctuation, currencies, arrows and the replacement mark.
if(EMSCRIPTEN)
    set(characters 20-24F,2B9-2BC,300-30C,370-3FF,400-4FF,1E9E-1EF9,2010-2027,20A0-20BF,2190-2193,21B6-21B7,FFFD)
    set(whole_fonts ${fonts})
    set(fonts "")
    foreach(font IN LISTS whole_fonts)
        get_filename_component(name ${font} NAME)
        list(APPEND fonts ${CMAKE_CURRENT_BINARY_DIR}/${name})
        add_custom_command(OUTPUT ${name} DEPENDS ${font} VERBATIM
            COMMAND /usr/bin/python3 -m fontTools.subset ${font} --output-file=${name}
                    --unicodes=${characters} --no-hinting --notdef-outline --layout-features=kern
                    --name-IDs=0,1,2,13,14 --drop-tables+=MATH,FFTM)
    endforeach()
endif()
muster_embed(font_resources ${fonts})

muster_library(ui
    SOURCES canvas.c font.c layout.c line_edit.c scroll.c text_draw.c theme.c widget_kinds.c
            widgets.c ${font_resources}
    USES input stb)
