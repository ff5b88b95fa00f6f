#include "render/mesh_batch.h"

#include "base/memory.h"

/* A map may be made of little but fences, and a frame must still end. */
enum { MAX_INSTANCES = 8192 };

enum { AT_POSITION, AT_NORMAL, AT_SURFACE, AT_TINT, AT_PLACE };

bool mesh_batch_init(MeshBatch *mesh_batch, const MeshLibrary *meshes, Error *error)
{
    *mesh_batch = (MeshBatch){.meshes = meshes, .stream = vertex_stream_create()};
    vertex_stream_colour(AT_TINT, sizeof(Instance), offsetof(Instance, tint));
    glVertexAttribDivisor(AT_TINT, 1);
    for (GLuint column = 0; column < 4; column++) {
        vertex_stream_floats(AT_PLACE + column, 4, sizeof(Instance), column * sizeof(vec4s));
        glVertexAttribDivisor(AT_PLACE + column, 1);
    }

    glGenBuffers(1, &mesh_batch->vertices);
    glBindBuffer(GL_ARRAY_BUFFER, mesh_batch->vertices);
    glBufferData(GL_ARRAY_BUFFER, meshes->vertex_count * (GLsizeiptr)sizeof(MeshVertex),
                 meshes->vertices, GL_STATIC_DRAW);
    vertex_stream_floats(AT_POSITION, 3, sizeof(MeshVertex), offsetof(MeshVertex, position));
    vertex_stream_floats(AT_NORMAL, 3, sizeof(MeshVertex), offsetof(MeshVertex, normal));
    vertex_stream_colour(AT_SURFACE, sizeof(MeshVertex), offsetof(MeshVertex, colour));

    return (mesh_batch->lit_program = shader_create("mesh.vert", "plain.frag", error)) &&
           (mesh_batch->shadow_program = shader_create("shadow.vert", "plain.frag", error));
}

void mesh_batch_free(MeshBatch *mesh_batch)
{
    for (int mesh_id = 0; mesh_id < MESH_COUNT; mesh_id++) {
        free(mesh_batch->lit[mesh_id].instances);
        free(mesh_batch->shadows[mesh_id].instances);
    }
    glDeleteProgram(mesh_batch->lit_program);
    glDeleteProgram(mesh_batch->shadow_program);
    glDeleteBuffers(1, &mesh_batch->vertices);
    vertex_stream_destroy(&mesh_batch->stream);
}

mat4s mesh_batch_transform(Vec2 position, float heading, vec3s scale)
{
    const Vec2 ahead = vec2_from_angle(heading);
    return (mat4s){{{ahead.x * scale.x, ahead.y * scale.x, 0, 0},
                    {-ahead.y * scale.y, ahead.x * scale.y, 0, 0},
                    {0, 0, scale.z, 0},
                    {position.x, position.y, 0, 1}}};
}

mat4s mesh_batch_hinge(const MeshBatch *mesh_batch, MeshId mesh_id, mat4s parent, float angle)
{
    const vec3s hinge = mesh_batch->meshes->parts[mesh_id].hinge;
    return glms_translate(glms_rotate_y(glms_translate(parent, hinge), angle),
                          glms_vec3_negate(hinge));
}

static void append(InstanceList *batch, mat4s place, Colour tint)
{
    if (batch->count < MAX_INSTANCES) {
        RESERVE(batch->instances, batch->capacity, batch->count + 1);
        batch->instances[batch->count++] = (Instance){place, tint};
    }
}

void mesh_batch_add(MeshBatch *mesh_batch, MeshId mesh_id, mat4s place, Colour tint)
{
    append(&mesh_batch->lit[mesh_id], place, tint);
}

void mesh_batch_add_translucent(MeshBatch *mesh_batch, MeshId mesh_id, mat4s place, Colour tint,
                                float opacity)
{
    if (opacity < 1 && mesh_batch->translucent_count < MESH_BATCH_MAX_TRANSLUCENT) {
        mesh_batch->translucent[mesh_batch->translucent_count++] =
            (TranslucentInstance){{place, tint}, mesh_id, opacity};
    } else {
        mesh_batch_add(mesh_batch, mesh_id, place, tint);
    }
}

void mesh_batch_add_shadow(MeshBatch *mesh_batch, MeshId mesh_id, mat4s place)
{
    append(&mesh_batch->shadows[mesh_id], place, 0);
}

void mesh_batch_add_with_shadow(MeshBatch *mesh_batch, MeshId mesh_id, mat4s place, Colour tint)
{
    mesh_batch_add(mesh_batch, mesh_id, place, tint);
    mesh_batch_add_shadow(mesh_batch, mesh_id, place);
}

static void draw_instances(const MeshBatch *mesh_batch, MeshId mesh_id, const Instance *instances,
                           int count)
{
    const MeshPart *part = &mesh_batch->meshes->parts[mesh_id];
    if (count > 0 && part->count > 0) {
        glEnable(GL_CULL_FACE);
        vertex_stream_fill(&mesh_batch->stream, instances, count, sizeof(Instance));
        glDrawArraysInstanced(GL_TRIANGLES, part->first, part->count, count);
        glDisable(GL_CULL_FACE);
    }
}

static void draw_batches(const MeshBatch *mesh_batch, InstanceList batches[MESH_COUNT])
{
    for (MeshId mesh_id = 0; mesh_id < MESH_COUNT; mesh_id++) {
        draw_instances(mesh_batch, mesh_id, batches[mesh_id].instances, batches[mesh_id].count);
        batches[mesh_id].count = 0;
    }
}

void mesh_batch_draw_shadows(MeshBatch *mesh_batch, const Camera *camera)
{
    /* The stencil lets a pixel be darkened only once. */
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_EQUAL, 0, 0xFF);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    shader_use(mesh_batch->shadow_program, camera);
    draw_batches(mesh_batch, mesh_batch->shadows);
    glDisable(GL_STENCIL_TEST);
}

void mesh_batch_draw(MeshBatch *mesh_batch, const Camera *camera)
{
    shader_use(mesh_batch->lit_program, camera);
    draw_batches(mesh_batch, mesh_batch->lit);
}

void mesh_batch_draw_translucent(MeshBatch *mesh_batch, const Camera *camera)
{
    shader_use(mesh_batch->lit_program, camera);
    glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
    glDepthFunc(GL_LEQUAL);
    /* The first pass lays down only depth, so that the second shows only the nearest faces. */
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < mesh_batch->translucent_count; i++) {
            const TranslucentInstance *item = &mesh_batch->translucent[i];
            glBlendColor(0, 0, 0, pass == 0 ? 0 : item->opacity);
            draw_instances(mesh_batch, item->mesh_id, &item->instance, 1);
        }
    }
    mesh_batch->translucent_count = 0;
    glDepthFunc(GL_LESS);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}
