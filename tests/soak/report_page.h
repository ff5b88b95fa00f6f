/* --report: one HTML page with the verdict and plots over time. It has no script, and loads
 * nothing. */
#pragma once

#include "soak/gate.h"

typedef struct ReportPage {
    const Soak *soak;
    const Report *report;
    const Timeline *timeline;
    const Gate *gate;
} ReportPage;

/* Checks, before the run, that the page could be written. It leaves a file there as it is. */
bool report_page_check_path(const char *path, const SoakDef *def, Error *error);

bool report_page_save(const ReportPage *page, const char *path, Error *error);
