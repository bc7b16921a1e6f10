#include "platform/debugger.h"

#include <signal.h>

void debugger_break(void)
{
    raise(SIGTRAP);
}
