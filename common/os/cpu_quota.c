#include "os/cpu_quota.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PATH_SIZE = 4096 };

/* The file's first or second number. 0 if it is missing, or is a word such as "max". */
static double read_number(const char *folder, const char *name, int index)
{
    char text[2 * PATH_SIZE];
    snprintf(text, sizeof text, "%s/%s", folder, name);
    FILE *file = fopen(text, "re");
    if (!file) {
        return 0;
    }
    char *next = fgets(text, sizeof text, file);
    fclose(file);
    long long number = 0;
    for (int i = 0; next && i <= index; i++) {
        number = strtoll(next, &next, 10);
    }
    return (double)number;
}

static double quota_in(const char *folder, bool is_v2)
{
    const double quota = read_number(folder, is_v2 ? "cpu.max" : "cpu.cfs_quota_us", 0);
    const double period = read_number(folder, is_v2 ? "cpu.max" : "cpu.cfs_period_us", is_v2);
    return quota > 0 && period > 0 ? quota / period : INFINITY;
}

/* In a container the group's own folder may be mounted as the top one, so the climb passes over
 * folders that do not exist. */
static double tightest_quota(const char *root, const char *group, bool is_v2)
{
    char folder[PATH_SIZE];
    snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s", root, is_v2 ? "" : "/cpu");
    char *below_top = folder + strlen(folder);
    snprintf(below_top, sizeof folder - strlen(folder), "%s", group);
    double cores = quota_in(folder, is_v2);
    for (char *slash; (slash = strrchr(below_top, '/'));) {
        *slash = '\0';
        cores = fmin(cores, quota_in(folder, is_v2));
    }
    return cores;
}

static bool lists_cpu(const char *controllers)
{
    char padded[PATH_SIZE + 2];
    snprintf(padded, sizeof padded, ",%s,", controllers);
    return strstr(padded, ",cpu,") != NULL;
}

double cpu_quota_cores(const char *root)
{
    char line[PATH_SIZE];
    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *file = fopen(line, "re");
    if (!file) {
        return INFINITY;
    }
    double cores = INFINITY;
    /* A line is NUMBER:CONTROLLERS:GROUP. Version 2 lists no controllers. */
    while (fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (group) {
            *group++ = '\0';
            if (!*controllers || lists_cpu(controllers)) {
                cores = fmin(cores, tightest_quota(root, group, !*controllers));
            }
        }
    }
    fclose(file);
    return cores;
}
