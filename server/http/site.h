/* Serves the page's files from a table that is built into the program, and nothing from disk. */
#pragma once

#include "base/resource.h"
#include "http/http_server.h"

/* The page that this program was built with, which may be empty. See muster_page in CMake. */
extern const Resource page_resources[];

typedef struct Site Site;

/* Each file is gzipped, and named like "index.html.gz". The table must outlive the site, and the
 * site the server. */
Site *site_create(const Resource *files);
void site_destroy(Site *site);

/* Leaves a request for any other path unanswered. */
void site_serve(Site *site, HttpRequest *request);
