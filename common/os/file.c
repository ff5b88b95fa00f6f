#include "os/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

char *file_read(const char *path, size_t limit, size_t *size, Error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        error_format(error, "cannot read %s: %s", path, strerror(errno));
        return NULL;
    }
    /* Pipes, and the files in /proc, have no size to go by. */
    struct stat status;
    const bool fits = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) &&
                      status.st_size > 0 && (size_t)status.st_size <= limit;
    const size_t max = fits ? (size_t)status.st_size : limit + 1;
    char *bytes = NEW(char, max + 1);
    *size = fread(bytes, 1, max, file);
    bool ok = !ferror(file) || FAIL(error, "cannot read %s: %s", path, strerror(errno));
    fclose(file);
    if (ok && *size > limit) {
        ok = FAIL(error, "%s: the file is over the size limit of %zu KiB", path, limit / 1024);
    }
    if (!ok) {
        free(bytes);
        return NULL;
    }
    return bytes;
}

static bool write_all(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wbe");
    if (!file) {
        return false;
    }
    bool written = fwrite(bytes, 1, size, file) == size && fflush(file) == 0;
    /* Else a power cut soon after the rename could leave an empty file. A device has no sync. */
    written = written && (fsync(fileno(file)) == 0 || errno == EINVAL || errno == EROFS);
    return fclose(file) == 0 && written;
}

bool file_replace(const char *path, const void *bytes, size_t size, Error *error)
{
    /* A rename would replace a link or a device, such as /dev/stdout, instead of writing to it. */
    struct stat status;
    if (lstat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return write_all(path, bytes, size) ||
               FAIL(error, "cannot write %s: %s", path, strerror(errno));
    }
    char temporary[PATH_MAX + 32];
    snprintf(temporary, sizeof temporary, "%s.%d.tmp", path, (int)getpid());
    if (!write_all(temporary, bytes, size) || rename(temporary, path) != 0) {
        error_format(error, "cannot write %s: %s", path, strerror(errno));
        remove(temporary);
        return false;
    }
    return true;
}

void file_guard_standard_streams(void)
{
    int file = 0;
    do {
        file = open("/dev/null", O_RDWR);
    } while (file >= 0 && file <= STDERR_FILENO);
    if (file >= 0) {
        close(file);
    }
}

bool file_make_folders_for(const char *path, Error *error)
{
    char *folder = memory_copy_text(path);
    bool ok = true;
    for (char *slash = folder; ok && *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        ok = access(folder, F_OK) == 0 || mkdir(folder, S_IRWXU) == 0 || errno == EEXIST ||
             FAIL(error, "cannot make the folder %s: %s", folder, strerror(errno));
        *slash = '/';
    }
    free(folder);
    return ok;
}
