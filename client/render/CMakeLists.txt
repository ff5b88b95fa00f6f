file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/shaders/*)
muster_embed(shader_resources ${shaders})

muster_library(render
    SOURCES canvas_renderer.c draw_bucket.c draw_excavators.c draw_fences.c draw_ground.c
            draw_houses.c draw_ponds.c draw_props.c draw_sheep.c draw_sheep_overhead.c draw_sky.c
            mesh_batch.c point_sprites.c renderer.c screenshot.c shader.c triangle_batch.c
            ${shader_resources}
    USES scene assets ui stb)

if(EMSCRIPTEN)
    return()
endif()

find_program(GLAD glad REQUIRED)
set(glad_folder ${CMAKE_CURRENT_BINARY_DIR}/glad)
add_custom_command(OUTPUT ${glad_folder}/src/gl.c ${glad_folder}/include/glad/gl.h VERBATIM
    COMMAND ${GLAD} --quiet --reproducible --api gl:core=3.3 --extensions=GL_KHR_debug
            --out-path ${glad_folder} c)
add_library(glad STATIC ${glad_folder}/src/gl.c)
target_include_directories(glad SYSTEM PUBLIC ${glad_folder}/include)
target_compile_options(glad PRIVATE -w)

target_sources(render PRIVATE gl_loader.c)
target_link_libraries(render PUBLIC glad)
