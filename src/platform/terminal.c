#include "platform/terminal.h"

#include "platform/environment.h"

#include <string.h>
#include <unistd.h>

bool standard_error_is_terminal(void)
{
    const char *kind = environment_get("TERM");
    return isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0);
}
