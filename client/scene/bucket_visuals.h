/* Animation of scooping: which sheep sits in which bucket, and which could be scooped. */
#pragma once

#include "scene/scene.h"

/* Call it once the scene's sheep and excavators are up to date. */
void bucket_visuals_update(Scene *scene, float dt);
