// A private folder for files that last as long as a command.
#pragma once

// Returns an absolute path, or NULL with errno set.
char *temporary_folder_create(void);
// Removes the folder and all in it, and frees `path`.
void temporary_folder_remove(char *path);
