/* The farm editor and My farms: their pages, and the state that those share. */
#pragma once

#include "editor/draft.h"
#include "game/playtest.h"
#include "hud/map_picture.h"
#include "menu/page_parts.h"

#define EDITOR_BACKGROUND 0x22392AFFU

enum { EDITOR_MAX_STROKE = 1024 };

/* From TOOL_POND on, they are in the order of Piece. */
/* clang-format off */
typedef enum Tool {
    TOOL_MOVE, TOOL_FENCE, TOOL_GATE, TOOL_POND, TOOL_ROCK, TOOL_FLOCK, TOOL_HOUSE, TOOL_START,
    TOOL_COUNT
} Tool;
/* clang-format on */

typedef enum Drag { DRAG_NONE, DRAG_PAN, DRAG_OBJECT, DRAG_HANDLE, DRAG_STROKE } Drag;

/* What the pointer is doing to the map. Points are on the ground. */
typedef struct MapPointer {
    Tool tool;
    int selected, handle; /* an object of the farm or -1, and one of its points */
    Drag drag;
    bool has_moved;                 /* since the press */
    Vec2 at, pressed_at, grip;      /* `grip` leads from `at` to what is held */
    Vec2 stroke[EDITOR_MAX_STROKE]; /* a fence's first tap stays here until the second */
    int stroke_count;
    Vec2 centre; /* of the view, in metres east and south */
    float zoom;  /* 1 shows the whole field */
} MapPointer;

/* It starts zeroed. */
typedef struct Editor {
    Draft draft;
    MapPointer pointer;
    char *source;  /* what page_own_farm shows: a link or a path */
    Error failure; /* why that does not open */
    Error news;    /* of the bots' latest test */
    Playtest *playtest;
    char *link;             /* the latest that was made */
    InviteText address;     /* of a page, to start links with; empty if none is known */
    char title[TITLE_SIZE]; /* as it is typed */
    bool joins_last;        /* the latest step was typing too */
} Editor;

void editor_free(Editor *editor);

/* Links start with this page's address. It may be its WebSocket's, a farm's link, or NULL. */
void editor_set_page_url(Editor *editor, const char *url);

Page page_my_farms, page_own_farm, page_editor, page_farm_setup, page_playtest;

/* Shows the farm of a link or a file. False, with the reason on the page, if it does not load. */
bool page_own_farm_open(Menu *menu, const char *source);

/* The same, having copied the file into the player's folder. */
void page_own_farm_import(Menu *menu, const char *path);

/* On the draft. */
void page_editor_open(Menu *menu);
void page_playtest_open(Menu *menu);

/* Each shows a failure as the menu's notice. */
void editor_commit(Menu *menu); /* a change to the map, which clears the medal times */
void editor_play(Menu *menu, const char *source); /* NULL for the draft */
void editor_copy_link(Menu *menu);

/* What to tell the player for a while after editor_copy_link; else NULL. */
const char *editor_copy_news(const Menu *menu);

/* Draws a button over a farm that is being tried. True if it is pressed. */
bool editor_return_button(Canvas *canvas, const InputState *input);

/* map_pointer.c: takes a frame of input in that part of the screen. Returns where the map is. */
MapPicture map_pointer_run(Menu *menu, Box room);

/* Clears the selection, and takes back a drag or a fence that has not ended. */
void map_pointer_let_go(Editor *editor);

/* Where an object's handle is on the ground. False past the last one. */
bool map_pointer_handle(ScenarioObject *object, int index, float scale, Vec2 *at);

/* map_drawing.c. The picture's own `map` is not used. */
void map_drawing_farm(MapPicture picture, const Scenario *farm);
void map_drawing_pointer(const MapPicture *picture, const Scenario *farm,
                         const MapPointer *pointer);
void map_drawing_tool(Canvas *canvas, Vec2 centre, float radius, Tool tool);
