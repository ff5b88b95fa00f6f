#include "base/ini_file.h"

#include <ini.h>
#include <string.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "base/text.h"

enum { LONGEST_HEADING = 200 };

static const char *const quotes[][2] = {
    {"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}, {"„", "“"}};

typedef struct Reader {
    char *rest; /* the text that inih has not had yet */
    IniLine line;
    IniVisitor *visit;
    void *context;
    Error *error;
    bool failed;
} Reader;

static bool starts_with(const char *text, const char *start)
{
    return !strncmp(text, start, strlen(start));
}

/* "Pen #2" holds no comment. */
static bool starts_comment(const char *text)
{
    return text[0] == ';' || (text[0] == '#' && (text[1] < '0' || text[1] > '9'));
}

static bool is_only_comment(const char *text)
{
    text += strspn(text, " \t");
    return !*text || starts_comment(text);
}

/* The first such mark that only a comment follows, or NULL. */
static char *find_closing(const char *text, const char *mark)
{
    char *end = strstr(text, mark);
    while (end && !is_only_comment(end + strlen(mark))) {
        end = strstr(end + 1, mark);
    }
    return end;
}

/* The inside of a quoted value, cut off in place; NULL if the value is not quoted. */
static char *inside_quotes(char *value)
{
    for (int i = 0; i < COUNT_OF(quotes); i++) {
        if (!starts_with(value, quotes[i][0])) {
            continue;
        }
        char *inside = value + strlen(quotes[i][0]);
        char *end = find_closing(inside, quotes[i][1]);
        if (end) {
            *end = '\0';
            return inside;
        }
    }
    return NULL;
}

char *ini_file_unquote(char *value)
{
    value = text_trim(value);
    char *inside = inside_quotes(value);
    return text_trim(inside ? inside : value);
}

/* At the very end it does no harm, as the real closing mark will follow it. */
static bool would_close_early(const char *value, const char *mark)
{
    const char *end = find_closing(value, mark);
    return end && end[1];
}

bool ini_file_can_hold(const char *value)
{
    return !would_close_early(value, "\"") || !would_close_early(value, "'");
}

const char *ini_file_quote_for(const char *value)
{
    bool needed = strpbrk(value, ";#") != NULL;
    for (int i = 0; i < COUNT_OF(quotes); i++) {
        needed |= starts_with(value, quotes[i][0]);
    }
    if (!needed) {
        return "";
    }
    return would_close_early(value, "\"") ? "'" : "\"";
}

/* inih would cut a comment out of a quoted value, so that is done here. */
static char *clean_value(char *value)
{
    char *inside = inside_quotes(value);
    if (inside) {
        return text_trim(inside);
    }
    for (char *at = value; *at; at++) {
        if ((at == value || at[-1] == ' ' || at[-1] == '\t') && starts_comment(at)) {
            *at = '\0';
            break;
        }
    }
    return text_trim(value);
}

/* inih is silent about an empty section, and cuts long names short, so headings are read here. */
static bool read_heading(Reader *reader, char *text)
{
    char *end = strchr(text, ']');
    if (!end || !is_only_comment(end + 1) || end - text > LONGEST_HEADING) {
        return FAIL(reader->error, "'%.60s' is not a section heading, such as [field]", text);
    }
    *end = '\0';
    reader->line = (IniLine){.number = reader->line.number, .section = text_trim(text + 1)};
    return reader->visit(reader->context, &reader->line, reader->error);
}

/* Text pasted from a web page has these where it seems to have spaces. */
static void replace_no_break_spaces(char *text)
{
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (starts_with(in, "\xC2\xA0")) {
            *out++ = ' ';
            in++;
        } else {
            *out++ = *in;
        }
    }
    *out = '\0';
}

static char *give_line(char *buffer, int size, void *stream)
{
    Reader *reader = stream;
    if (!reader->rest || reader->failed) {
        return NULL;
    }
    char *text = text_trim(strsep(&reader->rest, "\n"));
    reader->line.number++;
    if (text[0] == '[') {
        reader->failed = !read_heading(reader, text);
        text[0] = '\0';
    }
    snprintf(buffer, (size_t)size, "%s", text);
    return buffer;
}

static int take_key(void *user, const char *section, const char *key, const char *value)
{
    (void)section;
    Reader *reader = user;
    char *copy = memory_copy_text(value);
    IniLine line = {reader->line.number, reader->line.section, key, clean_value(copy)};
    bool ok = line.section ? reader->visit(reader->context, &line, reader->error)
                           : FAIL(reader->error, "'%.60s' comes before any [section]", key);
    free(copy);
    reader->failed = !ok;
    return ok;
}

bool ini_file_parse(const char *name, const void *bytes, size_t size, IniVisitor *visit,
                    void *context, Error *error)
{
    return ini_file_parse_under(NULL, name, bytes, size, visit, context, error);
}

bool ini_file_parse_under(const char *section, const char *name, const void *bytes, size_t size,
                          IniVisitor *visit, void *context, Error *error)
{
    char *text = encoding_decode(bytes, size, error);
    if (!text) {
        return FAIL_AT(error, "%s:1", name);
    }
    replace_no_break_spaces(text);

    ini_allow_multiline = false;
    ini_allow_inline_comments = false;
    ini_stop_on_first_error = true;
    ini_use_stack = false;
    ini_allow_realloc = false;
    ini_initial_alloc = ini_max_line = (int)strlen(text) + 3;
    Reader reader = {
        .rest = text, .line.section = section, .visit = visit, .context = context, .error = error};
    bool understood = ini_parse_stream(give_line, &reader, take_key, &reader) == 0;
    free(text);

    if (!understood && !reader.failed) {
        error_format(error, "expected 'key = value', a [section] or a ; comment");
    }
    return (understood && !reader.failed) || FAIL_AT(error, "%s:%d", name, reader.line.number);
}
