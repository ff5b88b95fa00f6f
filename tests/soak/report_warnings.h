/* Turns each sign of trouble in a report into a sentence that says what to do. */
#pragma once

#include "soak/report.h"

/* Fills in `report->warnings`, from the rest of the report. */
void report_warnings_find(Report *report);
