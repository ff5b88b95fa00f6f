/* The servers' keys on disk. */
#include "os/file.h"
#include "profile/known_keys.h"
#include "support/programs.h"

static const Fingerprint first = {"AAAAAAAAAAAAAAAAAAAAAAAAAAAAAA-_"};
static const Fingerprint second = {"BBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBB"};

static Error error;

static UserFile make_file(const char *contents)
{
    UserFile file;
    snprintf(file.path, sizeof file.path, "%s", scratch_file("keys.ini", contents).text);
    return file;
}

static void assert_key(const UserFile *file, const char *address, const char *wanted)
{
    Fingerprint key;
    CHECK(known_keys_find(file, address, &key, &error), "%s", error.text);
    assert_string_equal(key.text, wanted);
}

TEST(the_stored_sample_still_loads)
{
    const UserFile file = {FORMATS_FOLDER "/known-keys_1.ini"};
    assert_key(&file, "hill.example:24700", first.text);
    assert_key(&file, "[2001:db8::7]:24701", second.text);
    assert_key(&file, "hill.example:24701", "");
}

TEST(a_key_is_replaced_or_forgotten_and_the_others_stay)
{
    const UserFile file = make_file("");
    assert_true(known_keys_store(&file, "[::1]:1", first, &error));
    assert_true(known_keys_store(&file, "hill:1", first, &error));
    assert_true(known_keys_store(&file, "hill:1", second, &error));
    assert_key(&file, "hill:1", second.text);
    assert_true(known_keys_store(&file, "hill:1", (Fingerprint){""}, &error));
    assert_key(&file, "hill:1", "");
    assert_key(&file, "[::1]:1", first.text);
}

TEST(a_damaged_line_is_named_and_costs_no_other_key)
{
    const UserFile file =
        make_file("[known\nserver = \"muster://dale:1#cut\"\n"
                  "server = \"muster://hill:1#BBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBB\"");
    Fingerprint key;
    assert_false(known_keys_find(&file, "hill:1", &key, &error));
    assert_contains(error.text, "keys.ini:1");
    assert_string_equal(key.text, second.text);
    assert_false(known_keys_store(&file, "dale:1", first, &error));
    assert_true(file_exists(scratch_path("keys.ini.damaged").text));
    assert_key(&file, "hill:1", second.text);
    assert_key(&file, "dale:1", first.text);
}

TEST(a_full_file_forgets_its_oldest_key)
{
    const UserFile file = make_file("[known]\n");
    FILE *out = fopen(file.path, "ae");
    for (int port = 1; port <= KNOWN_KEYS_KEPT; port++) {
        fprintf(out, "server = \"muster://hill:%d#%s\"\n", port, first.text);
    }
    fclose(out);
    assert_true(known_keys_store(&file, "dale:1", second, &error));
    assert_key(&file, "hill:1", "");
    assert_key(&file, "hill:2", first.text);
    assert_key(&file, "dale:1", second.text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_stored_sample_still_loads),
        cmocka_unit_test(a_key_is_replaced_or_forgotten_and_the_others_stay),
        cmocka_unit_test(a_damaged_line_is_named_and_costs_no_other_key),
        cmocka_unit_test(a_full_file_forgets_its_oldest_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
