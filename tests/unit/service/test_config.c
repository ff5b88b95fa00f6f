#include <unistd.h>

#include "os/file.h"
#include "service/config.h"
#include "support/programs.h"

#define NO_FLAGS ((const char *const[]){NULL})

static Config *try_load(const char *text, const char *const *flags, Error *error)
{
    static ScratchPath path; /* as argv does, it outlives the config */
    path = scratch_file("server.ini", text);
    const char *argv[16] = {"muster-server", "--config", path.text};
    int argc = 3;
    while (*flags) {
        argv[argc++] = *flags++;
    }
    return config_load(argc, (char **)argv, error);
}

static Config *load(const char *text, const char *const *flags)
{
    Error error;
    Config *config = try_load(text, flags, &error);
    CHECK(config, "%s", error.text);
    return config;
}

static void assert_password(const char *text, const char *const *flags, const char *password)
{
    Config *config = load(text, flags);
    assert_string_equal(config->host.password, password);
    config_destroy(config);
}

TEST(a_file_is_read_as_people_write_it)
{
    Config *config = load("\xEF\xBB\xBF; ours\r\n[ Server ]\r\n  Max Players = 4 ; cosy\r\n"
                          "MAX-PER-ADDRESS: 2\r\nname = \"Pen #2; east\"\r\nduration = 1,5\r\n",
                          NO_FLAGS);
    assert_int_equal(config->host.max_players, 4);
    assert_int_equal(config->host.max_per_address, 2);
    assert_string_equal(config->host.name, "Pen #2; east");
    assert_near(config->duration, 1.5, 0);
    config_destroy(config);
}

TEST(flags_win_over_the_file)
{
    Config *config =
        load("[server]\nport = 1\nrate = 64\nrotation = arc, tribes\nset = fear.weight=2",
             ARGS("--port", "2", "--scenario", "crowd", "--set", "fear.weight=3"));
    assert_int_equal(config->port, 2);
    assert_int_equal(config->host.rate_kbit, 64);
    assert_int_equal(config->playlist_count, 1);
    assert_string_equal(config->playlist[0], "crowd");
    assert_string_equal(config->world.sets.items[1], "fear.weight=3");
    config_destroy(config);
}

TEST(paths_are_relative_to_the_files_folder)
{
    const ScratchPath map = scratch_file("hill.ini", "[flock a]\ncount = 3\n");
    Config *config = load("[server]\nscenario = arc\nrotation = hill.ini, tribes,\nbans = b.txt\n"
                          "record = /tmp/a.mrec\ntrace = -\nadmin_socket =\n",
                          NO_FLAGS);
    assert_int_equal(config->playlist_count, 3);
    assert_int_equal(config->playlist_loop, 1);
    assert_string_equal(config->playlist[1], map.text);
    assert_string_equal(config->bans, scratch_path("b.txt").text);
    assert_string_equal(config->record, "/tmp/a.mrec");
    assert_string_equal(config->trace, "-");
    assert_null(config->admin_socket);
    config_destroy(config);
}

TEST(the_password_comes_from_a_flag_then_the_environment_then_the_file)
{
    const ScratchPath secret = scratch_file("secret", "\xEF\xBB\xBFin a file \r\nsecond line");
    assert_password("[server]\npassword_file = secret", NO_FLAGS, "in a file");
    assert_password("[server]\npassword = own", NO_FLAGS, "own");
    assert_password("password = \"\" ; none", NO_FLAGS, "");
    setenv("MUSTER_PASSWORD", "around", 1);
    assert_password("[server]\npassword_file = missing", NO_FLAGS, "around");
    assert_password("[server]\npassword = own", ARGS("--password-file", secret.text), "in a file");
    assert_password("[server]\npassword_file = secret", ARGS("--password", "flag"), "flag");
    unsetenv("MUSTER_PASSWORD");
}

TEST(each_mistake_is_refused_with_its_line_and_cause)
{
    scratch_file("blank", "\n");
    scratch_file("word", "wool\n");
    scratch_file("map.ini", "[flock a]\ncount = 3\n");
    assert_int_equal(symlink("unmade", scratch_path("link").text), 0);
    const char *const cases[][2] = {
        {"[server]\nmax_playrs = 4",
         "server.ini:2: unknown key 'max_playrs'; the nearest is 'max_players'"},
        {"[server]\n\nport = 1\nPort = 2", "server.ini:4: the key 'Port' is repeated from line 3"},
        {"[server]\nmax_players = 129", "server.ini:2: max_players: "},
        {"[server]\nbind = 127.0.0.1:5", "server.ini:2: bind: '127.0.0.1:5' is not one address"},
        {"[server]\nrecord = -", "server.ini:2: record: a recording cannot go to standard output"},
        {"[server]\nbind = 1.2.3", "server.ini:2: bind: "},
        {"[server]\nname = a\x1b[2J", "server.ini:"},
        {"[server]\nconfig = other.ini", "server.ini:2: unknown key"},
        {"[field]\n", "server.ini:1: unknown section [field]"},
        {"[server]\nrotation = paddock, padock", "server.ini: rotation: there is no built-in"},
        {"[server]\nscenario = padock", "server.ini: there is no built-in"},
        {"[server]\nset = fear.wieght=1", "server.ini: --set 'fear.wieght=1'"},
        {"[server]\npassword_file = blank", "blank:1: there is no password"},
        {"[server]\npassword_file = blank\npassword = a", "not both"},
        {"name = a\r\npassword = #wool", "server.ini:2: password: the value is only a"},
        {"password=;wool", "would leave the server open"},
        {"password_file = # secret", "would leave the server open"},
        {"bans = #bans.txt", "server.ini:1: bans: the value is only a comment"},
        {"bans = ~ann/bans.txt", "only ~/ stands for a home folder"},
        {"trace = server.ini", "would overwrite the settings file"},
        {"password_file = word\nbans = ./word", "would overwrite the password file"},
        {"rotation = arc, map.ini\nrecord = map.ini", "would overwrite the scenario"},
        {"trace = unmade\nbans = ./unmade", "would overwrite the ban list"},
        {"trace = link\nadmin_socket = unmade", "would overwrite the admin socket"},
        {"set = flock all.file=" FORMATS_FOLDER "/flock_1.csv\ntrace = " FORMATS_FOLDER
         "/flock_1.csv\nscenario = arc",
         "would overwrite the file of a flock"},
        {"trace_every = 0", "server.ini:1: trace_every: "},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_null(try_load(cases[i][0], NO_FLAGS, &error));
        assert_contains(error.text, cases[i][1]);
    }
}

TEST(no_error_repeats_a_password)
{
    const char *const files[] = {"password: hush\npassword hush", "[server]\npassword hush",
                                 "[server]\npasword = hush", "[server]\npassword hush=now",
                                 "[server]\npassword = hush\npassword = hush"};
    for (int i = 0; i < COUNT_OF(files); i++) {
        Error error;
        assert_null(try_load(files[i], NO_FLAGS, &error));
        CHECK(!strstr(error.text, "hush"), "%s", error.text);
    }
}

TEST(the_heading_can_be_left_out)
{
    Config *config = load("port = 7\n[server]\nrate = 64\n", NO_FLAGS);
    assert_int_equal(config->port, 7);
    assert_int_equal(config->host.rate_kbit, 64);
    config_destroy(config);
}

TEST(a_path_may_start_at_the_home_folder)
{
    const ScratchPath map = scratch_file("home.ini", "[flock a]\ncount = 3\n");
    setenv("HOME", scratch_path(".").text, 1);
    Config *config = load("bans = ~/b\nrecord = $HOME/r\nscenario = ~/home.ini\n"
                          "rotation = arc, ~/home.ini\npassword = '#wool'\n",
                          ARGS("--trace=~/t", "--name", "~/n"));
    assert_string_equal(config->bans, scratch_path("./b").text);
    assert_string_equal(config->record, scratch_path("./r").text);
    assert_string_equal(config->trace, scratch_path("./t").text);
    assert_contains(config->playlist[2], strrchr(map.text, '/'));
    assert_string_equal(config->host.name, "~/n");
    assert_string_equal(config->host.password, "#wool");
    config_destroy(config);
}

TEST(trusted_proxies_add_up_and_flags_replace_the_files)
{
    const char file[] = "web = yes\ntrusted_proxy = ::1, 10.0.0.0/8\ntrusted_proxy = 192.0.2.1\n";
    const struct {
        const char *const *flags;
        int count;
    } cases[] = {{NO_FLAGS, 3},
                 {ARGS("--trusted-proxy", "localhost", "--trusted-proxy", "192.0.2.2"), 2},
                 {ARGS("--trusted-proxy="), 0}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Config *config = load(file, cases[i].flags);
        assert_int_equal(config->proxies.count, cases[i].count);
        config_destroy(config);
    }
    Error error;
    assert_null(try_load("web = yes\ntrusted_proxy = ::1, cdn", NO_FLAGS, &error));
    assert_contains(error.text, "server.ini:2: trusted_proxy: 'cdn'");
}

TEST(the_manual_says_how_each_setting_reloads)
{
    static const char *const columns[] = {[RELOAD_AT_ONCE] = " | at once",
                                          [RELOAD_NEXT_ROUND] = " | at the next round",
                                          [RELOAD_NEXT_START] = " | at the next start"};
    char *manual = file_read(HOSTING_MANUAL, 1 << 20, &(size_t){0}, &(Error){0});
    char *rows = strstr(manual, "| keys | take effect |");
    *strstr(rows, "\n\n") = '\0';
    int quotes = 0;
    for (const char *at = rows; *at; at++) {
        quotes += *at == '`';
    }
    ConfigTable table;
    config_bind(&table, &(Config){0});
    assert_string_equal(table.rows[0].name, "--config"); /* which is no key */
    assert_int_equal(quotes / 2, table.count - 1);
    for (const Option *row = table.rows + 1; row < table.rows + table.count; row++) {
        char key[64];
        snprintf(key, sizeof key, "`%s`", config_file_key(row->name).text);
        assert_contains(rows, key);
        const char *column = columns[row->reload];
        CHECK(column && !strncmp(strstr(strstr(rows, key), " | "), column, strlen(column)),
              "%s is in the wrong row", key);
    }
    free(manual);
}

TEST(a_change_to_any_setting_is_sorted_by_how_it_reloads)
{
    const Config old = {.tls_cert = "old"};
    for (int i = 0, count = 1; i < count; i++) {
        Config new = old;
        ConfigTable table;
        config_bind(&table, &new);
        count = table.count;
        const Option *row = &table.rows[i];
        if (row->flag) {
            *row->flag = true;
        } else {
            assert_true(options_store(row, row->choices ? row->choices[1] : "40", &(Error){0}));
        }
        const ConfigChanges changes = config_compare(&old, &new);
        assert_int_equal(changes.has_new_world, row->reload == RELOAD_NEXT_ROUND);
        assert_int_equal(changes.postponed_count, row->reload == RELOAD_NEXT_START);
    }
    const ConfigChanges changes = config_compare(&old, &(Config){.maps_port = true});
    assert_int_equal(changes.postponed_count, 2);
    assert_string_equal(changes.postponed[0].text, "map_port");
    assert_string_equal(changes.postponed[1].text, "tls_cert");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_is_read_as_people_write_it),
        cmocka_unit_test(flags_win_over_the_file),
        cmocka_unit_test(paths_are_relative_to_the_files_folder),
        cmocka_unit_test(the_password_comes_from_a_flag_then_the_environment_then_the_file),
        cmocka_unit_test(each_mistake_is_refused_with_its_line_and_cause),
        cmocka_unit_test(no_error_repeats_a_password),
        cmocka_unit_test(the_heading_can_be_left_out),
        cmocka_unit_test(a_path_may_start_at_the_home_folder),
        cmocka_unit_test(trusted_proxies_add_up_and_flags_replace_the_files),
        cmocka_unit_test(the_manual_says_how_each_setting_reloads),
        cmocka_unit_test(a_change_to_any_setting_is_sorted_by_how_it_reloads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
