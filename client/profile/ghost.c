#include "profile/ghost.h"

#include <stdlib.h>
#include <string.h>

#include "os/file.h"

enum { MAX_VALUE = 999999999 };

/* The start of a ghost's line. */
typedef struct Key {
    char text[sizeof(BestTime)];
} Key;

typedef struct Edit {
    const Ghost *ghost;
    Key key;
    int dropped;
} Edit;

UserFile ghost_file(void)
{
    return user_file_find(XDG_DATA, "ghosts.txt");
}

static Key key_of(const BestTime *round)
{
    Key key;
    snprintf(key.text, sizeof key.text, "%d\t%s\t%s\t%d\t%d\t", GHOST_VERSION, round->scenario,
             round->changes, round->sheep, round->drivers);
    return key;
}

static char separator_after(int value)
{
    return value + 1 < POSE_VALUES ? ' ' : ',';
}

static bool has_key(const char *line, const Key *key)
{
    return !strncmp(line, key->text, strlen(key->text));
}

static const char *next_line(const char *line, const char *end)
{
    const char *newline = memchr(line, '\n', (size_t)(end - line));
    return newline ? newline + 1 : end;
}

static bool parse_poses(Ghost *ghost, const char *text, int sheep)
{
    const int *last = (const int[POSE_VALUES]){0};
    while (*text && !strchr("\r\n", *text) && ghost->count < GHOST_MAX_POSES) {
        int *pose = ghost->poses[ghost->count++];
        for (int i = 0; i < POSE_VALUES; i++) {
            char *end = NULL;
            const long value = strtol(text, &end, 10);
            const int least = i == POSE_TIME || i == POSE_HOME ? last[i] : -MAX_VALUE;
            if (end == text || value < least || value > MAX_VALUE || *end != separator_after(i)) {
                return false;
            }
            pose[i] = (int)value;
            text = end + 1;
        }
        last = pose;
    }
    return ghost->count > 0 && last[POSE_HOME] == sheep;
}

bool ghost_load(Ghost *ghost, const UserFile *file, const BestTime *round, Error *error)
{
    ghost->count = 0;
    if (!file_exists(file->path)) {
        return true;
    }
    size_t size = 0;
    char *text = file_read(file->path, INI_FILE_MAX_BYTES, &size, error);
    const Key key = key_of(round);
    const char *line = text;
    int number = 1;
    for (; text && line < text + size && !has_key(line, &key); number++) {
        line = next_line(line, text + size);
    }
    const bool ok =
        text &&
        (line == text + size || parse_poses(ghost, line + strlen(key.text), round->sheep) ||
         FAIL(error, "%s:%d: the ghost is damaged; your next win replaces it", file->path, number));
    ghost->count = ok ? ghost->count : 0;
    free(text);
    return ok;
}

/* The newest comes first. Other lines are copied unread, as a later release may have written them.
 */
static bool edit_file(void *context, const char *old, size_t size, FILE *out, Error *error)
{
    (void)error;
    Edit *edit = context;
    const Ghost *ghost = edit->ghost;
    long used = fprintf(out, "%s", edit->key.text);
    for (int i = 0; i < ghost->count * POSE_VALUES; i++) {
        used += fprintf(out, "%d%c", ghost->poses[i / POSE_VALUES][i % POSE_VALUES],
                        separator_after(i % POSE_VALUES));
    }
    used += fprintf(out, "\n");
    for (const char *line = old, *next = NULL; line < old + size; line = next) {
        next = next_line(line, old + size);
        if (!has_key(line, &edit->key)) {
            used += next - line;
            edit->dropped += used > GHOST_FILE_BYTES;
            fwrite(line, 1, edit->dropped > 0 ? 0 : (size_t)(next - line), out);
        }
    }
    return true;
}

bool ghost_save(const Ghost *ghost, const UserFile *file, const BestTime *round, Error *error)
{
    Edit edit = {ghost, .key = key_of(round)};
    const FileUpdate update = {file->path, INI_FILE_MAX_BYTES, FILE_LOCK_TIMEOUT, edit_file, &edit};
    return (file_update(&update, error) == FILE_UPDATED || FAIL_AT(error, "saving the ghost")) &&
           (edit.dropped == 0 ||
            FAIL(error,
                 "ghosts have %d KB, so this one replaced the oldest %d; best times are kept",
                 GHOST_FILE_BYTES >> 10, edit.dropped));
}
