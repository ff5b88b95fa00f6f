#include "menu/scenario_picture.h"

#include "hud/icons.h"
#include "hud/map_picture.h"
#include "scene/palette.h"
#include "session/round_stats.h"

void scenario_picture_draw(Canvas *canvas, Box room, const ScenarioSummary *summary)
{
    if (summary->map.size.x <= 0) {
        return;
    }
    const MapPicture picture = map_picture_fit(canvas, &summary->map, room);
    map_picture_draw_ground(&picture);
    const float radius = clamp_float(0.6F * picture.scale, 1, 2);
    for (const SheepDot *dot = summary->dots; dot < summary->dots + summary->dot_count; dot++) {
        canvas_rect(canvas, box_around(map_picture_point(&picture, dot->position), radius),
                    palette_tribe(dot->tribe));
    }
    map_picture_draw_houses(&picture);
}

LayoutGrid scenario_picture_grid(LayoutColumn column)
{
    const int columns = max_int((int)(column.width / 170), 2);
    return (LayoutGrid){column, min_float(0.75F * column.width / (float)columns, 142),
                        .columns = columns};
}

bool scenario_picture_tile(Widgets *widgets, Box box, const ScenarioSummary *summary)
{
    Canvas *canvas = widgets->canvas;
    if (!widgets_is_near(widgets, box)) {
        return false;
    }
    const WidgetState state = widgets_custom(widgets, box, summary->name);
    if (!box_overlaps(box, widgets->scroll.view)) {
        return false;
    }
    canvas_box(canvas, box, 10, state.has_focus ? THEME_GOLD : THEME_ROW);
    scenario_picture_draw(
        canvas, (Box){{box.low.x + 7, box.low.y + 7}, {box.high.x - 7, box.high.y - 30}}, summary);
    const bool has_medals = round_stats_medal_crew(&summary->listing) > 0;
    const TextStyle style = {state.has_focus ? THEME_INK : THEME_CREAM, 13, ALIGN_LEFT,
                             box.high.x - box.low.x - (has_medals ? 42.0F : 18.0F),
                             .is_bold = true};
    text_draw_fitted(canvas, (Vec2){box.low.x + 9, box.high.y - 15}, style, summary->title, 9);
    if (has_medals) {
        icons_medal(canvas, (Vec2){box.high.x - 18, box.high.y - 16}, 11, summary->medal);
    }
    return state.is_activated;
}
