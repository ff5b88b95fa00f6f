file(GLOB models CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/models/*.glb)
muster_embed(model_resources ${models})

muster_library(assets
    SOURCES mesh.c mesh_files.c mesh_io.c mesh_library.c mesh_texture.c ${model_resources}
    USES os PkgConfig::assimp PkgConfig::cglm stb)
