#include "scenario/picture.h"

#include "scenario/schema.h"
#include "world/excavator.h"

enum { SIDE = 900, MARGIN = 56, MAX_LABELS = 60, MAX_DOTS = 2000 };

static const char *const tribe_colours[TRIBE_COUNT] = {"#fbf6ea", "#ff6e38", "#56b4f5"};

/* Its coordinates are pixels, from the middle of the field. */
typedef struct Picture {
    FILE *out;
    double scale; /* pixels a metre */
} Picture;

#define XY(self, point) ((self)->scale * (point).x), (0 - (self)->scale * (point).y)

static void write_text(const Picture *self, double x, double y, const char *style, const char *text)
{
    fprintf(self->out, "<text x='%.1f' y='%.1f' %s>", x, y, style);
    for (; *text; text++) {
        /* XML has no place for U+FFFE or U+FFFF. */
        const bool is_banned =
            !strncmp(text, "\xEF\xBF\xBE", 3) || !strncmp(text, "\xEF\xBF\xBF", 3);
        fprintf(self->out, strchr("<>&", *text) ? "&#%d;" : "%c", is_banned ? '?' : *text);
        text += is_banned ? 2 : 0;
    }
    fputs("</text>\n", self->out);
}

static void write_circle(const Picture *self, Vec2 centre, double radius, const char *style)
{
    fprintf(self->out, "<circle cx='%.1f' cy='%.1f' r='%.1f' %s/>\n", XY(self, centre), radius,
            style);
}

/* Lines of 1, 10, 100 or 1000 m, numbered as the file's positions are. */
static void write_grid(const Picture *self, Vec2 half)
{
    const float step = powf(10, ceilf(log10f(max_float(half.x, half.y) / 12)));
    for (int axis = 0; axis < 2; axis++) {
        const int count = (int)((axis ? half.y : half.x) / step);
        for (int i = -count; i <= count; i++) {
            const float at = (float)i * step;
            const Vec2 from = axis ? (Vec2){-half.x, at} : (Vec2){at, -half.y};
            const Vec2 to = axis ? (Vec2){half.x, at} : (Vec2){at, half.y};
            fprintf(self->out, "<path d='M%.1f %.1f L%.1f %.1f' stroke='#fff' opacity='%g'/>\n",
                    XY(self, from), XY(self, to), i == 0 ? 0.3 : 0.12);
            fprintf(self->out, "<text x='%.1f' y='%.1f' %s fill='#555'>%g</text>\n", XY(self, from),
                    axis ? "dx='-7' dy='4' text-anchor='end'" : "dy='18'", (double)at);
        }
    }
}

static void write_obstacle(const Picture *self, const ScenarioObject *object)
{
    static const char *const styles[] = {
        [LOOK_TREE] = "fill='#2f5733'",
        [LOOK_FENCE] = "fill='none' stroke='#e8c98f' stroke-width='3.5' stroke-linejoin='round'",
        [LOOK_POND] = "fill='#5fb4da' stroke='#a5dcea' stroke-width='1.5'",
        [LOOK_ROCK] = "fill='#a3a59c' stroke='#6b6e68' stroke-width='1.5'",
    };
    const char *style = styles[map_obstacle_look(
        &(Obstacle){(Shape)object->shape, .radius = object->radius,
                    .point_count = object->points.count, .kind = object->obstacle_kind})];
    if (object->shape == SHAPE_CIRCLE) {
        write_circle(self, object->position, fmax(self->scale * object->radius, 1.5), style);
        return;
    }
    fprintf(self->out, "<%s %s points='", object->shape == SHAPE_FENCE ? "polyline" : "polygon",
            style);
    for (int i = 0; i < object->points.count; i++) {
        fprintf(self->out, "%.1f,%.1f ", XY(self, object->points.items[i]));
    }
    fputs("'/>\n", self->out);
}

/* A dot for each sheep, or for an equal share of a large flock. */
static void write_flock(const Picture *self, const ScenarioObject *flock, int total)
{
    const int dots = (int)ceil(flock->count * fmin(1, (double)MAX_DOTS / max_int(total, 1)));
    fprintf(self->out, "<g fill='%s'>\n", tribe_colours[flock->tribe]);
    for (int i = 0; i < dots; i++) {
        write_circle(self, scenario_flock_point(flock, i, dots), fmax(self->scale * 0.45, 1.5), "");
    }
    fputs("</g>\n", self->out);
}

/* A house is upright, and an excavator points the way that it faces. */
static void write_marker(const Picture *self, const ScenarioObject *object)
{
    const bool is_house = object->kind == OBJECT_HOUSE;
    const double radius = self->scale * (is_house ? object->radius : EXCAVATOR_RADIUS);
    const char *plain =
        is_house ? tribe_colours[TRIBE_NONE] : (object->parked ? "#8d99a6" : "#ffbe1a");
    if (is_house) {
        write_circle(self, object->position, radius, "fill='#fff' opacity='0.3'");
    }
    fprintf(self->out,
            "<path transform='translate(%.1f %.1f) rotate(%g) scale(%.2f)' d='%s' fill='%s' "
            "stroke='#2b3324'/>\n",
            XY(self, object->position), is_house ? 0 : -(double)object->heading,
            fmin(fmax(radius / 10, 0.8), 3),
            is_house ? "M0-8 8 0H5V6H2V1H-2V6H-5V0H-8Z" : "M11 0-8 8-4 0-8-8Z",
            object->tribe == TRIBE_NONE ? plain : tribe_colours[object->tribe]);
}

static void write_layer(const Picture *self, const Scenario *scenario, ObjectKind kind)
{
    const int total = scenario_sheep_count(scenario);
    for (int i = 0; i < scenario->object_count; i++) {
        const ScenarioObject *object = &scenario->objects[i];
        if (object->kind == kind && kind == OBJECT_FLOCK) {
            write_flock(self, object, total);
        } else if (object->kind == kind) {
            (kind == OBJECT_OBSTACLE ? write_obstacle : write_marker)(self, object);
        }
    }
}

static void write_labels(const Picture *self, const Scenario *scenario)
{
    const Box field = {vec2_scale(scenario->size, -0.5F), vec2_scale(scenario->size, 0.5F)};
    for (int i = 0; i < scenario->object_count && scenario->object_count <= MAX_LABELS; i++) {
        const ScenarioObject *object = &scenario->objects[i];
        const bool is_round = object->kind != OBJECT_OBSTACLE ? object->kind == OBJECT_HOUSE
                                                              : object->shape == SHAPE_CIRCLE;
        Vec2 at = scenario_object_place(object);
        at.y -= (is_round ? object->radius : 0) + (float)((is_round ? 14 : 22) / self->scale);
        write_text(self, XY(self, box_clamp(box_grow(field, (float)(-6 / self->scale)), at)),
                   "fill='#fff' stroke='#2b4527' stroke-width='2.5' paint-order='stroke'",
                   object->name);
    }
    for (int i = 0; i < scenario->warning_count; i++) {
        const WarningPlace *place = &scenario->warning_places[i];
        if (place->object >= 0) {
            write_circle(
                self, box_clamp(field, scenario_object_place(&scenario->objects[place->object])),
                26, "fill='none' stroke='#ff3b30' stroke-width='4' stroke-dasharray='9 5'");
        }
    }
}

void picture_write_svg(const Scenario *scenario, FILE *out)
{
    const Picture self = {out, SIDE / (double)max_float(scenario->size.x, scenario->size.y)};
    const double width = self.scale * scenario->size.x;
    const double height = self.scale * scenario->size.y;
    const double paper_width = fmax(width, SIDE / 2.0) + 2 * MARGIN;
    char paper[100];
    char field[100];
    snprintf(paper, sizeof paper, "%.1f %.1f %.1f %.1f", -paper_width / 2, -height / 2 - MARGIN,
             paper_width, height + 2 * MARGIN);
    snprintf(field, sizeof field, "x='%.1f' y='%.1f' width='%.1f' height='%.1f'", -width / 2,
             -height / 2, width, height);
    fprintf(out,
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='%s' font-family='sans-serif' "
            "font-size='12' text-anchor='middle'>\n"
            "<rect x='-2000' y='-2000' width='4000' height='4000' fill='#f7f4ea'/>\n"
            "<clipPath id='field'><rect %s/></clipPath>\n<rect %s fill='#5b9150'/>\n",
            paper, field, field);
    write_text(&self, 0, -height / 2 - 20, "font-size='22' font-weight='bold' fill='#2b3324'",
               scenario->title);
    fprintf(out, "<text y='%.1f' fill='#555'>%d sheep on %g × %g m</text>\n", height / 2 + 42,
            scenario_sheep_count(scenario), (double)scenario->size.x, (double)scenario->size.y);
    write_grid(&self, vec2_scale(scenario->size, 0.5F));
    fputs("<g clip-path='url(#field)'>\n", out);
    write_layer(&self, scenario, OBJECT_FLOCK);
    write_layer(&self, scenario, OBJECT_OBSTACLE);
    write_layer(&self, scenario, OBJECT_HOUSE);
    write_layer(&self, scenario, OBJECT_EXCAVATOR);
    fprintf(out, "</g>\n<rect %s fill='none' stroke='#b08d55' stroke-width='3'%s/>\n", field,
            scenario->edges == EDGES_WRAP ? " stroke-dasharray='6 6'" : "");
    write_labels(&self, scenario);
    fputs("</svg>\n", out);
}
