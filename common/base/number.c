#include "base/number.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"

#define DIGITS "0123456789"
#define OPENING "([{"
#define CLOSING ")]}"

/* A trimmed copy with typographic minus signs and spaces in their ASCII forms. */
static char *plain_copy(const char *text)
{
    char *copy = NEW(char, strlen(text) + 1);
    char *out = copy;
    while (*text) {
        const char *start = text;
        uint32_t code = utf8_next(&text);
        if (code == 0x2212 || (code >= 0x2010 && code <= 0x2014)) {
            *out++ = '-';
        } else if (code == '\t' || code == 0xA0 || code == 0x2009 || code == 0x202F) {
            *out++ = ' ';
        } else {
            memcpy(out, start, (size_t)(text - start));
            out += text - start;
        }
    }
    const char *trimmed = text_trim(copy);
    memmove(copy, trimmed, strlen(trimmed) + 1);
    return copy;
}

/* "1,500" is one and a half in Paris, and fifteen hundred in London. */
static bool looks_like_thousands(const char *word)
{
    word += *word == '-' || *word == '+';
    size_t digits = strspn(word, DIGITS);
    return digits >= 1 && digits <= 3 && word[0] != '0' && word[digits] == ',' &&
           strspn(word + digits + 1, DIGITS) == 3;
}

static bool parse_word(char *word, double low, double high, double *value, Error *error)
{
    if (looks_like_thousands(word)) {
        return FAIL(error,
                    "the comma in '%.40s' could be read two ways, as a decimal mark or as a "
                    "thousands separator; use a decimal point, or leave the comma out",
                    word);
    }
    char *comma = strchr(word, ',');
    if (comma) {
        *comma = '.';
    }
    char *end = word;
    /* strtod would also take hexadecimal, "nan" and "inf". No program here leaves the C locale. */
    if (word[strspn(word, DIGITS "+-.eE")] == '\0') {
        *value = strtod(word, &end);
    }
    if (comma) {
        *comma = ',';
    }
    if (end == word || *end) {
        return FAIL(error, "'%.40s' is not a number", word);
    }
    if (!(*value >= low && *value <= high)) {
        return FAIL(error, "%.40s is out of range: it must be from %.10g to %.10g", word, low,
                    high);
    }
    return true;
}

bool number_parse(const char *text, double low, double high, double *value, Error *error)
{
    char *word = plain_copy(text);
    bool ok = parse_word(word, low, high, value, error);
    free(word);
    return ok;
}

static bool parse_int_word(char *word, int64_t low, int64_t high, int64_t *value, Error *error)
{
    char *end = NULL;
    errno = 0;
    *value = strtoll(word, &end, 10);
    bool in_range = errno == 0;
    if (end == word || *end) {
        /* A spreadsheet writes 60.0 or 1e6. But "1.000" may mean a thousand. */
        double number = 0;
        const char *point = strchr(word, '.');
        if (!parse_word(word, -INFINITY, INFINITY, &number, error)) {
            return false;
        }
        if (number != floor(number) || (point && strspn(point + 1, DIGITS) == 3)) {
            return FAIL(error, "'%.40s' is not a whole number; write digits only", word);
        }
        in_range = fabs(number) <= 0x1p53;
        *value = in_range ? (int64_t)number : 0;
    }
    if (!in_range || *value < low || *value > high) {
        return FAIL(error, "%.40s is out of range: it must be from %" PRId64 " to %" PRId64, word,
                    low, high);
    }
    return true;
}

bool number_parse_int(const char *text, int64_t low, int64_t high, int64_t *value, Error *error)
{
    char *word = plain_copy(text);
    bool ok = parse_int_word(word, low, high, value, error);
    free(word);
    return ok;
}

static bool is_one_of(char c, const char *set)
{
    return c && strchr(set, c);
}

static bool starts_unit(const char *at)
{
    const bool is_exponent = is_one_of(at[0], "eE") && is_one_of(at[1], DIGITS "+-");
    return !is_exponent &&
           (isalpha((unsigned char)*at) || (unsigned char)*at >= 0x80 || is_one_of(*at, "/%"));
}

/* A unit runs up to the next number or mark. It may hold spaces, and the 2 of "m/s2". */
static size_t unit_length(const char *unit)
{
    size_t length = 1;
    while (unit[length] && (!is_one_of(unit[length], DIGITS "+-.,\n" OPENING CLOSING) ||
                            (unit[length] == '2' && is_one_of(unit[length - 1], "s^")))) {
        length++;
    }
    while (unit[length - 1] == ' ') {
        length--;
    }
    return length;
}

char *number_strip_units(const char *text, const char *const *units, Error *error)
{
    char *copy = plain_copy(text);
    bool follows_number = false;
    for (char *at = copy; *at; at++) {
        if (follows_number && starts_unit(at)) {
            const size_t length = unit_length(at);
            char unit[41];
            snprintf(unit, sizeof unit, "%.*s", (int)length, at);
            if (text_find(units, unit) < 0) {
                error_format(error, "'%.40s' is not a number in %s: '%s' is the wrong unit", text,
                             units[0], unit);
                free(copy);
                return NULL;
            }
            memset(at, ' ', length);
            follows_number = false;
        } else if (*at != ' ') {
            follows_number = is_one_of(*at, DIGITS "." CLOSING);
        }
    }
    return copy;
}

/* Seconds in that unit, or 0 if it is not one of time. */
static int time_unit(const char *unit)
{
    static const char *const names[][6] = {{"s", "sec", "secs", "second", "seconds"},
                                           {"m", "min", "mins", "minute", "minutes"},
                                           {"h", "hr", "hrs", "hour", "hours"}};
    for (int i = 0, seconds = 1; i < COUNT_OF(names); i++, seconds *= 60) {
        if (text_find(names[i], unit) >= 0) {
            return seconds;
        }
    }
    return 0;
}

/* Adds up the parts of "1 h 30 min", whose units must fall. A last number with none is seconds. */
static bool add_time_parts(const char *text, double *seconds, Error *error)
{
    char word[41];
    char unit[41];
    int length = 0;
    for (int above = INT_MAX; *text; text += strspn(text, " ")) {
        const double least = above == INT_MAX ? -INFINITY : 0;
        double value = 0;
        if (sscanf(text, "%40[-0-9+.,eE] %n", word, &length) != 1) {
            return FAIL(error, "write seconds, or a time such as 2:00 or 5 min");
        }
        text += length;
        const bool has_unit = sscanf(text, "%40[^-0-9 ]%n", unit, &length) == 1;
        const int scale = has_unit ? time_unit(unit) : 1;
        text += has_unit ? length : 0;
        if (!parse_word(word, least, INFINITY, &value, error)) {
            return false;
        }
        if (scale == 0) {
            return FAIL(error, "'%s' is the wrong unit; write s, min or h", unit);
        }
        if (scale >= above || (!has_unit && above == 3600)) {
            return FAIL(error, "write seconds, or a time such as 2:00 or 1 h 30 min");
        }
        *seconds += value * scale;
        above = scale;
    }
    return true;
}

/* "2:00", "2:00 min" or "1:30:00". */
static bool add_clock_parts(const char *text, double *seconds, Error *error)
{
    const char *at = text;
    int parts = 0;
    for (bool has_more = true; has_more; parts++) {
        const size_t digits = strspn(at, DIGITS);
        has_more = at[digits] == ':';
        char word[41];
        const size_t length = has_more ? digits : strspn(at, DIGITS ".,");
        snprintf(word, sizeof word, "%.*s", (int)length, at);
        double value = 0;
        if (!parse_word(word, 0, INFINITY, &value, error) || parts == 3 ||
            (parts > 0 && (digits != 2 || value >= 60))) {
            return FAIL(error, "write minutes and seconds as 2:05, with seconds from 00 to 59");
        }
        *seconds = *seconds * 60 + value;
        at += length + has_more;
    }
    at += strspn(at, " ");
    return !*at || time_unit(at) == (parts == 2 ? 60 : 3600) ||
           FAIL(error, "2:00 is minutes and seconds, and 2:00:00 hours; leave the rest out");
}

bool number_parse_time(const char *text, double low, double high, double *seconds, Error *error)
{
    char *plain = plain_copy(text);
    *seconds = 0;
    const bool ok = (strchr(plain, ':') ? add_clock_parts : add_time_parts)(plain, seconds, error);
    free(plain);
    if (!ok) {
        return FAIL_AT(error, "'%.40s' is not a time", text);
    }
    return (*seconds >= low && *seconds <= high) ||
           FAIL(error, "%.40s is out of range: it must be from %.10g to %.10g", text, low, high);
}

/* With `decimal_commas`, a comma between two digits belongs to a number. */
static bool is_separator(const char *text, size_t at, bool decimal_commas)
{
    return text[at] == ',' && !(decimal_commas && at > 0 && isdigit((unsigned char)text[at - 1]) &&
                                isdigit((unsigned char)text[at + 1]));
}

static bool has_comma_between_digits(const char *text)
{
    for (size_t at = 0; text[at]; at++) {
        if (text[at] == ',' && !is_separator(text, at, true)) {
            return true;
        }
    }
    return false;
}

/* The number of points, if this reading of the commas gives "x y, x y" or "x, y, x, y"; else 0. */
static int count_points(const char *text, bool decimal_commas)
{
    int words = 0;
    int in_group = 0;
    int group_size = 0;
    bool in_word = false;
    for (size_t at = 0;; at++) {
        if (!text[at] || is_separator(text, at, decimal_commas)) {
            if (in_group < 1 || in_group > 2 || (group_size && in_group != group_size)) {
                return 0;
            }
            if (!text[at]) {
                return words % 2 == 0 ? words / 2 : 0;
            }
            group_size = in_group;
            in_group = 0;
            in_word = false;
        } else {
            bool starts = !in_word && text[at] != ' ';
            words += starts;
            in_group += starts;
            in_word = text[at] != ' ';
        }
    }
}

static bool read_points(char *text, bool decimal_commas, double low, double high, Vec2 *points,
                        Error *error)
{
    for (size_t at = 0; text[at]; at++) {
        if (is_separator(text, at, decimal_commas)) {
            text[at] = ' ';
        }
    }
    char *rest = NULL;
    int index = 0;
    for (char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        double value = 0;
        if (!parse_word(word, low, high, &value, error)) {
            return false;
        }
        *(index % 2 ? &points[index / 2].y : &points[index / 2].x) = (float)value;
        index++;
    }
    return true;
}

typedef enum Reading { READ_PAIR, READ_LIST, READ_PART_OF_LIST } Reading;

/* Commas are read as decimal marks or as separators, whichever gives x y pairs. If both do, as
 * in "0,0, 8,0, 8,8, 0,8", the text is refused. */
static Vec2 *parse_points(const char *typed, Reading reading, double low, double high, int *count,
                          Error *error)
{
    const bool just_one = reading == READ_PAIR;
    char *text = plain_copy(typed);
    const int with_marks = count_points(text, true);
    const int with_separators = count_points(text, false);
    const bool decimal_commas =
        just_one ? with_marks == 1
                 : with_marks > (reading == READ_LIST ? 1 : 0) || !with_separators;
    *count = decimal_commas ? with_marks : with_separators;

    Vec2 *points = NEW(Vec2, *count);
    bool ok = just_one ? *count == 1 : *count > 0 && with_separators <= *count;
    if (ok) {
        ok = read_points(text, decimal_commas, low, high, points, error);
    } else {
        error_format(error, "'%.40s' is not %s%s", text,
                     just_one ? "two numbers, such as '10 20'"
                              : "a list of points, such as '0 0, 10 0, 5 8'",
                     has_comma_between_digits(text)
                         ? "; a comma could be read two ways, as a decimal mark or "
                           "as a separator, so put a space after each separator"
                         : "");
    }
    free(text);
    if (!ok) {
        free(points);
        return NULL;
    }
    return points;
}

/* The number of pairs of brackets, or -1 if they do not pair up. */
static int count_brackets(const char *text, Error *error)
{
    int pairs = 0;
    int depth = 0;
    for (const char *at = text; *at && depth >= 0; at++) {
        pairs += is_one_of(*at, OPENING);
        depth += is_one_of(*at, OPENING) - is_one_of(*at, CLOSING);
    }
    if (depth != 0) {
        error_format(error, "the brackets in '%.40s' do not pair up", text);
        return -1;
    }
    return pairs;
}

static void blank_out(char *text, const char *marks)
{
    while ((text = strpbrk(text, marks))) {
        *text = ' ';
    }
}

bool number_parse_pair(const char *text, double low, double high, Vec2 *pair, Error *error)
{
    if (count_brackets(text, error) < 0) {
        return false;
    }
    char *bare = memory_copy_text(text);
    blank_out(bare, OPENING CLOSING "\n");
    int count = 0;
    Vec2 *points = parse_points(bare, READ_PAIR, low, high, &count, error);
    free(bare);
    if (!points) {
        return false;
    }
    *pair = points[0];
    free(points);
    return true;
}

static char *trim_commas(char *text)
{
    for (size_t length = strlen(text); length > 0 && is_one_of(text[length - 1], ", ");) {
        text[--length] = '\0';
    }
    return text + strspn(text, ", ");
}

/* Brackets, or else line breaks, cut the list into parts that each hold whole points. */
Vec2 *number_parse_points(const char *text, double low, double high, int *count, Error *error)
{
    const int brackets = count_brackets(text, error);
    if (brackets < 0) {
        return NULL;
    }
    char *copy = plain_copy(text);
    blank_out(copy, brackets > 1 ? "\n" : "");
    const Reading reading = brackets > 1 || strchr(copy, '\n') ? READ_PART_OF_LIST : READ_LIST;
    Vec2 *all = NEW(Vec2, strlen(copy) / 3 + 1);
    *count = 0;
    bool ok = true;
    for (char *rest = copy; ok && rest;) {
        const char *part = trim_commas(strsep(&rest, OPENING CLOSING "\n"));
        if (*part || (!rest && *count == 0)) {
            int added = 0;
            Vec2 *points = parse_points(part, reading, low, high, &added, error);
            ok = points != NULL;
            for (int i = 0; ok && i < added; i++) {
                all[(*count)++] = points[i];
            }
            free(points);
        }
    }
    free(copy);
    if (!ok) {
        free(all);
        return NULL;
    }
    return all;
}

NumberText number_format(float value)
{
    NumberText out;
    for (int digits = 6; digits <= 9; digits++) {
        snprintf(out.text, sizeof out.text, "%.*g", digits, (double)value);
        if ((float)strtod(out.text, NULL) == value) {
            break;
        }
    }
    return out;
}
