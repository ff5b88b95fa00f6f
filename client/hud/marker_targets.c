#include "hud/marker_targets.h"

#include "scene/ease.h"
#include "session/round_stats.h"

enum { FEW_SHEEP = 10 };

static const float mob_reach = 14;
static const float stray_reach = 7;

/* The tracked sheep come first, and then one for each cell of the density. False for one that is
 * not this driver's concern. */
static bool look_at(const Sight *sight, int index, Mob *sheep)
{
    const Herd *herd = &sight->scene->herd;
    if (index >= herd->count) {
        const Distant *distant = &sight->scene->distant;
        const int row = (index - herd->count) / distant->shape.columns;
        const int column = (index - herd->count) % distant->shape.columns;
        const Box cell = density_cell_box(distant->shape, sight->scene->map, column, row);
        *sheep = (Mob){vec2_lerp(cell.low, cell.high, 0.5F), {0, 0}, 1};
        return distant->missing[row][column] > 0 &&
               tribes_agree((Tribe)distant->tribes[row][column], sight_tribe(sight));
    }
    const Figure *figure = &herd->figures[index];
    *sheep = (Mob){figure->position, figure->velocity, 1};
    return figure->doing == DOING_TRACKED && tribes_agree(figure->tribe, sight_tribe(sight));
}

static int sheep_in_sight(const Sight *sight)
{
    const DensityShape shape = sight->scene->distant.shape;
    return sight->scene->herd.count + shape.rows * shape.columns;
}

static void join(Mob *mob, const Mob *sheep)
{
    const float share = 1 / (float)++mob->count;
    mob->centre = vec2_lerp(mob->centre, sheep->centre, share);
    mob->velocity = vec2_lerp(mob->velocity, sheep->velocity, share);
}

static Mob gather(const Sight *sight, Vec2 around)
{
    Mob mob = {0};
    for (int i = 0; i < sheep_in_sight(sight); i++) {
        Mob sheep;
        if (look_at(sight, i, &sheep) && vec2_distance(sheep.centre, around) < mob_reach) {
            join(&mob, &sheep);
        }
    }
    return mob;
}

static Mob find_mob(const Sight *sight)
{
    Mob nearest = {0};
    float least = INFINITY;
    for (int i = 0; i < sheep_in_sight(sight); i++) {
        Mob sheep;
        if (look_at(sight, i, &sheep) && vec2_distance(sheep.centre, sight->focus) < least) {
            nearest = sheep;
            least = vec2_distance(sheep.centre, sight->focus);
        }
    }
    /* The nearest sheep is at the mob's edge, so the second look is from farther in. */
    return nearest.count > 0 ? gather(sight, gather(sight, nearest.centre).centre) : nearest;
}

static void note_stray(Survey *survey, const Mob *sheep, Vec2 focus)
{
    Mob *farthest = survey->strays;
    for (Mob *stray = survey->strays; stray < survey->strays + survey->stray_count; stray++) {
        if (vec2_distance(stray->centre, sheep->centre) < stray_reach) {
            join(stray, sheep);
            return;
        }
        if (vec2_distance(stray->centre, focus) > vec2_distance(farthest->centre, focus)) {
            farthest = stray;
        }
    }
    if (survey->stray_count < SURVEY_MOST_STRAYS) {
        survey->strays[survey->stray_count++] = *sheep;
    } else if (vec2_distance(sheep->centre, focus) < vec2_distance(farthest->centre, focus)) {
        *farthest = *sheep;
    }
}

static bool are_few_left(const Sight *sight)
{
    const News *news = sight->scene->news;
    const int out = standing_sheep_out(news, sight_tribe(sight));
    return news_sheep_home(news) > 0 &&
           out <= max_int(FEW_SHEEP, map_sheep_count(sight->scene->map) / 20);
}

void survey_update(Survey *survey, const Sight *sight, float dt)
{
    const Mob found = find_mob(sight);
    Mob *mob = &survey->mob;
    if (mob->count == 0 || vec2_distance(mob->centre, found.centre) > mob_reach) {
        *mob = (Mob){.centre = found.centre};
    }
    *mob = (Mob){vec2_lerp(mob->centre, found.centre, ease_share(6, dt)),
                 vec2_lerp(mob->velocity, found.velocity, ease_share(4, dt)), found.count};

    survey->stray_count = 0;
    const int count = are_few_left(sight) ? sheep_in_sight(sight) : 0;
    for (int i = 0; i < count; i++) {
        Mob sheep;
        if (look_at(sight, i, &sheep)) {
            note_stray(survey, &sheep, sight->focus);
        }
    }
}
