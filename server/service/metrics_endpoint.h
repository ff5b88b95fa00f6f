/* --metrics: Prometheus text at /metrics, and /healthz. No label holds a player's name or address.
 * The main loop answers, so a server that has hung does not. */
#pragma once

#include "service/service.h"

/* Adds the endpoint to the service's listeners, if its settings ask for one. */
ExitStatus metrics_endpoint_open(Service *service, Error *error);

/* Answers the requests that are waiting. The service must have started. */
void metrics_endpoint_serve(Service *service, Seconds now);
