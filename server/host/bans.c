#include "host/bans.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/ini_file.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "base/text_encoding.h"
#include "base/utf8.h"
#include "os/file.h"

typedef struct Edit {
    const BanRange *remove;
    const Ban *add;
} Edit;

void bans_free(Bans *bans)
{
    free(bans->path);
    free(bans->items);
    *bans = (Bans){0};
}

static bool is_same(BanRange a, BanRange b)
{
    return address_same_ip(a.prefix, b.prefix) && a.bits == b.bits;
}

/* The bits of an Address that come before those that a user counts. */
static int hidden_bits(Address address)
{
    return address_is_ipv4(address) ? ADDRESS_BITS - ADDRESS_IPV4_BITS : 0;
}

BanRange bans_range_of(Address address)
{
    const int bits = address_subscriber_bits(address);
    return (BanRange){address_prefix(address, bits), bits};
}

bool bans_parse_range(const char *text, BanRange *range, Error *error)
{
    char copy[sizeof(AddressText)];
    char *bits_text = copy;
    Address address = {0};
    int64_t bits = 0;
    if (snprintf(copy, sizeof copy, "%s", text) >= (int)sizeof copy ||
        !address_parse_ip(text_trim(strsep(&bits_text, "/")), &address) ||
        (bits_text &&
         !number_parse_int(bits_text, 0, ADDRESS_BITS - hidden_bits(address), &bits, error))) {
        return FAIL(
            error, "'%.60s' is not an address or a range, such as 192.0.2.7 or 192.0.2.0/24", text);
    }
    range->bits = bits_text ? hidden_bits(address) + (int)bits : address_subscriber_bits(address);
    range->prefix = address_prefix(address, range->bits);
    return true;
}

AddressText bans_format_range(BanRange range)
{
    AddressText out = address_format_ip(range.prefix);
    const size_t length = strlen(out.text);
    if (!address_is_ipv4(range.prefix) || range.bits < ADDRESS_BITS) {
        snprintf(out.text + length, sizeof out.text - length, "/%d",
                 range.bits - hidden_bits(range.prefix));
    }
    return out;
}

static void append(Bans *bans, const Ban *ban)
{
    RESERVE(bans->items, bans->capacity, bans->count + 1);
    bans->items[bans->count++] = *ban;
}

static void print_ban(const Ban *ban, FILE *out)
{
    fprintf(out, "%s%s%s\n", bans_format_range(ban->range).text, *ban->note ? "  # " : "",
            ban->note);
}

/* Copies the line to `out`, unless the edit removes it. */
static bool read_line(Bans *bans, const char *line, Edit edit, FILE *out, Error *error)
{
    char *copy = memory_copy_text(line);
    char *note = copy;
    const char *address = ini_file_unquote(strsep(&note, "#;"));
    Ban ban = {0};
    utf8_copy_plain(ban.note, sizeof ban.note, note ? text_trim(note) : "");
    const bool is_ban = *address;
    const bool ok = !is_ban || bans_parse_range(address, &ban.range, error);
    free(copy);
    if (is_ban && edit.remove && is_same(ban.range, *edit.remove)) {
        return ok;
    }
    if (is_ban) {
        append(bans, &ban);
    }
    fprintf(out, "%s\n", line);
    return ok;
}

/* The file's text, or with no path, the list in the file's format. NULL on failure. */
static char *read_text(const Bans *bans, const char *path, Error *error)
{
    char *text = NULL;
    size_t size = 0;
    if (!path) {
        FILE *out = open_memstream(&text, &size);
        for (int i = 0; i < bans->count; i++) {
            print_ban(&bans->items[i], out);
        }
        fclose(out);
        return text;
    }
    if (access(path, F_OK) != 0 && (errno == ENOENT || errno == ENOTDIR)) {
        return memory_copy_text("# Muster bans: one address or range a line\n");
    }
    char *bytes = file_read(path, BANS_MAX_BYTES, &size, error);
    if (bytes && !(text = text_encoding_decode(bytes, size, error))) {
        error_prepend(error, "%s:1", path);
    }
    free(bytes);
    return text;
}

static bool save(const char *path, const char *text, size_t size, Error *error)
{
    if (size > BANS_MAX_BYTES) {
        return FAIL(error, "%s would be over the size limit of %d KiB", path,
                    BANS_MAX_BYTES / 1024);
    }
    return file_make_folders_for(path, error) && file_replace(path, text, size, error);
}

static bool rewrite(Bans *bans, const char *path, Edit edit, Error *error)
{
    char *text = read_text(bans, path, error);
    Bans fresh = {.path = path ? memory_copy_text(path) : NULL};
    char *edited = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&edited, &size);
    bool ok = text != NULL;
    char *rest = text;
    for (int number = 1; ok && rest && *rest; number++) {
        ok = read_line(&fresh, strsep(&rest, "\n"), edit, out, error) ||
             FAIL_AT(error, "%s:%d", path ? path : "bans", number);
    }
    if (edit.add) {
        append(&fresh, edit.add);
        print_ban(edit.add, out);
    }
    fclose(out);
    ok = ok && (!path || !edit.remove || save(path, edited, size, error));
    free(edited);
    free(text);
    bans_free(ok ? bans : &fresh);
    if (ok) {
        *bans = fresh;
    }
    return ok;
}

bool bans_load(Bans *bans, const char *path, Error *error)
{
    return rewrite(bans, path, (Edit){0}, error);
}

bool bans_add(Bans *bans, BanRange range, const char *note, Error *error)
{
    Ban ban = {.range = range};
    utf8_copy_plain(ban.note, sizeof ban.note, note);
    return rewrite(bans, bans->path, (Edit){&range, &ban}, error);
}

bool bans_remove(Bans *bans, BanRange range, Error *error)
{
    for (int i = 0; i < bans->count; i++) {
        if (is_same(bans->items[i].range, range)) {
            return rewrite(bans, bans->path, (Edit){.remove = &range}, error);
        }
    }
    return FAIL(error, "%s is not in the list of bans", bans_format_range(range).text);
}

bool bans_cover(const Bans *bans, Address address)
{
    for (int i = 0; bans && i < bans->count; i++) {
        const BanRange range = bans->items[i].range;
        if (address_is_ipv4(address) == address_is_ipv4(range.prefix) &&
            address_same_ip(address_prefix(address, range.bits), range.prefix)) {
            return true;
        }
    }
    return false;
}
