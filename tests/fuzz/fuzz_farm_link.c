/* Any bytes as a farm's link, as the compressed body of one, and as the text inside one. A farm
 * that loads must give a link that loads the same, and must start. */
#include <xxhash.h>

#include "base/memory.h"
#include "base/utf8.h"
#include "fuzz/fuzz.h"
#include "game/game.h"
#include "scenario/farm_link.h"

enum { MAX_SHEEP_PLAYED = 400, MAX_FIELD_PLAYED = 150 };

static const WorldOptions options = {.seed = -1, .bots = 1, .checks_routes = true};

static void check_relinking(const Scenario *first)
{
    Error error;
    Scenario second;
    char *link = scenario_to_link(first, &error);
    fuzz_require(link || strstr(error.text, "limit") || strstr(error.text, "too large"));
    if (link) {
        fuzz_require(scenario_load_link(&second, link, &options, &error));
        char *texts[] = {scenario_to_text(first, FORM_SHORT),
                         scenario_to_text(&second, FORM_SHORT)};
        /* The opening comment may be trimmed again. */
        fuzz_require(
            !strcmp(strstr(texts[0], "[scenario]\ntitle"), strstr(texts[1], "[scenario]\ntitle")));
        free(texts[0]);
        free(texts[1]);
        scenario_free(&second);
    }
    free(link);
}

static void open_link(const char *link)
{
    Error error;
    Scenario scenario;
    farm_link_is(link);
    if (!scenario_load_link(&scenario, link, &options, &error)) {
        return;
    }
    fuzz_require(utf8_is_plain(scenario.title) && utf8_is_plain(scenario.description));
    check_relinking(&scenario);
    if (scenario_sheep_count(&scenario) <= MAX_SHEEP_PLAYED &&
        vec2_length(scenario.size) < MAX_FIELD_PLAYED) {
        Game *game = game_create(&scenario, &options, NULL, &error);
        if (game) {
            game_step(game);
        }
        game_destroy(game);
    }
    scenario_free(&scenario);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = NEW(char, size + 1);
    memcpy(text, data, size);
    open_link(text);

    /* No fuzzer finds a checksum, so the input also gets a right one. */
    const char *body =
        text + (strlen(text) > strlen("#farm=v1-0000") ? strlen("#farm=v1-0000") : 0);
    const size_t length = strcspn(body, "\n");
    char *link = NULL;
    fuzz_require(
        asprintf(&link, "v1-%04zx%.*s%08x", length, (int)length, body, XXH32(body, length, 0)) > 0);
    open_link(link);
    free(link);

    if ((link = farm_link_encode(text, &(Error){0}))) {
        open_link(link);
    }
    free(link);
    free(text);
    return 0;
}
