#pragma once

#include <stdbool.h>

// Whether stderr is a terminal that can rewrite a line.
bool standard_error_is_terminal(void);
