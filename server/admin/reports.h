/* The output of the read-only admin commands, as text and as JSON. */
#pragma once

#include <cJSON.h>

#include "service/service.h"

void reports_players(const Service *service, FILE *text, cJSON *result, Seconds now);
void reports_stats(const Service *service, FILE *text, cJSON *result, Seconds now);
void reports_bans(const Service *service, FILE *text, cJSON *result, Seconds now);
