/* The flock starts in the west and the house stands in the east, with one or two barriers between
 * them, each with one gap. The map is then mirrored at random. Best times are stored by date, so a
 * date must keep its map: draw one random number a statement, as C does not order arguments. */
#include "scenario/daily.h"

#include <strings.h>
#include <time.h>

#include "base/memory.h"
#include "base/random.h"

enum { MAX_BARRIERS = 2, MAX_RESERVED = 64, POND_CORNERS = 12, RIVER_POINTS = 5 };

static const float first_bay = 66, later_bay = 48; /* metres from west to east */
static const float river_half_width = 5;

typedef struct Disc {
    Vec2 centre;
    float radius;
} Disc;

typedef struct Plan {
    FILE *out;
    Random random;
    Vec2 half, mirror;
    int crew, mobs, sheep, barriers, rivers;
    int sections;                /* numbers them, so that each has its own name */
    Vec2 last_gap;               /* so far, or else the middle of the flock */
    float route_length;          /* from the flock to `last_gap` */
    Disc reserved[MAX_RESERVED]; /* ground that scenery must keep off */
    int reserved_count;
} Plan;

static float draw(Plan *plan, float low, float high)
{
    return random_between(&plan->random, low, high);
}

static void begin(Plan *plan, const char *section)
{
    fprintf(plan->out, "\n[%s %d]", section, ++plan->sections);
}

/* In whole decimetres, written so that the locale plays no part. */
static void put(const Plan *plan, const char *before, Vec2 point)
{
    fprintf(plan->out, "%s%lde-1 %lde-1", before, lroundf(10 * point.x * plan->mirror.x),
            lroundf(10 * point.y * plan->mirror.y));
}

static void put_outline(Plan *plan, const char *shape, const Vec2 *points, int count)
{
    begin(plan, "obstacle");
    fprintf(plan->out, "\nshape = %s", shape);
    for (int i = 0; i < count; i++) {
        put(plan, i == 0 ? "\npoints = " : ", ", points[i]);
    }
}

static void reserve(Plan *plan, Vec2 centre, float radius)
{
    if (plan->reserved_count < MAX_RESERVED) {
        plan->reserved[plan->reserved_count++] = (Disc){centre, radius};
    }
}

static void extend_route(Plan *plan, Vec2 point)
{
    plan->route_length += vec2_distance(plan->last_gap, point);
    plan->last_gap = point;
}

static void add_flocks(Plan *plan)
{
    const float spacing = 2 * plan->half.y / (float)plan->mobs;
    for (int mob = 0; mob < plan->mobs; mob++) {
        const int count = plan->crew * (40 + 10 * random_below(&plan->random, 4)) / plan->mobs;
        const float radius = ceilf(1.4F * sqrtf((float)count));
        Vec2 centre = {draw(plan, 28, 36) - plan->half.x, 0};
        centre.y = spacing * ((float)mob + draw(plan, 0.42F, 0.58F)) - plan->half.y;
        begin(plan, "flock");
        fprintf(plan->out, "\ncount = %d\nradius = %d", count, (int)radius);
        put(plan, "\nposition = ", centre);
        reserve(plan, centre, radius);
        plan->sheep += count;
        begin(plan, "excavator");
        put(plan, "\nposition = ", (Vec2){5 - plan->half.x, centre.y});
    }
    plan->last_gap = (Vec2){32 - plan->half.x, 0};
}

/* From the gap to the field's edge. `side` is 1 for north and -1 for south. */
static void add_river(Plan *plan, Vec2 end, float side)
{
    Vec2 banks[2 * RIVER_POINTS + 1] = {end};
    for (int i = 0; i < RIVER_POINTS; i++) {
        const float first = end.y + 3 * side;
        const float y = first + (side * plan->half.y - first) * (float)i / (RIVER_POINTS - 1);
        const float x = end.x + (i == 0 ? 0 : draw(plan, -2.5F, 2.5F));
        banks[1 + i] = (Vec2){x - river_half_width, y};
        banks[2 * RIVER_POINTS - i] = (Vec2){x + river_half_width, y};
    }
    put_outline(plan, "polygon", banks, COUNT_OF(banks));
}

static void add_barrier(Plan *plan, float x)
{
    const Vec2 gap = {x, plan->half.y * draw(plan, -0.55F, 0.55F)};
    const float width = draw(plan, 8, 12);
    const bool is_river = random_below(&plan->random, 5) < 2;
    for (int side = -1; side <= 1; side += 2) {
        const Vec2 end = {x, gap.y + (float)side * width / 2};
        if (is_river) {
            add_river(plan, end, (float)side);
        } else {
            const Vec2 bend = {x - 5, end.y + (float)side * 9};
            const Vec2 edge = {x - draw(plan, 2, 8), (float)side * plan->half.y};
            put_outline(plan, "fence", (Vec2[]){end, bend, edge}, 3);
        }
    }
    plan->rivers += is_river;
    reserve(plan, gap, 14);
    extend_route(plan, gap);
}

static void add_house(Plan *plan)
{
    const Vec2 house = {plan->half.x - 13, plan->half.y * draw(plan, -0.6F, 0.6F)};
    begin(plan, "house");
    put(plan, "\nposition = ", house);
    reserve(plan, house, 10);
    extend_route(plan, house);
}

/* Finds ground between two x's with room for a flock to pass all round, and reserves it. */
static bool find_room(Plan *plan, float west, float east, float radius, Vec2 *centre)
{
    const float passage = 7;
    const float margin = radius + passage;
    for (int attempt = 0; attempt < 20 && east - west > 2 * margin; attempt++) {
        centre->x = draw(plan, west + margin, east - margin);
        centre->y = draw(plan, margin - plan->half.y, plan->half.y - margin);
        bool is_clear = plan->reserved_count < MAX_RESERVED;
        for (const Disc *disc = plan->reserved; disc < plan->reserved + plan->reserved_count;
             disc++) {
            is_clear &= vec2_distance(disc->centre, *centre) > disc->radius + margin;
        }
        if (is_clear) {
            reserve(plan, *centre, radius);
            return true;
        }
    }
    return false;
}

/* A pond or an outcrop, and then oaks and boulders. */
static void add_scenery(Plan *plan, float west, float east)
{
    Vec2 centre;
    const int corners = random_below(&plan->random, 3) == 0 ? 4 : POND_CORNERS;
    const float radius = draw(plan, 6, 9);
    if (find_room(plan, west, east, radius, &centre)) {
        const float phase = draw(plan, 0, 2 * PI);
        Vec2 outline[POND_CORNERS];
        for (int i = 0; i < corners; i++) {
            const float angle = 2 * PI * (float)i / (float)corners;
            const float reach = 0.8F + 0.13F * cosf(2 * angle) + 0.07F * sinf(3 * angle);
            outline[i] = vec2_mul_add(centre, radius * reach, vec2_from_angle(angle + phase));
        }
        put_outline(plan, "polygon", outline, corners);
    }
    for (int left = 4 + random_below(&plan->random, 6); left > 0; left--) {
        const int decimetres = 10 + random_below(&plan->random, 5) + (left % 4 == 0 ? 10 : 0);
        if (find_room(plan, west, east, (float)decimetres / 10, &centre)) {
            begin(plan, "obstacle");
            fprintf(plan->out, "\nradius = %de-1", decimetres);
            put(plan, "\nposition = ", centre);
        }
    }
}

/* A fit to the bots' best runs, with a margin for the days that it underrates. The benchmark checks
 * it against them and against a plain driver. */
static float best_seconds(const Plan *plan, int drivers)
{
    return 0.415F * plan->route_length + 0.038F * (float)plan->sheep +
           20 * (float)(plan->mobs - 1) / sqrtf((float)drivers);
}

static void put_medals(const Plan *plan)
{
    for (int drivers = plan->crew; drivers <= LISTING_MOST_CREW; drivers++) {
        const float best = best_seconds(plan, drivers);
        float times[MEDAL_NONE];
        medal_times_for(times, best, best, SCENARIO_DEFAULT_TIME_LIMIT);
        const char suffix[] = {drivers > plan->crew ? '_' : '\0', (char)('0' + drivers), '\0'};
        for (Medal medal = MEDAL_GOLD; medal < MEDAL_NONE; medal++) {
            fprintf(plan->out, "%s%s = %d\n", medal_names[medal], suffix, (int)times[medal]);
        }
    }
}

static void write_farm(Plan *plan)
{
    plan->barriers = 1 + random_below(&plan->random, MAX_BARRIERS);
    plan->mobs = plan->crew + random_below(&plan->random, 2);
    plan->mirror.x = random_below(&plan->random, 2) ? 1 : -1;
    plan->mirror.y = 1;
    plan->half.x = (first_bay + later_bay * (float)plan->barriers) / 2 + 6;
    plan->half.y = (float)(30 + 6 * plan->mobs + random_below(&plan->random, 12));
    fprintf(plan->out, "[field]\nsize = %d %d", (int)(2 * plan->half.x), (int)(2 * plan->half.y));

    add_flocks(plan);
    float edges[MAX_BARRIERS + 2] = {-plan->half.x};
    for (int i = 1; i <= plan->barriers; i++) {
        edges[i] = first_bay + later_bay * (float)(i - 1) - plan->half.x;
        add_barrier(plan, edges[i]);
    }
    edges[plan->barriers + 1] = plan->half.x + 8;
    add_house(plan);
    for (int bay = 0; bay <= plan->barriers; bay++) {
        add_scenery(plan, edges[bay] + 7, edges[bay + 1] - 8);
    }

    fprintf(plan->out, "\n[scenario]\ntitle = Farm of the day\nbucket = yes\ncrew = %d\n",
            plan->crew);
    put_medals(plan);
}

bool daily_is_name(const char *name)
{
    if (strncasecmp(name, DAILY_NAME, strlen(DAILY_NAME)) != 0) {
        return false;
    }
    const char *rest = name + strlen(DAILY_NAME);
    return !*rest || (*rest == '-' && !rest[strspn(rest, "-0123456789")]);
}

/* Reads "-2026-12-23", or takes today for "". */
static bool read_date(const char *text, Day today, struct tm *date)
{
    time_t moment = (time_t)today * SECONDS_PER_DAY;
    if (*text) {
        if (strlen(text) != strlen("-2026-12-23")) {
            return false;
        }
        moment = timegm(&(struct tm){.tm_year = (int)strtol(text + 1, NULL, 10) - 1900,
                                     .tm_mon = (int)strtol(text + 6, NULL, 10) - 1,
                                     .tm_mday = (int)strtol(text + 9, NULL, 10)});
    }
    char written[SCENARIO_NAME_SIZE];
    return gmtime_r(&moment, date) && strftime(written, sizeof written, "-%Y-%m-%d", date) &&
           (!*text || !strcmp(text, written));
}

static char *generate(Plan *plan, const char *name, Day today, char dated_name[SCENARIO_NAME_SIZE],
                      Error *error)
{
    struct tm date;
    if (!read_date(name + strlen(DAILY_NAME), today, &date)) {
        error_format(error, "'%.60s' does not name a day; write year, month and day, as in %s",
                     name, DAILY_NAME "-2026-12-23");
        return NULL;
    }
    strftime(dated_name, SCENARIO_NAME_SIZE, DAILY_NAME "-%Y-%m-%d", &date);
    const bool is_weekend = date.tm_wday == 0 || date.tm_wday == 6;

    char *text = NULL;
    size_t size = 0;
    *plan = (Plan){.out = open_memstream(&text, &size),
                   .random = random_stream((uint64_t)date.tm_year + 1900, (uint64_t)date.tm_yday),
                   .crew = is_weekend ? 2 : 1};
    if (!plan->out) {
        error_format(error, "out of memory");
        return NULL;
    }
    fprintf(plan->out,
            "; The farm of %s: new every day, the same for everybody, and for two at weekends.\n",
            dated_name + strlen(DAILY_NAME "-"));
    write_farm(plan);
    fclose(plan->out);
    return text;
}

char *daily_generate(const char *name, Day today, char dated_name[SCENARIO_NAME_SIZE], Error *error)
{
    return generate(&(Plan){0}, name, today, dated_name, error);
}

int daily_first_medal(const char *dated_name, Medal medal)
{
    static const double factors[MEDAL_NONE] = {1, 1.5, 2.5};
    Plan plan = {0};
    free(generate(&plan, dated_name, 0, (char[SCENARIO_NAME_SIZE]){0}, &(Error){0}));
    const float seconds = 0.9F * plan.route_length + 28 * (float)(plan.mobs - plan.crew);
    return 5 * (int)ceil(factors[medal] * seconds / 5);
}
