/* Which flock sizes a menu should offer, and with how many drivers. docs/farms.md has the runs
 * behind the figures. `own_sheep` and `own_crew` are the scenario's, before --sheep. */
#pragma once

/* The largest --sheep that the suggested crew brings home in time on every built-in farm. */
int crew_largest_flock(int own_sheep);

/* Drivers in all, people and bots, for --sheep `sheep`. */
int crew_for_flock(int own_crew, int own_sheep, int sheep);
