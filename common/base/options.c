#include "base/options.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"

static void print_help(const Command *command)
{
    printf("%s\n", command->usage);
    for (int g = 0; g < COUNT_OF(command->groups) && command->groups[g].title; g++) {
        const OptionGroup *group = &command->groups[g];
        printf("\n%s:\n", group->title);
        for (int i = 0; i < group->count; i++) {
            const Option *option = &group->options[i];
            char call[64];
            snprintf(call, sizeof call, "%s %s", option->name, option->value ? option->value : "");
            printf("  %-25s %s\n", call, option->help);
        }
    }
    printf("\n  %-25s %s\n", "--help, --version", "print this help, or the version");
    printf("\nExamples:\n%s\n", command->examples);
}

static const Option *find_option(const Command *command, const char *name, Error *error)
{
    Suggestion suggestion = {.typed = name};
    for (int g = 0; g < COUNT_OF(command->groups); g++) {
        for (int i = 0; i < command->groups[g].count; i++) {
            const Option *option = &command->groups[g].options[i];
            if (!strcmp(option->name, name)) {
                return option;
            }
            text_suggest(&suggestion, option->name);
        }
    }
    /* Suggest only if half the letters match: a short name is a few edits from any other. */
    const int letters = (int)strlen(name + strspn(name, "-"));
    if (suggestion.best && suggestion.edits <= 3 && 2 * suggestion.edits <= letters) {
        error_format(error, "unknown option '%s'; did you mean %s?", name, suggestion.best);
    } else {
        error_format(error, "unknown option '%s'; see --help", name);
    }
    return NULL;
}

bool options_store(const Option *option, const char *value, Error *error)
{
    if (option->text) {
        *option->text = value;
        return true;
    }
    if (option->list) {
        if (option->list->count == OPTION_LIST_MAX) {
            return FAIL(error, "given more than %d times", OPTION_LIST_MAX);
        }
        option->list->items[option->list->count++] = value;
        return true;
    }
    if (option->choices) {
        return text_parse_choice(option->choices, value, option->int_value, error);
    }
    if (option->float_value) {
        return number_parse(value, option->low, option->high, option->float_value, error);
    }
    if (option->int64_value) {
        return number_parse_int(value, (int64_t)option->low, INT64_MAX, option->int64_value, error);
    }
    int64_t integer = 0;
    bool ok = number_parse_int(value, (int64_t)option->low, (int64_t)option->high, &integer, error);
    *option->int_value = (int)integer;
    return ok;
}

/* Reads "--name", "--name VALUE" or "--name=VALUE", leaving `*index` on its last argument. */
static bool read_option(const Command *command, int argc, char **argv, int *index, Error *error)
{
    const char *argument = argv[*index];
    const char *equals = strchr(argument, '=');
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(argument, "="), argument);
    const Option *option = find_option(command, name, error);
    if (!option) {
        return false;
    }
    if (option->flag) {
        *option->flag = true;
        return !equals || FAIL(error, "%s takes no value", name);
    }
    if (!equals && (*index + 1 == argc || !strncmp(argv[*index + 1], "--", 2))) {
        return FAIL(error, "%s needs a value: %s %s", name, name, option->value);
    }
    return options_store(option, equals ? equals + 1 : argv[++*index], error) ||
           FAIL_AT(error, "%s", name);
}

static bool read_arguments(const Command *command, int argc, char **argv, Error *error)
{
    bool has_ended = false; /* by a bare "--" */
    for (int i = 1; i < argc; i++) {
        const bool is_among_words = command->words && command->words->count > 0;
        if (!has_ended && !strcmp(argv[i], "--")) {
            has_ended = true;
        } else if (!has_ended && argv[i][0] == '-' &&
                   (is_among_words ? argv[i][1] == '-' : argv[i][1] != '\0')) {
            if (!read_option(command, argc, argv, &i, error)) {
                return false;
            }
        } else if (command->words) {
            if (!options_store(&(Option){.list = command->words}, argv[i], error)) {
                return FAIL(error, "more than %d words; put quotes round them", OPTION_LIST_MAX);
            }
        } else if (command->operand && !*command->operand) {
            *command->operand = argv[i];
        } else {
            return FAIL(error, "unexpected argument '%s'; see --help", argv[i]);
        }
    }
    return true;
}

bool options_parse(const Command *command, int argc, char **argv, ExitStatus *status)
{
    *status = EXIT_DONE;
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (!strcmp(argv[i], "--help") || !strcmp(argv[i], "-h")) {
            print_help(command);
            return false;
        }
        if (!strcmp(argv[i], "--version")) {
            printf("%s %s\n", command->program, MUSTER_VERSION);
            return false;
        }
    }
    Error error;
    if (!read_arguments(command, argc, argv, &error)) {
        *status = error_report(command->program, &error, EXIT_USAGE);
        return false;
    }
    return true;
}
