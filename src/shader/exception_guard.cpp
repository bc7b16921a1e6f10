#include "shader/exception_guard.h"

#include <exception>

bool run_catching_exceptions(void (*run)(void *), void *argument)
{
    try {
        run(argument);
        return true;
    } catch (const std::exception &) { // catching everything would stop thread cancellation
        return false;
    }
}
