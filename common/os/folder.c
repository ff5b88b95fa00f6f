#include "os/folder.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "os/file.h"

void folder_visit(const char *folder, const char *ending, FolderVisitor *visit, void *context)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        const char *dot = strrchr(name, '.');
        char path[PATH_MAX];
        if (name[0] != '.' && dot && text_equal(dot, ending) &&
            snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX &&
            file_is_regular(path)) {
            visit(context, path);
        }
        free(entries[i]);
    }
    free(entries);
}
