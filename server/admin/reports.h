/* What the admin commands that only look have to say, as text and as JSON. */
#pragma once

#include <stdio.h>

#include "service/service.h"

void reports_players(const Service *service, FILE *text, cJSON *result, Seconds now);
void reports_stats(const Service *service, FILE *text, cJSON *result, Seconds now);
void reports_bans(const Service *service, FILE *text, cJSON *result);
