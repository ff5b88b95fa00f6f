/* A server's status as JSON, for `status --json` and for the page's server.json. */
#pragma once

#include "base/json.h"
#include "protocol/status.h"

cJSON *status_json(const ServerStatus *status);
