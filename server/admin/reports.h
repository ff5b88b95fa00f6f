/* What the admin commands that only look have to say, as text and as JSON. */
#pragma once

#include <stdio.h>

#include "service/service.h"

void admin_report_players(const Service *service, FILE *text, cJSON *result, Seconds now);
void admin_report_stats(const Service *service, FILE *text, cJSON *result, Seconds now);
void admin_report_bans(const Service *service, FILE *text, cJSON *result);
