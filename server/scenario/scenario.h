/* A scenario: the field, the rules, and everything that stands on it. docs/scenarios.md is the
 * reference. Angles are in degrees, as in the file. */
#pragma once

#include "base/ini_schema.h"
#include "base/resource.h"
#include "base/tick.h"
#include "flock/rules.h"
#include "world/game_types.h"
#include "world/map.h"
#include "world/world_options.h"

enum { SCENARIO_NAME_SIZE = 64, SCENARIO_MAX_SPAWN_POINTS = 256, SCENARIO_MAX_PARKED = 64 };
enum { SCENARIO_DEFAULT_TIME_LIMIT = 900 }; /* seconds */

typedef enum Edges { EDGES_WALLS, EDGES_WRAP } Edges;
typedef enum Layout { LAYOUT_LINE, LAYOUT_BOX, LAYOUT_DISC } Layout;

typedef enum ObjectKind {
    OBJECT_FLOCK,
    OBJECT_HOUSE,
    OBJECT_OBSTACLE,
    OBJECT_EXCAVATOR,
    OBJECT_KINDS
} ObjectKind;

/* One sheep of a flock that comes from a file. */
typedef struct SheepStart {
    Vec2 position, velocity; /* the velocity is NAN if the file has none */
    int tribe;
} SheepStart;

/* One named section. Each kind uses some of the fields. */
typedef struct ScenarioObject {
    ObjectKind kind;
    char name[SCENARIO_NAME_SIZE];
    int count;
    int tribe, layout, shape;   /* a Tribe, a Layout and a Shape */
    ObstacleKind obstacle_kind; /* OBSTACLE_FENCE has SHAPE_FENCE, and a pond or rock never has */
    bool parked;
    float heading; /* NAN for random */
    float radius;
    Vec2 position, from, to;
    Points points;
    char file[512];     /* of a flock; empty for none */
    int64_t tick;       /* of that file; -1 for none */
    SheepStart *starts; /* `count` of them, from that file; else NULL */
} ScenarioObject;

/* What a warning is about. */
typedef struct WarningPlace {
    int object;    /* an index in Scenario.objects; -1 for none, as with a medal */
    Vec2 position; /* of that object */
    int cause;     /* where the text goes on after its file and line */
} WarningPlace;

typedef struct Scenario {
    char name[SCENARIO_NAME_SIZE]; /* the built-in name, or the file's */
    char title[TITLE_SIZE];
    char description[DESCRIPTION_SIZE]; /* the start of the comment that opens the file */
    int model;                          /* an index in model_names */
    int mode, camera_mode;              /* a GameMode and a CameraMode */
    bool has_bucket;                    /* excavators can scoop sheep up */
    int64_t seed;
    float time_limit; /* seconds; 0 for none */
    Listing listing;
    bool is_built_in; /* and not altered by --set or --sheep */
    bool has_set_options;
    uint32_t checksum; /* of the keys given and --sheep; comments and spacing do not count */
    Vec2 size;
    int edges; /* an Edges */
    Rules rules;
    ScenarioObject *objects; /* in file order */
    int object_count;
    Error *warnings; /* likely slips, each with its file and line, for the caller to show */
    WarningPlace *warning_places; /* in the same allocation */
    int warning_count;
} Scenario;

/* The built-in scenarios, named "paddock.ini" and so on. */
extern const Resource scenario_resources[];

bool scenario_is_built_in(const char *name);

/* Counts from 0. False past the last one. */
bool scenario_built_in_name(int index, char name[SCENARIO_NAME_SIZE]);

/* Loads the built-in scenario, file or farm link that the options name, and applies --set,
 * --sheep and --seed. `today` is the date of `daily`. On failure there is nothing to free, and the
 * error names the file and line, or option. */
bool scenario_load(Scenario *scenario, const WorldOptions *options, Day today, Error *error);

/* As scenario_load, from a file's bytes. They may not name another file. */
bool scenario_parse(Scenario *scenario, const char *name, const void *bytes, size_t size,
                    const WorldOptions *options, Error *error);

/* As scenario_load, from a farm's link alone, in any form that farm_link_decode takes. It opens no
 * file, and refuses a farm beyond the limits of farm_limits.h. */
bool scenario_load_link(Scenario *scenario, const char *link, const WorldOptions *options,
                        Error *error);

/* "#farm=...", which the caller frees. NULL if the farm is too large for a link. */
char *scenario_to_link(const Scenario *scenario, Error *error);

/* Without its warnings. The caller frees the copy. */
Scenario scenario_copy(const Scenario *scenario);

void scenario_free(Scenario *scenario);

int scenario_sheep_count(const Scenario *scenario);

/* Its middle; on a fence, the middle of its points. */
Vec2 scenario_object_place(const ScenarioObject *object);

/* One of `count` points that are spread evenly over a flock's ground. */
Vec2 scenario_flock_point(const ScenarioObject *flock, int index, int count);

Vec2 scenario_flock_centre(const Scenario *scenario);

/* The caller frees the map. */
Map scenario_map(const Scenario *scenario);

typedef enum TextForm {
    FORM_FULL,      /* every default filled in, and each key's help beside it */
    FORM_DESCRIBED, /* the same, under the description */
    FORM_SHORT,     /* the description, the title, the places, and what differs from the defaults */
} TextForm;

/* A file that loads as the same scenario, which the caller frees. Objects of one kind need
 * different names, or else none if they are fences, ponds or rocks. */
char *scenario_to_text(const Scenario *scenario, TextForm form);
