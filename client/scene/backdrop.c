#include "scene/backdrop.h"

#include "base/memory.h"

enum { SALT_PLOT = 2, TREES_PER_WOOD = 13, PROPS_PER_HEDGE = 5, BALES_PER_PLOT = 4 };

static const float max_plot_size = 50;

void backdrop_visit_plots(const Map *map, Box box, PlotVisitor *visit, void *context)
{
    static const Crop crops[] = {CROP_PASTURE, CROP_PASTURE, CROP_WHEAT, CROP_WHEAT,
                                 CROP_GREENS,  CROP_WOOD,    CROP_WOOD};
    /* The field and its verge take up a whole number of plots. */
    const Box farm = box_grow(map_field(map), BACKDROP_VERGE);
    const Vec2 extent = vec2_sub(farm.high, farm.low);
    const int columns = (int)ceilf(extent.x / max_plot_size);
    const int rows = (int)ceilf(extent.y / max_plot_size);
    const Vec2 size = {extent.x / (float)columns, extent.y / (float)rows};
    const Box in_plots = {{(box.low.x - farm.low.x) / size.x, (box.low.y - farm.low.y) / size.y},
                          {(box.high.x - farm.low.x) / size.x, (box.high.y - farm.low.y) / size.y}};
    const Cells cells = props_cells(in_plots, 1);

    for (int row = cells.bottom; row <= cells.top; row++) {
        for (int column = cells.left; column <= cells.right; column++) {
            if (column >= 0 && column < columns && row >= 0 && row < rows) {
                continue;
            }
            const Vec2 low = {farm.low.x + (float)column * size.x,
                              farm.low.y + (float)row * size.y};
            Plot plot = {.box = {low, vec2_add(low, size)},
                         .has_mill =
                             (column == columns && row == rows - 1) || (column == -2 && row == 0),
                         .rng = props_cell_rng(column, row, SALT_PLOT)};
            plot.crop =
                plot.has_mill ? CROP_WHEAT : crops[random_below(&plot.rng, COUNT_OF(crops))];
            visit(context, &plot);
        }
    }
}

typedef struct Planting {
    PropVisitor *visit;
    void *context;
    Box bed; /* of the plot being planted */
    Random rng;
} Planting;

/* `x` and `y` run from 0 to 1 across the bed. */
static void plant(Planting *planting, PropKind kind, float x, float y, float radius)
{
    const Box bed = planting->bed;
    const Vec2 position = {bed.low.x + x * (bed.high.x - bed.low.x),
                           bed.low.y + y * (bed.high.y - bed.low.y)};
    const float size = random_between(&planting->rng, 0.7F, 1);
    planting->visit(planting->context,
                    &(Prop){kind, position, radius * size, random_unit(&planting->rng)});
}

static void scatter(Planting *planting, PropKind kind, float radius, int count)
{
    for (int i = 0; i < count; i++) {
        const float x = ((float)i + random_unit(&planting->rng)) / (float)count;
        plant(planting, kind, x, random_unit(&planting->rng), radius);
    }
}

static void plant_hedgerows(Planting *planting)
{
    for (int i = 0; i < 2 * PROPS_PER_HEDGE; i++) {
        const float along =
            ((float)(i % PROPS_PER_HEDGE) + random_unit(&planting->rng)) / PROPS_PER_HEDGE;
        const float roll = random_unit(&planting->rng);
        const float x = i < PROPS_PER_HEDGE ? along : 0;
        const float y = i < PROPS_PER_HEDGE ? 0 : along;
        if (roll < 0.22F) {
            plant(planting, PROP_OAK, x, y, 4);
        } else if (roll < 0.6F) {
            plant(planting, roll < 0.55F ? PROP_BUSH : PROP_ROCK, x, y, 2);
        }
    }
}

static void plant_plot(void *context, const Plot *plot)
{
    Planting *planting = context;
    planting->rng = plot->rng;
    planting->bed = plot->box;
    if (!plot->has_mill) {
        plant_hedgerows(planting);
    }
    planting->bed = box_grow(plot->box, -PROPS_MAX_RADIUS);
    if (plot->has_mill) {
        plant(planting, PROP_MILL, 0.3F, 0.6F, 4.4F);
    } else if (plot->crop == CROP_WOOD) {
        scatter(planting, random_unit(&planting->rng) < 0.55F ? PROP_PINE : PROP_OAK, 4.2F,
                TREES_PER_WOOD);
    } else if (plot->crop == CROP_WHEAT) {
        scatter(planting, PROP_BALE, 1.3F, BALES_PER_PLOT);
    }
}

void backdrop_visit_props(const Map *map, Box box, PropVisitor *visit, void *context)
{
    backdrop_visit_plots(map, box_grow(box, PROPS_MAX_RADIUS), plant_plot,
                         &(Planting){.visit = visit, .context = context});
}
