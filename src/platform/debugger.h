#pragma once

// Stops in an attached debugger. Without one, the process ends on SIGTRAP.
void debugger_break(void);
