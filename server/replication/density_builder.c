#include "replication/density_builder.h"

static DensityCell summarise(const int counts[TRIBE_COUNT])
{
    DensityCell cell = {0};
    int total = 0;
    for (int tribe = 0; tribe < TRIBE_COUNT; tribe++) {
        total += counts[tribe];
        cell.tribe = counts[tribe] > counts[cell.tribe] ? (uint8_t)tribe : cell.tribe;
    }
    cell.level = total > 0 ? (uint8_t)(32 - __builtin_clz((unsigned)total)) : 0;
    return cell;
}

static void count_row(DensityBuilder *builder, const Flock *flock, Tick tick)
{
    const Map *map = flock->def.walls->map;
    const Box field = map_field(map);
    const DensityShape shape = density_shape(map->size);
    builder->row = (int)(tick % shape.rows);
    Box strip = box_union(density_cell_box(shape, map, 0, builder->row),
                          density_cell_box(shape, map, shape.columns - 1, builder->row));

    int counts[DENSITY_MAX_SIDE][TRIBE_COUNT] = {0};
    GridSearch search = grid_search(&flock->grid, box_grow(strip, 0.01F));
    for (int slot; (slot = grid_next(&search)) >= 0;) {
        Vec2 offset = vec2_sub(sheep_position(&flock->sheep, slot), field.low);
        int row = min_int((int)(offset.y / map->size.y * (float)shape.rows), shape.rows - 1);
        int column =
            min_int((int)(offset.x / map->size.x * (float)shape.columns), shape.columns - 1);
        counts[column][flock->sheep.tribe[slot]] += row == builder->row;
    }

    DensityCell cells[DENSITY_MAX_SIDE];
    for (int column = 0; column < shape.columns; column++) {
        cells[column] = summarise(counts[column]);
    }
    builder->size =
        density_code_row(wire_writer(builder->bytes, sizeof builder->bytes), cells, shape.columns)
            .size;
}

Bytes density_builder_row(DensityBuilder *builder, const Flock *flock, Tick tick, int *row)
{
    if (!builder->is_cached || builder->tick != tick) {
        count_row(builder, flock, tick);
        builder->is_cached = true;
        builder->tick = tick;
    }
    *row = builder->row;
    return (Bytes){builder->bytes, builder->size};
}
