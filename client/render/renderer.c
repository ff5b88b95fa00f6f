#include "render/renderer.h"

#include <malloc.h>

#include "base/memory.h"
#include "render/draw.h"

enum { SAMPLES = 4 };

/* Detail 1 suits software rendering; a GPU affords more. */
static const float gpu_detail = 1.8F;

struct Renderer {
    TriangleBatch triangles;
    MeshBatch meshes;
    PointSprites sprites;
    bool is_software;

    /* Separate from the window's framebuffer, so that MSAA can be switched at run time. */
    GLuint msaa_framebuffer, msaa_buffers[2];
    int msaa_width, msaa_height;
    bool has_msaa;
};

/* Mesa's software renderer allocates and frees megabytes each frame. By default glibc returns
 * them to the kernel every time, and a quarter of the frame goes on page faults. */
static void keep_freed_memory(void)
{
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
#endif
}

static bool driver_is_software(void)
{
    const char *name = (const char *)glGetString(DRIVER_NAME);
    return name && (strstr(name, "llvmpipe") || strstr(name, "softpipe") || strstr(name, "SWR") ||
                    strstr(name, "SwiftShader") || strcasestr(name, "software"));
}

Renderer *renderer_create(const MeshLibrary *library, Error *error)
{
    Renderer *renderer = NEW(Renderer, 1);
    renderer->is_software = driver_is_software();
    if (renderer->is_software) {
        keep_freed_memory();
    }
    glGenFramebuffers(1, &renderer->msaa_framebuffer);
    glGenRenderbuffers(2, renderer->msaa_buffers);
    if (triangle_batch_init(&renderer->triangles, error) &&
        mesh_batch_init(&renderer->meshes, library, error) &&
        point_sprites_init(&renderer->sprites, error)) {
        return renderer;
    }
    renderer_destroy(renderer);
    return NULL;
}

void renderer_destroy(Renderer *renderer)
{
    if (renderer) {
        triangle_batch_free(&renderer->triangles);
        mesh_batch_free(&renderer->meshes);
        point_sprites_free(&renderer->sprites);
        glDeleteFramebuffers(1, &renderer->msaa_framebuffer);
        glDeleteRenderbuffers(2, renderer->msaa_buffers);
        free(renderer);
    }
}

void renderer_finish(void)
{
    glFinish();
}

bool renderer_is_software(const Renderer *renderer)
{
    return renderer->is_software;
}

/* False, with the window's framebuffer bound, if the driver lacks 4x MSAA. */
static bool bind_msaa(Renderer *renderer, int width, int height)
{
    const GLenum formats[] = {GL_RGB8, GL_DEPTH24_STENCIL8};
    const GLenum attachments[] = {GL_COLOR_ATTACHMENT0, GL_DEPTH_STENCIL_ATTACHMENT};
    glBindFramebuffer(GL_FRAMEBUFFER, renderer->msaa_framebuffer);
    if (width != renderer->msaa_width || height != renderer->msaa_height) {
        renderer->msaa_width = width;
        renderer->msaa_height = height;
        for (int i = 0; i < 2; i++) {
            const GLuint buffer = renderer->msaa_buffers[i];
            glBindRenderbuffer(GL_RENDERBUFFER, buffer);
            glRenderbufferStorageMultisample(GL_RENDERBUFFER, SAMPLES, formats[i], width, height);
            glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachments[i], GL_RENDERBUFFER, buffer);
        }
        /* Only after a resize, as WebGL waits for the GPU to answer. */
        renderer->has_msaa = glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
    }
    if (!renderer->has_msaa) {
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
    }
    return renderer->has_msaa;
}

/* Nothing is below the ground, so its layers are drawn in order with no depth test. */
static void draw_ground_pass(const DrawContext *draw)
{
    const Camera *camera = draw->camera;
    glDisable(GL_BLEND);
    draw_ground(draw);
    draw_ponds(draw);
    draw_houses(draw);
    draw_fences(draw);
    triangle_batch_flush(draw->triangles, camera);

    glEnable(GL_BLEND);
    draw_track_marks(draw);
    draw_excavators(draw);
    triangle_batch_flush(draw->triangles, camera);
    mesh_batch_draw_shadows(draw->meshes, camera);
    if (!camera->is_overhead) {
        draw_haze(draw);
        triangle_batch_flush(draw->triangles, camera);
        glDisable(GL_BLEND);
        draw_sky(draw);
        triangle_batch_flush(draw->triangles, camera);
    }
}

static void draw_depth_pass(const DrawContext *draw)
{
    const Camera *camera = draw->camera;
    glDisable(GL_BLEND);
    glEnable(GL_DEPTH_TEST);
    mesh_batch_draw(draw->meshes, camera);
    point_sprites_draw(draw->sprites, camera);

    glEnable(GL_BLEND);
    glDepthMask(GL_FALSE);
    draw_dust(draw);
    draw_smoke(draw);
    draw_sparkles(draw);
    triangle_batch_flush(draw->triangles, camera);
    glDepthMask(GL_TRUE);
    mesh_batch_draw_translucent(draw->meshes, camera);
    glDisable(GL_DEPTH_TEST);
}

static int draw_world(const DrawContext *draw)
{
    int sheep = 0;
    draw_props(draw);
    if (!draw->camera->is_overhead) {
        draw_grass(draw);
        sheep = draw_sheep(draw);
    }
    draw_ground_pass(draw);
    draw_depth_pass(draw);
    if (draw->camera->is_overhead) {
        /* Last, so that no tree hides a stray. */
        sheep = draw_sheep_overhead(draw);
        triangle_batch_flush(draw->triangles, draw->camera);
    }
    return sheep;
}

int renderer_draw(Renderer *renderer, const Scene *scene, const Camera *camera, Quality quality)
{
    const int width = (int)camera->pixels.x;
    const int height = (int)camera->pixels.y;
    const bool has_msaa = quality.is_multisampled && bind_msaa(renderer, width, height);
    glViewport(0, 0, width, height);
    const Colour grass = draw_grass_colour(camera);
    glClearColor(colour_channel(grass, 0), colour_channel(grass, 1), colour_channel(grass, 2), 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);

    const float detail = (renderer->is_software ? 1 : gpu_detail) * quality.detail;
    const int sheep = draw_world(&(DrawContext){scene, camera, detail, &renderer->triangles,
                                                &renderer->meshes, &renderer->sprites});
    if (has_msaa) {
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
        glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                          GL_NEAREST);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
    }
    return sheep;
}
