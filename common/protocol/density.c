#include "protocol/density.h"

#include "protocol/range_coder.h"

DensityShape density_shape(Vec2 field_size)
{
    const float smallest_cell = 4;
    return (DensityShape){
        .columns = clamp_int((int)(field_size.x / smallest_cell), 1, DENSITY_MAX_SIDE),
        .rows = clamp_int((int)(field_size.y / smallest_cell), 1, DENSITY_MAX_SIDE),
    };
}

Box density_cell_box(DensityShape shape, const Map *map, int column, int row)
{
    Vec2 size = {map->size.x / (float)shape.columns, map->size.y / (float)shape.rows};
    Vec2 low = vec2_add(map_field(map).low, (Vec2){size.x * (float)column, size.y * (float)row});
    return (Box){low, vec2_add(low, size)};
}

Bytes density_code_row(Wire wire, DensityCell *cells, int columns)
{
    RangeCoder coder = range_coder_start(wire);
    NumberProbability levels = {0};
    NumberProbability tribes = {0};
    int level = 0;
    for (DensityCell *cell = cells; cell < cells + columns; cell++) {
        level = clamp_int(level + range_coder_signed(&coder, &levels, cell->level - level), 0,
                          DENSITY_MAX_LEVEL);
        int tribe = level > 0 ? range_coder_number(&coder, &tribes, cell->tribe) : TRIBE_NONE;
        *cell = (DensityCell){(uint8_t)level, (uint8_t)(tribe < TRIBE_COUNT ? tribe : TRIBE_NONE)};
    }
    return wire_is_reading(&wire) ? (Bytes){0} : range_coder_finish(&coder);
}
