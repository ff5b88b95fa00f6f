/* What a scenario's keys are when the file leaves them out. The rules' defaults are the model's. */
#pragma once

#include "scenario/scenario.h"

/* Sets those keys of [scenario] and [field] whose default is not zero, and depends on nothing. */
void defaults_set_round(Scenario *scenario);

/* The group and the crew, from the mode, the model and the objects. */
Listing defaults_listing(const Scenario *scenario);

/* A new object on this scenario's field. What depends on its other keys is left to the rest. */
ScenarioObject defaults_object(const Scenario *scenario, ObjectKind kind);

/* Of a disc, from its count and position. */
float defaults_flock_radius(const Scenario *scenario, const ScenarioObject *flock);

/* A house or an excavator faces the flock. */
float defaults_heading(const ScenarioObject *object, Vec2 flock_centre);

Shape defaults_shape(ObstacleKind kind, int point_count);
