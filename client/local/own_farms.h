/* The player's own scenario files. Errors are in a player's words, and in a page name no path. */
#pragma once

#include "os/xdg.h"
#include "scenario/scenario.h"

/* Writes the text to `path`. If that is empty, it becomes a new file in the player's folder. */
bool own_farms_save(XdgPath *path, const char *text, Error *error);

/* The hook of ROOM_COMMAND_SAVE. */
bool own_farms_save_rules(const Scenario *scenario, const Rules *rules, Error *reply);

/* A file's text as UTF-8, for the caller to free. NULL on failure. */
char *own_farms_read(const char *path, Error *error);

/* "#farm=...", for the caller to free. NULL on failure. */
char *own_farms_link(const char *path, Error *error);

/* Changes the title's value, and keeps every other line and comment. */
bool own_farms_rename(const char *path, const char *title, Error *error);

bool own_farms_delete(const char *path, Error *error);

/* For an error that starts with a path: leaves only the file's name. */
void own_farms_drop_folder(const char *path, Error *error);
