#include "profile/known_keys.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/vec2.h"
#include "net/invite.h"

typedef struct KnownKey {
    char address[INVITE_TEXT_SIZE];
    Fingerprint key;
} KnownKey;

/* The file, split into one server's entry and the rest. */
typedef struct KnownKeys {
    const char *address;
    Fingerprint stored, wanted;
    KnownKey *others;
    int count, capacity;
} KnownKeys;

UserFile known_keys_file(void)
{
    return user_file_find(XDG_DATA, "known-keys.ini");
}

/* Each line stands alone, so that damage to one cannot give its key to another address. */
static bool read_line(void *context, const IniLine *line, Error *error)
{
    KnownKeys *keys = context;
    Invite invite;
    if (!line->key || !text_is_key(line->key, "server")) {
        return true;
    }
    if (!invite_parse(line->value, 0, &invite, error)) {
        return false;
    }
    if (invite.port == 0 || !fingerprint_is_set(&invite.key)) {
        return FAIL(error, "expected muster://HOST:PORT#FINGERPRINT");
    }
    const InviteText address = invite_format_address(&invite);
    if (text_equal(address.text, keys->address)) {
        keys->stored = invite.key;
        return true;
    }
    RESERVE(keys->others, keys->capacity, keys->count + 1);
    KnownKey *other = &keys->others[keys->count++];
    memcpy(other->address, address.text, sizeof other->address);
    other->key = invite.key;
    return true;
}

static void print_entry(FILE *file, const char *address, const Fingerprint *key)
{
    char invite[2 * INVITE_TEXT_SIZE];
    snprintf(invite, sizeof invite, "muster://%s#%s", address, key->text);
    user_file_print_text(file, "server", invite);
}

static void print(FILE *file, const void *context)
{
    const KnownKeys *keys = context;
    const bool is_added = fingerprint_is_set(&keys->wanted);
    fputs("; The keys of the servers that Muster has joined. Delete a line to forget one.\n"
          "[known]\n",
          file);
    for (int i = max_int(keys->count + is_added - KNOWN_KEYS_KEPT, 0); i < keys->count; i++) {
        print_entry(file, keys->others[i].address, &keys->others[i].key);
    }
    if (is_added) {
        print_entry(file, keys->address, &keys->wanted);
    }
}

bool known_keys_find(const UserFile *file, const char *address, Fingerprint *key, Error *error)
{
    KnownKeys keys = {.address = address};
    const bool ok = user_file_read(file, read_line, &keys, error);
    *key = keys.stored;
    free(keys.others);
    return ok;
}

bool known_keys_store(const UserFile *file, const char *address, Fingerprint key, Error *error)
{
    Fingerprint stored;
    if (known_keys_find(file, address, &stored, error) && fingerprint_equal(&stored, &key)) {
        return true;
    }
    KnownKeys keys = {.address = address, .wanted = key};
    const bool ok = user_file_update(file, read_line, print, &keys, error);
    free(keys.others);
    return ok;
}
