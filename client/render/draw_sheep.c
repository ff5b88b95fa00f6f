/* Sheep at three levels of detail, shared out nearest first so that a crowd has a bounded cost. */
#include "render/draw.h"
#include "scene/palette.h"

enum { RANKS = 512, RANKS_A_METRE = 4 };

/* At the standard detail. A player's own model has no simpler form, so it is given more. */
static const float near_reach = 24;
static const float near_triangles = 5000;
static const float replaced_triangles = 50000;
static const float middling_reach = 60;
static const float max_middling = 110;
static const float max_impostors = 5000;

static Colour fleece_colour(Tribe tribe, float variety)
{
    if (tribe != TRIBE_NONE) {
        return colour_mix(palette_tribe(tribe), COLOUR_WHITE, 0.05F + 0.15F * variety);
    }
    /* Every flock has its black sheep. */
    return variety > 0.975F ? 0x6F625EFF : colour_mix(0xFFFDF8FF, 0xF3E4C8FF, variety * variety);
}

static float figure_size(const SheepVisual *visual)
{
    return visual->presence * (0.92F + 0.2F * fmodf(visual->variety * 37, 1));
}

static void draw_limbs(const DrawContext *draw, const SheepVisual *visual, mat4s body,
                       Colour fleece)
{
    MeshBatch *mesh_batch = draw->mesh_batch;
    const float nibble = 0.06F * (float)sin(draw->scene->time * 7 + visual->variety * 50);
    mesh_batch_add(
        mesh_batch, MESH_HEAD,
        mesh_batch_hinge(mesh_batch, MESH_HEAD, body, visual->grazing * (0.95F + nibble)), fleece);
    const float swing = sinf(visual->gait) * min_float(sqrtf(visual->speed) * 0.55F, 0.8F);
    for (int leg = 0; leg < 4; leg++) {
        /* A trot moves diagonal legs together. */
        const MeshId mesh_id = (MeshId)(MESH_LEG + leg);
        mesh_batch_add(
            mesh_batch, mesh_id,
            mesh_batch_hinge(mesh_batch, mesh_id, body, leg == 0 || leg == 3 ? swing : -swing),
            fleece);
    }
}

static MeshId far_pose(const SheepVisual *visual)
{
    const float swing = sinf(visual->gait);
    if (visual->grazing > 0.5F) {
        return MESH_FAR_GRAZING;
    }
    if (visual->speed < 0.3F || fabsf(swing) < 0.4F) {
        return MESH_FAR_STANDING;
    }
    return swing > 0 ? MESH_FAR_LEFT_STRIDE : MESH_FAR_RIGHT_STRIDE;
}

static void draw_figure(const DrawContext *draw, const SheepVisual *visual, bool is_near)
{
    const Colour fleece = MATT(fleece_colour(visual->tribe, visual->variety));
    const float bounce = fabsf(cosf(visual->gait)) * min_float(visual->speed * 0.03F, 0.1F);
    const mat4s body =
        glms_translate_z(mesh_batch_transform(visual->position, visual->heading,
                                              glms_vec3_broadcast(figure_size(visual))),
                         bounce);
    mesh_batch_add(draw->mesh_batch, is_near ? MESH_SHEEP : far_pose(visual), body, fleece);
    mesh_batch_add_shadow(draw->mesh_batch, MESH_SHEEP_SHADE, body);
    if (is_near && !draw->mesh_batch->meshes->is_replaced[MESH_ROLE_SHEEP]) {
        draw_limbs(draw, visual, body, fleece);
    }
}

/* By distance; -1 for a sheep that is out of view. */
static int rank_of(const Camera *camera, Vec2 position)
{
    const float distance = vec2_distance(position, camera->centre);
    return distance < CAMERA_HORIZON && camera_sees(camera, camera_point(position, 0.5F), 1.2F)
               ? min_int((int)(distance * RANKS_A_METRE), RANKS - 1)
               : -1;
}

/* The first rank that would take the count past `max`, or that is beyond `reach`. */
static int cut_off(const int counts[RANKS], float max, float reach)
{
    const int last = min_int((int)(reach * RANKS_A_METRE), RANKS - 1);
    int rank = 0;
    for (int total = counts[0]; rank < last && (float)total <= max;) {
        total += counts[++rank];
    }
    return rank;
}

static void draw_impostor(void *context, const Impostor *sheep)
{
    const DrawContext *draw = context;
    point_sprites_add(draw->point_sprites, draw->camera, sheep->position, sheep->heading, 1,
                      fleece_colour(sheep->tribe, 0.5F));
}

int draw_sheep(const DrawContext *draw)
{
    const SheepVisuals *sheep_visuals = &draw->scene->sheep_visuals;
    const MeshLibrary *meshes = draw->mesh_batch->meshes;
    int counts[RANKS] = {0};
    int drawn = 0;
    for (int i = 0; i < sheep_visuals->count; i++) {
        const int rank = rank_of(draw->camera, sheep_visuals->visuals[i].position);
        if (rank >= 0) {
            counts[rank]++;
            drawn++;
        }
    }
    const float budget = draw->detail * draw->detail;
    const bool is_replaced = meshes->is_replaced[MESH_ROLE_SHEEP];
    const float max_near = max_float(budget * (is_replaced ? replaced_triangles : near_triangles) /
                                         (float)meshes->triangles[MESH_ROLE_SHEEP],
                                     12);
    const int near =
        cut_off(counts, max_near, is_replaced ? CAMERA_HORIZON : near_reach * draw->detail);
    const int middling = is_replaced ? near
                                     : cut_off(counts, max_near + max_middling * budget,
                                               middling_reach * draw->detail);

    for (const SheepVisual *visual = sheep_visuals->visuals;
         visual < sheep_visuals->visuals + sheep_visuals->count; visual++) {
        const int rank = rank_of(draw->camera, visual->position);
        if (rank >= max_int(near, middling)) {
            point_sprites_add(draw->point_sprites, draw->camera, visual->position, visual->heading,
                              figure_size(visual), fleece_colour(visual->tribe, visual->variety));
        } else if (rank >= 0) {
            draw_figure(draw, visual, rank < near);
        }
    }
    DrawContext context = *draw;
    return drawn + impostors_visit(&draw->scene->impostors, draw->scene->game_state->walls,
                                   draw->camera, draw->scene->time, (int)(max_impostors * budget),
                                   draw_impostor, &context);
}
