/* Lists the files in a folder. */
#pragma once

typedef void FolderVisitor(void *context, const char *path);

/* Visits the regular files whose names end so, in order of name. A missing folder is empty. */
void folder_visit(const char *folder, const char *ending, FolderVisitor *visit, void *context);
