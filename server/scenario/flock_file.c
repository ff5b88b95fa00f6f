#include "scenario/flock_file.h"

#include <inttypes.h>
#include <limits.h>

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "base/text_encoding.h"
#include "os/file.h"

enum { MAX_BYTES = 1 << 29, MAX_CELLS = 256, MAX_SPEED = 1000 };

typedef enum Column { X, Y, VX, VY, TRIBE, KIND, TICK, COLUMNS } Column;
static const char *const column_names[] = {"x", "y", "vx", "vy", "tribe", "kind", "tick", NULL};

typedef struct Reader {
    char *rest; /* of the text */
    int line, next_line;
    char separator;
    char *cells[MAX_CELLS];
    int cell_count;       /* up to the last that is not blank */
    int width;            /* of the header; 0 until it is found */
    int columns[COLUMNS]; /* the cell of each, or -1 */
    Map field;
    ScenarioObject *flock;
    int capacity;
    bool picks_tick;
} Reader;

static char commonest_separator(const char *line)
{
    int counts[UCHAR_MAX + 1] = {0};
    unsigned char best = ',';
    for (; *line && *line != '\n'; line++) {
        const unsigned char c = (unsigned char)*line;
        best = strchr(",;\t|", c) && ++counts[c] > counts[best] ? c : best;
    }
    return (char)best;
}

/* Cuts the next row into cells, in place. Between quotes, separators and line ends are text. */
static bool split_row(Reader *csv, Error *error)
{
    csv->line = csv->next_line++;
    csv->cell_count = 0;
    bool is_quoted = false;
    char end = csv->separator;
    for (int i = 0; end == csv->separator; i++) {
        char *cell = csv->rest;
        char *out = cell;
        const bool has_quotes = cell[strspn(cell, " ")] == '"';
        for (; (end = *csv->rest) && (is_quoted || (end != csv->separator && end != '\n'));
             csv->rest++) {
            if (has_quotes && end == '"') {
                is_quoted = !is_quoted;
            } else {
                *out++ = end;
                csv->next_line += end == '\n';
            }
        }
        csv->rest += end != '\0';
        *out = '\0';
        if (i < MAX_CELLS) {
            csv->cells[i] = text_trim(cell);
            csv->cell_count = *csv->cells[i] ? i + 1 : csv->cell_count;
        }
    }
    return !is_quoted || FAIL(error, "a quotation mark is never closed");
}

/* A row that does not name x and y is a title. "# X (m)" names x. */
static bool read_header(Reader *csv, Error *error)
{
    memset(csv->columns, -1, sizeof csv->columns);
    const char *repeated = NULL;
    for (int i = 0; i < csv->cell_count; i++) {
        char *name = csv->cells[i] + strspn(csv->cells[i], "# ");
        name[strcspn(name, "([")] = '\0';
        const int column = text_find(column_names, text_trim(name));
        if (column >= 0) {
            repeated = csv->columns[column] >= 0 ? column_names[column] : repeated;
            csv->columns[column] = i;
        }
    }
    if (csv->columns[X] < 0 || csv->columns[Y] < 0) {
        return true;
    }
    csv->width = csv->cell_count;
    return (!repeated || FAIL(error, "two columns are called %s", repeated)) &&
           ((csv->columns[VX] < 0) == (csv->columns[VY] < 0) ||
            FAIL(error, "a velocity needs both vx and vy")) &&
           (!csv->picks_tick || csv->columns[TICK] >= 0 ||
            FAIL(error, "there is no tick column to choose from"));
}

static const char *cell_of(const Reader *csv, Column column)
{
    const int cell = csv->columns[column];
    return cell >= 0 && cell < csv->cell_count ? csv->cells[cell] : "";
}

/* Leaves the value alone if the file has no such column. */
static bool read_number(const Reader *csv, Column column, double limit, float *value, Error *error)
{
    if (csv->columns[column] < 0) {
        return true;
    }
    const char *text = cell_of(csv, column);
    char *comma = strchr(text, ',');
    if (comma && csv->separator == ';') {
        *comma = '.'; /* such a file has decimal commas, so 1,250 is not ambiguous */
    }
    double number = 0;
    const bool ok = number_parse(text, -limit, limit, &number, error);
    *value = (float)number;
    return ok || (*text ? FAIL_AT(error, "%s", column_names[column])
                        : FAIL(error, "%s has no value", column_names[column]));
}

static bool read_sheep(Reader *csv, Error *error)
{
    ScenarioObject *flock = csv->flock;
    const Vec2 half = map_field(&csv->field).high;
    SheepStart start = {.velocity = {NAN, NAN}, .tribe = flock->tribe};
    const char *tribe = cell_of(csv, TRIBE);
    if (!read_number(csv, X, MAP_MAX_SIZE, &start.position.x, error) ||
        !read_number(csv, Y, MAP_MAX_SIZE, &start.position.y, error) ||
        !read_number(csv, VX, MAX_SPEED, &start.velocity.x, error) ||
        !read_number(csv, VY, MAX_SPEED, &start.velocity.y, error)) {
        return false;
    }
    if (*tribe && !text_parse_choice(tribe_names, tribe, &start.tribe, error)) {
        return FAIL_AT(error, "tribe");
    }
    start.position = map_wrap(&csv->field, start.position);
    if (!box_contains(map_field(&csv->field), start.position)) {
        return FAIL(error,
                    "the sheep is outside the field, where x is within %g of 0 and y within %g",
                    (double)half.x, (double)half.y);
    }
    if (flock->count == MAP_MAX_SHEEP) {
        return FAIL(error, "over the limit of %d sheep", MAP_MAX_SHEEP);
    }
    const Box box = box_around(start.position, 0);
    const Box bounds = flock->count > 0 ? box_union(box, (Box){flock->from, flock->to}) : box;
    flock->from = bounds.low;
    flock->to = bounds.high;
    RESERVE(flock->starts, csv->capacity, flock->count + 1);
    flock->starts[flock->count++] = start;
    return true;
}

static bool read_row(Reader *csv, Error *error)
{
    static const char *const kinds[] = {"sheep", "excavator", NULL};
    int64_t *wanted = &csv->flock->tick;
    int64_t tick = -1;
    int kind = 0;
    if (csv->cell_count > csv->width) {
        return FAIL(error, "the row has %d cells, and the header %d", csv->cell_count, csv->width);
    }
    if (csv->columns[TICK] >= 0 &&
        !number_parse_int(cell_of(csv, TICK), 0, INT64_MAX, &tick, error)) {
        return FAIL_AT(error, "tick");
    }
    if (csv->columns[KIND] >= 0 && !text_parse_choice(kinds, cell_of(csv, KIND), &kind, error)) {
        return FAIL_AT(error, "kind");
    }
    *wanted = *wanted < 0 ? tick : *wanted;
    if (tick != *wanted) {
        return csv->picks_tick || FAIL(error,
                                       "the file has several ticks; choose one in the flock's "
                                       "section, as with tick = %" PRId64,
                                       tick);
    }
    return kind != 0 || read_sheep(csv, error);
}

static bool read_rows(Reader *csv, const char *path, Error *error)
{
    while (*csv->rest) {
        if (csv->width == 0) {
            csv->separator = commonest_separator(csv->rest);
        }
        if (!split_row(csv, error) ||
            (csv->cell_count > 0 && !(csv->width ? read_row : read_header)(csv, error))) {
            return FAIL_AT(error, "%s:%d", path, csv->line);
        }
    }
    if (csv->width == 0) {
        return FAIL(error, "%s:1: no row names the columns, as x,y,vx,vy would", path);
    }
    return csv->flock->count > 0 || FAIL(error, "%s:%d: the file ends with no sheep%s", path,
                                         csv->line, csv->picks_tick ? " at that tick" : "");
}

bool flock_file_read(ScenarioObject *flock, const Scenario *scenario, const char *beside,
                     Error *error)
{
    const char *slash = *flock->file == '/' ? NULL : strrchr(beside, '/');
    char path[PATH_MAX + sizeof flock->file];
    char absolute[PATH_MAX];
    snprintf(path, sizeof path, "%.*s%s", slash ? (int)(slash + 1 - beside) : 0, beside,
             flock->file);
    size_t size = 0;
    char *bytes = file_read(path, MAX_BYTES, &size, error);
    if (!bytes) {
        return false;
    }
    char *text = text_encoding_decode(bytes, size, error);
    free(bytes);
    Reader csv = {text, .next_line = 1, .flock = flock, .picks_tick = flock->tick >= 0,
                  .field = {scenario->size, .wraps = scenario->edges == EDGES_WRAP}};
    flock->count = 0;
    flock->layout = LAYOUT_BOX;
    const bool ok = text ? read_rows(&csv, path, error) : FAIL_AT(error, "%s", path);
    free(text);
    return ok && text_copy_checked(flock->file, sizeof flock->file,
                                   realpath(path, absolute) ? absolute : path, error);
}
