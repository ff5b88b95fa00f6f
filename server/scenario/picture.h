/* A scenario's map as an SVG picture, with north up, a grid, names, and its warnings ringed. */
#pragma once

#include "scenario/scenario.h"

void picture_write_svg(const Scenario *scenario, FILE *out);
