/* Banned addresses, kept in a text file: one address or range a line, and # before a note. */
#pragma once

#include "base/error.h"
#include "net/address.h"

enum { BANS_MAX_BYTES = 1 << 20, BAN_NOTE_SIZE = 128 };

/* The addresses that share the first `bits` bits of `host`. */
typedef struct BanRange {
    uint32_t host;
    int bits;
} BanRange;

typedef struct Ban {
    BanRange range;
    char note[BAN_NOTE_SIZE];
} Ban;

/* Zero it to start. With no path, bans last only as long as it does. */
typedef struct Bans {
    char *path;
    Ban *items;
    int count, capacity;
} Bans;

void bans_free(Bans *bans);

/* "192.0.2.7" or "192.0.2.0/24". No name is looked up. */
bool bans_parse_range(const char *text, BanRange *range, Error *error);
AddressText bans_format_range(BanRange range);

/* A missing file is an empty list. On failure the bans are as they were. `path` may be NULL. */
bool bans_load(Bans *bans, const char *path, Error *error);

/* Each changes the file as it now stands, so that edits by hand or by another server are kept. On
 * failure nothing has changed. */
bool bans_add(Bans *bans, BanRange range, const char *note, Error *error);
bool bans_remove(Bans *bans, BanRange range, Error *error);

bool bans_cover(const Bans *bans, Address address);
