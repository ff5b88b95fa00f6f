#include "render/mesh_batch.h"

/* A map may be made of little but fences, and a frame must still end. */
enum { MOST_INSTANCES = 8192 };

enum { AT_POSITION, AT_NORMAL, AT_SURFACE, AT_TINT, AT_PLACE };

bool solids_init(Solids *solids, const Pieces *pieces, Error *error)
{
    *solids = (Solids){.pieces = pieces, .stream = stream_create()};
    stream_colour(AT_TINT, sizeof(Instance), offsetof(Instance, tint));
    glVertexAttribDivisor(AT_TINT, 1);
    for (GLuint column = 0; column < 4; column++) {
        stream_floats(AT_PLACE + column, 4, sizeof(Instance), column * sizeof(vec4s));
        glVertexAttribDivisor(AT_PLACE + column, 1);
    }

    glGenBuffers(1, &solids->vertices);
    glBindBuffer(GL_ARRAY_BUFFER, solids->vertices);
    glBufferData(GL_ARRAY_BUFFER, pieces->vertex_count * (GLsizeiptr)sizeof(ModelVertex),
                 pieces->vertices, GL_STATIC_DRAW);
    stream_floats(AT_POSITION, 3, sizeof(ModelVertex), offsetof(ModelVertex, position));
    stream_floats(AT_NORMAL, 3, sizeof(ModelVertex), offsetof(ModelVertex, normal));
    stream_colour(AT_SURFACE, sizeof(ModelVertex), offsetof(ModelVertex, colour));

    return (solids->lit_program = shader_create("mesh.vert", "plain.frag", error)) &&
           (solids->shadow_program = shader_create("shadow.vert", "plain.frag", error));
}

void solids_free(Solids *solids)
{
    for (int piece = 0; piece < PIECE_COUNT; piece++) {
        free(solids->lit[piece].instances);
        free(solids->shadows[piece].instances);
    }
    glDeleteProgram(solids->lit_program);
    glDeleteProgram(solids->shadow_program);
    glDeleteBuffers(1, &solids->vertices);
    stream_destroy(&solids->stream);
}

mat4s solids_place(Vec2 position, float heading, vec3s scale)
{
    const Vec2 ahead = vec2_from_angle(heading);
    return (mat4s){{{ahead.x * scale.x, ahead.y * scale.x, 0, 0},
                    {-ahead.y * scale.y, ahead.x * scale.y, 0, 0},
                    {0, 0, scale.z, 0},
                    {position.x, position.y, 0, 1}}};
}

mat4s solids_hinge(const Solids *solids, Piece piece, mat4s parent, float angle)
{
    const vec3s hinge = solids->pieces->parts[piece].hinge;
    return glms_translate(glms_rotate_y(glms_translate(parent, hinge), angle),
                          glms_vec3_negate(hinge));
}

static void append(Batch *batch, mat4s place, Colour tint)
{
    if (batch->count < MOST_INSTANCES) {
        RESERVE(batch->instances, batch->capacity, batch->count + 1);
        batch->instances[batch->count++] = (Instance){place, tint};
    }
}

void solids_add(Solids *solids, Piece piece, mat4s place, Colour tint)
{
    append(&solids->lit[piece], place, tint);
}

void solids_add_faded(Solids *solids, Piece piece, mat4s place, Colour tint, float opacity)
{
    if (opacity < 1 && solids->ghost_count < SOLIDS_MOST_GHOSTS) {
        solids->ghosts[solids->ghost_count++] = (Ghost){{place, tint}, piece, opacity};
    } else {
        solids_add(solids, piece, place, tint);
    }
}

void solids_add_shadow(Solids *solids, Piece piece, mat4s place)
{
    append(&solids->shadows[piece], place, 0);
}

void solids_add_with_shadow(Solids *solids, Piece piece, mat4s place, Colour tint)
{
    solids_add(solids, piece, place, tint);
    solids_add_shadow(solids, piece, place);
}

static void draw_instances(const Solids *solids, Piece piece, const Instance *instances, int count)
{
    const ModelPart *part = &solids->pieces->parts[piece];
    if (count > 0 && part->count > 0) {
        glEnable(GL_CULL_FACE);
        stream_fill(&solids->stream, instances, count, sizeof(Instance));
        glDrawArraysInstanced(GL_TRIANGLES, part->first, part->count, count);
        glDisable(GL_CULL_FACE);
    }
}

static void draw_batches(const Solids *solids, Batch batches[PIECE_COUNT])
{
    for (Piece piece = 0; piece < PIECE_COUNT; piece++) {
        draw_instances(solids, piece, batches[piece].instances, batches[piece].count);
        batches[piece].count = 0;
    }
}

void solids_draw_shadows(Solids *solids, const Lens *lens)
{
    /* The stencil lets a pixel be darkened only once. */
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_EQUAL, 0, 0xFF);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    shader_use(solids->shadow_program, lens);
    draw_batches(solids, solids->shadows);
    glDisable(GL_STENCIL_TEST);
}

void solids_draw(Solids *solids, const Lens *lens)
{
    shader_use(solids->lit_program, lens);
    draw_batches(solids, solids->lit);
}

void solids_draw_ghosts(Solids *solids, const Lens *lens)
{
    shader_use(solids->lit_program, lens);
    glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
    glDepthFunc(GL_LEQUAL);
    /* The first pass lays down only depth, so that the second shows only the nearest faces. */
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < solids->ghost_count; i++) {
            const Ghost *ghost = &solids->ghosts[i];
            glBlendColor(0, 0, 0, pass == 0 ? 0 : ghost->opacity);
            draw_instances(solids, ghost->piece, &ghost->instance, 1);
        }
    }
    solids->ghost_count = 0;
    glDepthFunc(GL_LESS);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}
