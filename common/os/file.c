#include "os/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

enum { PIPE_TIMEOUT_MS = 5000 };

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool file_is_regular(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

char *file_read(const char *path, size_t limit, size_t *size, Error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        error_format(error, "cannot read %s: %s", path, strerror(errno));
        return NULL;
    }
    /* Pipes, and the files in /proc, report no size. */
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

bool file_map(const char *path, const uint8_t **bytes, size_t *size, Error *error)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    bool ok = (file >= 0 && fstat(file, &status) == 0) || FAIL(error, "%s", strerror(errno));
    ok = ok && (S_ISREG(status.st_mode) || FAIL(error, "it is not an ordinary file"));
    if (ok) {
        *size = (size_t)status.st_size;
        *bytes = *size > 0 ? mmap(NULL, *size, PROT_READ, MAP_PRIVATE, file, 0) : NULL;
        ok = *bytes != MAP_FAILED || FAIL(error, "%s", strerror(errno));
    }
    if (file >= 0) {
        close(file);
    }
    return ok || FAIL_AT(error, "cannot read %s", path);
}

void file_unmap(const uint8_t *bytes, size_t size)
{
    munmap((void *)bytes, size);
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
        ok = file_exists(folder) || mkdir(folder, S_IRWXU) == 0 || errno == EEXIST ||
             FAIL(error, "cannot make the folder %s: %s", folder, strerror(errno));
        *slash = '/';
    }
    free(folder);
    return ok;
}

bool file_append_open(AppendFile *file, const char *path)
{
    struct stat status;
    const bool is_new =
        stat(path, &status) != 0 || !(S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode));
    const int flags = O_WRONLY | O_CLOEXEC | O_NONBLOCK | (is_new ? O_CREAT | O_EXCL : 0);
    *file = (AppendFile){.descriptor = open(path, flags, DEFFILEMODE), .is_new = is_new};
    return file->descriptor >= 0;
}

bool file_append(AppendFile *file, const uint8_t *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(file->descriptor, bytes + done, size - done);
        if (written > 0) {
            done += (size_t)written;
        } else if (errno != EAGAIN && errno != EINTR) {
            return false;
        } else if (poll(&(struct pollfd){file->descriptor, POLLOUT, 0}, 1, PIPE_TIMEOUT_MS) == 0) {
            errno = ETIMEDOUT;
            return false;
        }
    }
    file->size += (int64_t)size;
    return true;
}

bool file_append_undo(const AppendFile *file)
{
    return !file->is_new || ftruncate(file->descriptor, file->size) == 0;
}

void file_append_close(const AppendFile *file)
{
    close(file->descriptor);
}

bool file_is_same(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}
