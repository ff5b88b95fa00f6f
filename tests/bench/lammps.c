#include "bench/lammps.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/vec2.h"
#include "os/subprocess.h"

/* Rebuilt every step with no skin. It lists each pair once, half of what a flock needs. */
static const char script[] = "dimension 2\n"
                             "region field block 0 %f 0 %f -0.1 0.1\n"
                             "create_box 1 field\n"
                             "create_atoms 1 random %d 1 NULL\n"
                             "mass 1 1\n"
                             "pair_style zero 4.0\n"
                             "pair_coeff * *\n"
                             "neighbor 0.0 bin\n"
                             "neigh_modify every 1 delay 0 check no\n"
                             "run %d\n";

/* The row of its timing table reads "Neigh   | 0.31 | ...". */
static double read_seconds(const char *output)
{
    const char *row = strstr(output, "\nNeigh ");
    const char *bar = row ? strchr(row, '|') : NULL;
    return bar ? strtod(bar + 1, NULL) : 0;
}

double lammps_neighbour_ns(int particles)
{
    const double side = 50 * sqrt(particles / 1000.0);
    const int builds = clamp_int(1000000 / particles, 3, 200);
    char path[] = P_tmpdir "/muster-lammps-XXXXXX";
    int file = mkstemp(path);
    if (file < 0) {
        return 0;
    }
    dprintf(file, script, side, side, particles, builds);
    close(file);

    /* The settings keep Open MPI to this one process, with no daemon and no sockets. */
    const char *const argv[] = {"env",
                                "OMP_NUM_THREADS=1",
                                "OMPI_MCA_ess_singleton_isolated=1",
                                "OMPI_MCA_btl=self",
                                "OMPI_MCA_pml=ob1",
                                "lmp",
                                "-nocite",
                                "-log",
                                "none",
                                "-in",
                                path,
                                NULL};
    Subprocess child;
    Error error;
    double seconds = 0;
    if (subprocess_start(&child, argv, &error)) {
        while (child.status == SUBPROCESS_RUNNING) {
            subprocess_poll(&child, 0.1);
        }
        seconds = child.status == 0 ? read_seconds(child.out.text) : 0;
        subprocess_free(&child);
    }
    unlink(path);
    return seconds * 1e9 / particles / builds;
}
