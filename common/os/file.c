#include "os/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "base/memory.h"
#include "os/clock.h"
#include "os/signals.h"

enum { POLL_MS = 100, MAX_LINKS = 40 };

static const Seconds pipe_timeout = 5;
static const char not_ordinary[] = "it is not an ordinary file";

static bool refuses_pipes;

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool file_is_regular(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool file_is_pipe(const char *path)
{
    struct stat status;
    return path && stat(path, &status) == 0 && S_ISFIFO(status.st_mode);
}

void file_refuse_pipes(void)
{
    refuses_pipes = true;
}

/* Reads to the end, or `max` bytes. A pipe with no writer yet reads as ended, so poll first. */
static bool read_up_to(int file, char *bytes, size_t max, size_t *size, Error *error)
{
    for (*size = 0; *size < max;) {
        if (poll(&(struct pollfd){file, POLLIN, 0}, 1, refuses_pipes ? 0 : POLL_MS) <= 0) {
            if (refuses_pipes || signals_stop_requested()) {
                return FAIL(error, "%s", refuses_pipes ? not_ordinary : "stopped by a signal");
            }
            continue;
        }
        const ssize_t count = read(file, bytes + *size, max - *size);
        if (count == 0) {
            break;
        }
        if (count < 0 && errno != EAGAIN && errno != EINTR) {
            return FAIL(error, "%s", strerror(errno));
        }
        *size += count > 0 ? (size_t)count : 0;
    }
    return true;
}

static char *read_open_file(int file, const char *path, size_t limit, size_t *size, Error *error)
{
    /* Pipes, and the files in /proc, report no size. */
    struct stat status;
    const bool fits = fstat(file, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0 &&
                      (size_t)status.st_size <= limit;
    const size_t max = fits ? (size_t)status.st_size : limit + 1;
    char *bytes = NEW(char, max + 1);
    bool ok = read_up_to(file, bytes, max, size, error) || FAIL_AT(error, "cannot read %s", path);
    if (ok && *size > limit) {
        ok = FAIL(error, "%s: the file is over the size limit of %zu KiB", path, limit / 1024);
    }
    if (!ok) {
        free(bytes);
        return NULL;
    }
    return bytes;
}

char *file_read(const char *path, size_t limit, size_t *size, Error *error)
{
    if (refuses_pipes && file_is_pipe(path)) {
        error_format(error, "cannot read %s: %s", path, not_ordinary);
        return NULL;
    }
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0) {
        error_format(error, "cannot read %s: %s", path, strerror(errno));
        return NULL;
    }
    char *bytes = read_open_file(file, path, limit, size, error);
    close(file);
    return bytes;
}

bool file_map(const char *path, const uint8_t **bytes, size_t *size, Error *error)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    bool ok = (file >= 0 && fstat(file, &status) == 0) || FAIL(error, "%s", strerror(errno));
    ok = ok && (S_ISREG(status.st_mode) || FAIL(error, "%s", not_ordinary));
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

/* A regular file, open and locked. */
typedef struct LockedFile {
    int descriptor;
    struct stat status;
    char path[PATH_MAX]; /* with its links resolved */
    bool is_new;
} LockedFile;

/* Creates the file if it is missing. On failure, see errno: EWOULDBLOCK if another has the lock. */
static bool lock_file(LockedFile *file, const char *path, Seconds timeout)
{
    for (const Seconds end = clock_now() + timeout;;) {
        file->is_new = !file_exists(path);
        file->descriptor =
            open(path, O_RDWR | O_CLOEXEC | (file->is_new ? O_CREAT : 0), DEFFILEMODE);
        if (file->descriptor < 0) {
            return false;
        }
        /* A file system with no locks gives another error, and is written without. */
        const bool is_ours =
            flock(file->descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
        /* The lock's last holder may have renamed another file over this one. */
        struct stat named;
        if (is_ours && fstat(file->descriptor, &file->status) == 0 && stat(path, &named) == 0 &&
            named.st_ino == file->status.st_ino) {
            if (!realpath(path, file->path)) {
                file->path[0] = '\0';
            }
            return true;
        }
        close(file->descriptor);
        if (clock_now() >= end) {
            errno = EWOULDBLOCK;
            return false;
        }
        clock_sleep(0.001);
    }
}

static void unlock_file(const LockedFile *file, bool is_written)
{
    if (!is_written && file->is_new && file->status.st_size == 0) {
        unlink(file->path);
    }
    close(file->descriptor);
}

static bool write_range(int file, const char *bytes, size_t from, size_t to)
{
    for (ssize_t count; from < to; from += (size_t)count) {
        if ((count = pwrite(file, bytes + from, to - from, (off_t)from)) <= 0) {
            return false;
        }
    }
    return true;
}

/* Without it, a power cut soon after a rename could leave an empty file. */
static bool sync_file(int file)
{
    return fsync(file) == 0 || errno == EINVAL;
}

/* The file grows first, so that a full disk is met before any old byte has changed. */
static bool write_in_place(const LockedFile *file, const char *bytes, size_t size)
{
    const size_t old_size = (size_t)file->status.st_size;
    if (!write_range(file->descriptor, bytes, old_size, size)) {
        const int cause = errno;
        if (ftruncate(file->descriptor, (off_t)old_size) == 0) {
            errno = cause;
        }
        return false;
    }
    return write_range(file->descriptor, bytes, 0, size < old_size ? size : old_size) &&
           ftruncate(file->descriptor, (off_t)size) == 0 && sync_file(file->descriptor);
}

/* A sandbox may forbid fchown, so it is called only when needed. */
static bool take_owner(int file, const struct stat *old)
{
    struct stat status;
    return (fstat(file, &status) == 0 && status.st_uid == old->st_uid &&
            status.st_gid == old->st_gid) ||
           fchown(file, old->st_uid, old->st_gid) == 0;
}

/* On failure, see errno. */
static bool write_locked(const LockedFile *file, const char *bytes, size_t size)
{
    const struct stat *old = &file->status;
    if (old->st_nlink != 1 || !*file->path ||
        fgetxattr(file->descriptor, "system.posix_acl_access", NULL, 0) > 0) {
        return write_in_place(file, bytes, size);
    }
    char temporary[PATH_MAX + 16];
    snprintf(temporary, sizeof temporary, "%s.tmp-XXXXXX", file->path);
    const int copy = mkostemp(temporary, O_CLOEXEC);
    if (copy < 0) {
        return write_in_place(file, bytes, size);
    }
    const bool is_written = write_range(copy, bytes, 0, size) && sync_file(copy);
    const int cause = errno;
    const bool is_renamed = is_written && take_owner(copy, old) &&
                            fchmod(copy, old->st_mode & ALLPERMS) == 0 &&
                            rename(temporary, file->path) == 0;
    close(copy);
    if (!is_renamed) {
        unlink(temporary);
    }
    errno = cause;
    return is_renamed || (is_written && write_in_place(file, bytes, size));
}

static bool fail_to_write(const char *path, Error *error)
{
    return FAIL(error, "cannot write %s: %s", path,
                errno == EWOULDBLOCK ? "another process has locked it" : strerror(errno));
}

static bool write_to_device(const char *path, const void *bytes, size_t size)
{
    AppendFile file;
    if (!file_append_open(&file, path)) {
        return false;
    }
    const bool ok = file_append(&file, bytes, size);
    file_append_close(&file);
    return ok;
}

bool file_replace(const char *path, const void *bytes, size_t size, Error *error)
{
    struct stat status;
    if (stat(path, &status) == 0 && (S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode))) {
        return write_to_device(path, bytes, size) || fail_to_write(path, error);
    }
    LockedFile file;
    if (!lock_file(&file, path, FILE_LOCK_TIMEOUT)) {
        return fail_to_write(path, error);
    }
    const bool ok = write_locked(&file, bytes, size) || fail_to_write(path, error);
    unlock_file(&file, ok);
    return ok;
}

FileUpdateResult file_update(const FileUpdate *update, Error *error)
{
    const char *path = update->path;
    if (file_exists(path) && !file_is_regular(path)) {
        error_format(error, "cannot write %s: %s", path, not_ordinary);
        return FILE_FAILED;
    }
    LockedFile file;
    if (!file_make_folders_for(path, error)) {
        return FILE_FAILED;
    }
    if (!lock_file(&file, path, update->lock_timeout)) {
        const bool is_locked = errno == EWOULDBLOCK;
        fail_to_write(path, error);
        return is_locked ? FILE_LOCKED : FILE_FAILED;
    }
    size_t old_size = 0;
    size_t size = 0;
    char *bytes = NULL;
    char *old = read_open_file(file.descriptor, path, update->limit, &old_size, error);
    FILE *out = open_memstream(&bytes, &size);
    bool ok = old && update->edit(update->context, old, old_size, out, error);
    fclose(out);
    ok = ok && (size <= update->limit || FAIL(error, "%s would be over the size limit of %zu KiB",
                                              path, update->limit / 1024));
    ok = ok && (write_locked(&file, bytes, size) || fail_to_write(path, error));
    unlock_file(&file, ok);
    free(bytes);
    free(old);
    return ok ? FILE_UPDATED : FILE_FAILED;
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
    Seconds progress_at = clock_now();
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(file->descriptor, bytes + done, size - done);
        if (written > 0) {
            done += (size_t)written;
            progress_at = clock_now();
        } else if (errno != EAGAIN && errno != EINTR) {
            return false;
        } else if (signals_stop_is_overdue() || clock_now() - progress_at > pipe_timeout) {
            errno = ETIMEDOUT;
            return false;
        } else {
            poll(&(struct pollfd){file->descriptor, POLLOUT, 0}, 1, POLL_MS);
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

/* The folder and the name that a missing file would be made with, after any links. */
static bool find_place(const char *path, struct stat *folder, char name[PATH_MAX])
{
    char place[2 * PATH_MAX];
    snprintf(place, PATH_MAX, "%s%s", *path == '/' ? "" : "./", path);
    for (int links = 0; links < MAX_LINKS && strlen(place) < PATH_MAX; links++) {
        char *last = strrchr(place, '/') + 1;
        const ssize_t length = readlink(place, name, PATH_MAX - 1);
        if (length < 0) {
            memcpy(name, last, strlen(last) + 1);
            *last = '\0';
            return *name && stat(place, folder) == 0;
        }
        name[length] = '\0';
        memcpy(*name == '/' ? place : last, name, (size_t)length + 1);
    }
    return false;
}

bool file_is_same(const char *a, const char *b)
{
    if (!a || !b) {
        return false;
    }
    struct stat first;
    struct stat second;
    char names[2][PATH_MAX];
    const bool is_alike = stat(a, &first) == 0
                              ? S_ISREG(first.st_mode) && stat(b, &second) == 0
                              : find_place(a, &first, names[0]) &&
                                    find_place(b, &second, names[1]) && !strcmp(names[0], names[1]);
    if (is_alike) {
        return first.st_dev == second.st_dev && first.st_ino == second.st_ino;
    }
    /* Their folders may not have been made yet. */
    return !strcmp(a, b) && !file_exists(a);
}
