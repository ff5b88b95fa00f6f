/* Sheep at three levels of detail, assigned nearest first so that a crowd has a bounded cost. */
#include "render/draw_bucket.h"
#include "scene/palette.h"

enum { BUCKETS = 512, BUCKETS_PER_METRE = 4 };

/* Budgets at detail 1. A replacement mesh has no simpler form, so its budget is larger. */
static const float near_reach = 24;
static const float near_triangles = 5000;
static const float replaced_triangles = 50000;
static const float mid_reach = 60;
static const float max_mid = 110;
static const float max_impostors = 5000;

static Colour fleece_colour(Tribe tribe, float variety)
{
    if (tribe != TRIBE_NONE) {
        return colour_mix(palette_tribe(tribe), COLOUR_WHITE, 0.05F + 0.15F * variety);
    }
    /* Every flock has its black sheep. */
    return variety > 0.975F ? 0x6F625EFF : colour_mix(0xFFFDF8FF, 0xF3E4C8FF, variety * variety);
}

static float sheep_size(const SheepVisual *sheep)
{
    return sheep->presence * (0.92F + 0.2F * fmodf(sheep->variety * 37, 1));
}

static void add_limb(const DrawContext *draw, MeshId mesh, mat4s body, float angle, Colour fleece)
{
    mesh_batch_add(draw->meshes, mesh, mesh_batch_hinge(draw->meshes, mesh, body, angle), fleece);
}

static void draw_limbs(const DrawContext *draw, const SheepVisual *sheep, mat4s body, Colour fleece)
{
    const float nibble = 0.06F * (float)sin(draw->scene->time * 7 + sheep->variety * 50);
    add_limb(draw, MESH_HEAD, body, sheep->grazing * (0.95F + nibble), fleece);
    const float swing = sinf(sheep->gait) * min_float(sqrtf(sheep->speed) * 0.55F, 0.8F);
    for (int leg = 0; leg < 4; leg++) {
        /* A trot moves diagonal legs together. */
        add_limb(draw, (MeshId)(MESH_LEG + leg), body, leg == 0 || leg == 3 ? swing : -swing,
                 fleece);
    }
}

static MeshId far_pose(const SheepVisual *sheep)
{
    const float swing = sinf(sheep->gait);
    if (sheep->grazing > 0.5F) {
        return MESH_FAR_GRAZING;
    }
    if (sheep->speed < 0.3F || fabsf(swing) < 0.4F) {
        return MESH_FAR_STANDING;
    }
    return swing > 0 ? MESH_FAR_LEFT_STRIDE : MESH_FAR_RIGHT_STRIDE;
}

static void draw_mesh(const DrawContext *draw, const SheepVisual *sheep, bool is_near)
{
    const Colour fleece = MATT(fleece_colour(sheep->tribe, sheep->variety));
    const float bounce = fabsf(cosf(sheep->gait)) * min_float(sheep->speed * 0.03F, 0.1F);
    mat4s body = model_matrix(sheep->position, sheep->heading, sheep_size(sheep));
    if (sheep->seated > 0) {
        body.col[3] = glms_vec4(draw_bucket_sheep_feet(draw, sheep), 1);
    }
    body = glms_translate_z(body, bounce);
    mesh_batch_add(draw->meshes, is_near ? MESH_SHEEP : far_pose(sheep), body, fleece);
    mesh_batch_add_shadow(draw->meshes, MESH_SHEEP_SHADOW, body);
    if (is_near && !draw->meshes->library->is_replaced[MESH_ROLE_SHEEP]) {
        draw_limbs(draw, sheep, body, fleece);
    }
}

/* The distance bucket, or -1 if out of view. */
static int bucket_of(const DrawContext *draw, Vec2 position)
{
    const float distance = vec2_distance(position, draw->camera->centre);
    return distance < CAMERA_HORIZON && draw_sees(draw, position, 0.5F, 1.2F)
               ? min_int((int)(distance * BUCKETS_PER_METRE), BUCKETS - 1)
               : -1;
}

/* The first bucket that would take the count past `max`, or that is beyond `reach`. */
static int cutoff(const int counts[BUCKETS], float max, float reach)
{
    const int last = min_int((int)(reach * BUCKETS_PER_METRE), BUCKETS - 1);
    int bucket = 0;
    for (int total = counts[0]; bucket < last && (float)total <= max;) {
        total += counts[++bucket];
    }
    return bucket;
}

static void draw_impostor(void *context, const Impostor *sheep)
{
    const DrawContext *draw = context;
    point_sprites_add(draw->sprites, draw->camera, sheep->position, sheep->heading, 1,
                      fleece_colour(sheep->tribe, 0.5F));
}

int draw_sheep(const DrawContext *draw)
{
    const SheepVisuals *flock = &draw->scene->sheep_visuals;
    const MeshLibrary *library = draw->meshes->library;
    int counts[BUCKETS] = {0};
    int drawn = 0;
    for (int i = 0; i < flock->count; i++) {
        const int bucket = bucket_of(draw, flock->visuals[i].position);
        if (bucket >= 0) {
            counts[bucket]++;
            drawn++;
        }
    }
    const float budget = draw->detail * draw->detail;
    const bool is_replaced = library->is_replaced[MESH_ROLE_SHEEP];
    const float max_near = max_float(budget * (is_replaced ? replaced_triangles : near_triangles) /
                                         (float)library->triangles[MESH_ROLE_SHEEP],
                                     12);
    const int near =
        cutoff(counts, max_near, is_replaced ? CAMERA_HORIZON : near_reach * draw->detail);
    const int mid =
        is_replaced ? near : cutoff(counts, max_near + max_mid * budget, mid_reach * draw->detail);

    for (int i = 0; i < flock->count; i++) {
        const SheepVisual *sheep = &flock->visuals[i];
        const int bucket = bucket_of(draw, sheep->position);
        if (sheep->seated > 0) {
            /* It may be in view when the ground under it is not. */
            draw_mesh(draw, sheep, is_replaced || bucket < mid);
        } else if (bucket >= max_int(near, mid)) {
            point_sprites_add(draw->sprites, draw->camera, sheep->position, sheep->heading,
                              sheep_size(sheep), fleece_colour(sheep->tribe, sheep->variety));
        } else if (bucket >= 0) {
            draw_mesh(draw, sheep, bucket < near);
        }
    }
    DrawContext context = *draw;
    return drawn + impostors_visit(&draw->scene->impostors, draw->scene->game_state->walls,
                                   draw->camera, draw->scene->time, (int)(max_impostors * budget),
                                   draw_impostor, &context);
}
