#include "render/mesh_batch.h"

#include "base/memory.h"

/* Per mesh. Bounds the frame time on a map that is mostly fences. */
enum { MAX_INSTANCES = 8192 };

enum { AT_POSITION, AT_NORMAL, AT_SURFACE, AT_TINT, AT_MODEL };

bool mesh_batch_init(MeshBatch *batch, const MeshLibrary *library, Error *error)
{
    *batch = (MeshBatch){.library = library, .stream = vertex_stream_create()};
    vertex_stream_colour(AT_TINT, sizeof(Instance), offsetof(Instance, tint));
    glVertexAttribDivisor(AT_TINT, 1);
    for (GLuint column = 0; column < 4; column++) {
        vertex_stream_floats(AT_MODEL + column, 4, sizeof(Instance), column * sizeof(vec4s));
        glVertexAttribDivisor(AT_MODEL + column, 1);
    }

    glGenBuffers(1, &batch->vertices);
    glBindBuffer(GL_ARRAY_BUFFER, batch->vertices);
    glBufferData(GL_ARRAY_BUFFER, library->vertex_count * (GLsizeiptr)sizeof(MeshVertex),
                 library->vertices, GL_STATIC_DRAW);
    vertex_stream_floats(AT_POSITION, 3, sizeof(MeshVertex), offsetof(MeshVertex, position));
    vertex_stream_floats(AT_NORMAL, 3, sizeof(MeshVertex), offsetof(MeshVertex, normal));
    vertex_stream_colour(AT_SURFACE, sizeof(MeshVertex), offsetof(MeshVertex, colour));

    return (batch->lit_program = shader_create("mesh.vert", "plain.frag", error)) &&
           (batch->shadow_program = shader_create("shadow.vert", "plain.frag", error));
}

void mesh_batch_free(MeshBatch *batch)
{
    for (int mesh = 0; mesh < MESH_COUNT; mesh++) {
        free(batch->lit[mesh].instances);
        free(batch->shadows[mesh].instances);
    }
    glDeleteProgram(batch->lit_program);
    glDeleteProgram(batch->shadow_program);
    glDeleteBuffers(1, &batch->vertices);
    vertex_stream_destroy(&batch->stream);
}

mat4s model_matrix_xyz(Vec2 position, float heading, vec3s scale)
{
    const Vec2 ahead = vec2_from_angle(heading);
    return (mat4s){{{ahead.x * scale.x, ahead.y * scale.x, 0, 0},
                    {-ahead.y * scale.y, ahead.x * scale.y, 0, 0},
                    {0, 0, scale.z, 0},
                    {position.x, position.y, 0, 1}}};
}

mat4s model_matrix(Vec2 position, float heading, float scale)
{
    return model_matrix_xyz(position, heading, glms_vec3_broadcast(scale));
}

mat4s mesh_batch_hinge(const MeshBatch *batch, MeshId mesh, mat4s parent, float angle)
{
    const vec3s hinge = batch->library->parts[mesh].hinge;
    return glms_translate(glms_rotate_y(glms_translate(parent, hinge), angle),
                          glms_vec3_negate(hinge));
}

static void append(InstanceList *list, mat4s model, Colour tint)
{
    if (list->count < MAX_INSTANCES) {
        RESERVE(list->instances, list->capacity, list->count + 1);
        list->instances[list->count++] = (Instance){model, tint};
    }
}

void mesh_batch_add(MeshBatch *batch, MeshId mesh, mat4s model, Colour tint)
{
    append(&batch->lit[mesh], model, tint);
}

void mesh_batch_add_translucent(MeshBatch *batch, MeshId mesh, mat4s model, Colour tint,
                                float opacity)
{
    if (opacity < 1 && batch->translucent_count < MESH_BATCH_MAX_TRANSLUCENT) {
        batch->translucent[batch->translucent_count++] =
            (TranslucentInstance){{model, tint}, mesh, opacity};
    } else {
        mesh_batch_add(batch, mesh, model, tint);
    }
}

void mesh_batch_add_shadow(MeshBatch *batch, MeshId mesh, mat4s model)
{
    append(&batch->shadows[mesh], model, 0);
}

static void draw_instances(const MeshBatch *batch, MeshId mesh, const Instance *instances,
                           int count)
{
    const MeshPart *part = &batch->library->parts[mesh];
    if (count > 0 && part->count > 0) {
        glEnable(GL_CULL_FACE);
        vertex_stream_fill(&batch->stream, instances, count, sizeof(Instance));
        glDrawArraysInstanced(GL_TRIANGLES, part->first, part->count, count);
        glDisable(GL_CULL_FACE);
    }
}

static void draw_lists(const MeshBatch *batch, InstanceList lists[MESH_COUNT])
{
    for (MeshId mesh = 0; mesh < MESH_COUNT; mesh++) {
        draw_instances(batch, mesh, lists[mesh].instances, lists[mesh].count);
        lists[mesh].count = 0;
    }
}

void mesh_batch_draw_shadows(MeshBatch *batch, const Camera *camera)
{
    /* The stencil lets a pixel be darkened only once. */
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_EQUAL, 0, 0xFF);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    shader_use(batch->shadow_program, camera);
    draw_lists(batch, batch->shadows);
    glDisable(GL_STENCIL_TEST);
}

void mesh_batch_draw(MeshBatch *batch, const Camera *camera)
{
    shader_use(batch->lit_program, camera);
    draw_lists(batch, batch->lit);
}

void mesh_batch_draw_translucent(MeshBatch *batch, const Camera *camera)
{
    shader_use(batch->lit_program, camera);
    glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
    glDepthFunc(GL_LEQUAL);
    /* A depth pre-pass, so that the second pass blends only the nearest faces. */
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < batch->translucent_count; i++) {
            const TranslucentInstance *item = &batch->translucent[i];
            glBlendColor(0, 0, 0, pass == 0 ? 0 : item->opacity);
            draw_instances(batch, item->mesh, &item->instance, 1);
        }
    }
    batch->translucent_count = 0;
    glDepthFunc(GL_LESS);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}
