/* Times LAMMPS's neighbour-list build alone, at the density of the `crowd` scenario. */
#pragma once

/* Nanoseconds per particle per build, on one core; 0 if `lmp` is not on PATH or does not run. */
double lammps_neighbour_ns(int particles);
