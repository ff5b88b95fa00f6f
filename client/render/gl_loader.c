/* Loads the desktop's OpenGL. WebGL needs no loading, and always lets a shader size its points. */
#include "render/opengl.h"
#include "render/renderer.h"

bool renderer_load_gl(GlFunction (*find)(const char *name))
{
    if (!gladLoadGL(find) || !GLAD_GL_VERSION_3_3) {
        return false;
    }
    glEnable(GL_PROGRAM_POINT_SIZE);
    return true;
}
