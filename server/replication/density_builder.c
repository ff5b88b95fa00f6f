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

static void count_row(DensityBuilder *density_builder, const Flock *flock, Tick tick)
{
    const Map *map = flock->def.walls->map;
    const Box field = map_field(map);
    const DensityShape shape = density_shape(map->size);
    density_builder->row = (int)(tick % shape.rows);
    Box strip = box_union(density_cell_box(shape, map, 0, density_builder->row),
                          density_cell_box(shape, map, shape.columns - 1, density_builder->row));

    int counts[DENSITY_MAX_SIDE][TRIBE_COUNT] = {0};
    FlockSearch search = flock_search(flock, box_grow(strip, 0.01F));
    for (int slot; (slot = flock_next(&search)) >= 0;) {
        Vec2 offset = vec2_sub(sheep_position(&flock->sheep, slot), field.low);
        int row = min_int((int)(offset.y / map->size.y * (float)shape.rows), shape.rows - 1);
        int column =
            min_int((int)(offset.x / map->size.x * (float)shape.columns), shape.columns - 1);
        counts[column][flock->sheep.tribe[slot]] += row == density_builder->row;
    }

    DensityCell cells[DENSITY_MAX_SIDE];
    for (int column = 0; column < shape.columns; column++) {
        cells[column] = summarise(counts[column]);
    }
    density_builder->size =
        density_code_row(wire_writer(density_builder->bytes, sizeof density_builder->bytes), cells,
                         shape.columns)
            .size;
}

Bytes density_builder_row(DensityBuilder *density_builder, const Flock *flock, Tick tick, int *row)
{
    if (!density_builder->is_counted || density_builder->tick != tick) {
        count_row(density_builder, flock, tick);
        density_builder->is_counted = true;
        density_builder->tick = tick;
    }
    *row = density_builder->row;
    return (Bytes){density_builder->bytes, density_builder->size};
}
