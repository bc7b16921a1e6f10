#include "robustness/random/chance.h"

#include "support/random.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

static struct {
    uint64_t state;
    uint32_t rarity;
    uint32_t mistakes;
    bool halted;
    char *trace_end;
    size_t trace_room;
} chance;

void start_chance(uint64_t seed, uint32_t rarity, char *trace, size_t trace_size)
{
    chance.state = seed;
    chance.rarity = rarity;
    chance.halted = false;
    chance.trace_end = trace;
    chance.trace_room = trace_size;
    *trace = '\0';
}

void stop_spoiling(void)
{
    chance.rarity = 0;
}

void trace(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(chance.trace_end, chance.trace_room, format, arguments);
    va_end(arguments);
    length = MIN(length, chance.trace_room - 1);
    chance.trace_end += length;
    chance.trace_room -= length;
}

uint32_t below(uint32_t bound)
{
    return random_below(&chance.state, bound);
}

bool one_in(uint32_t count)
{
    return below(count) == 0;
}

static bool errs(uint32_t weight)
{
    bool made = chance.rarity && !chance.halted && below(chance.rarity) < weight;
    chance.mistakes += made;
    return made;
}

bool traced_mistake(uint32_t weight, const char *function, int line)
{
    bool made = errs(weight);
    if (made)
        trace("  ! in %s, line %d\n", function, line);
    return made;
}

uint32_t mistakes_made(void)
{
    return chance.mistakes;
}

static uint64_t noted(const char *text, uint64_t value, uint64_t wrong)
{
    trace("  ! %.60s: %" PRIu64 " becomes %" PRIu64 "\n", text, value, wrong);
    return wrong;
}

uint64_t spoil_number(const char *text, uint64_t value, uint64_t most)
{
    if (!errs(1))
        return value;
    uint64_t wrong = ONE_OF(0, value + 1, value - 1, value + 4, value * 2, value / 2, below(40),
                            1024, 65536, INT32_MAX, UINT32_MAX, UINT64_MAX, UINT64_MAX - 255);
    return noted(text, value, MIN(wrong, most));
}

uint32_t spoil_length(const char *text, uint32_t value)
{
    return value && errs(1) ? noted(text, value, below(value)) : value;
}

uint32_t spoil_flags(const char *text, uint32_t value)
{
    if (!errs(1))
        return value;
    return noted(text, value,
                 ONE_OF(0, value & (value - 1), value ^ 1U << below(4), value ^ 1U << below(10),
                        1U << below(8), value | 1U << below(31)));
}

uint32_t spoil_choice(const char *text, uint32_t value)
{
    return errs(1) ? noted(text, value, ONE_OF(value + 1, below(3), below(12), 0x7000)) : value;
}

VkFormat spoil_format(const char *text, VkFormat value)
{
    if (!errs(1))
        return value;
    return noted(text, value,
                 ONE_OF(VK_FORMAT_UNDEFINED, VK_FORMAT_R8_UNORM, VK_FORMAT_R8G8B8A8_UNORM,
                        VK_FORMAT_R32_UINT, VK_FORMAT_D32_SFLOAT, VK_FORMAT_D24_UNORM_S8_UINT,
                        VK_FORMAT_BC1_RGB_UNORM_BLOCK, below(190)));
}

float spoil_real(const char *text, float value)
{
    static const float wrong[] = {0, -1, 2, 1e9F, -1e9F, INFINITY, NAN};
    if (!errs(1))
        return value;
    float chosen = wrong[below(COUNT_OF(wrong))];
    trace("  ! %s: %g becomes %g\n", text, value, chosen);
    return chosen;
}

int times_to_call(const char *text, bool may_spoil)
{
    if (chance.halted)
        return 0;
    int times = may_spoil && errs(2) ? (int)ONE_OF(0, 0, 2) : 1;
    trace("%s%.90s\n", times == 1 ? "" : times ? "  ! twice: " : "  ! left out: ", text);
    return times;
}

void halt_calls(bool halted)
{
    chance.halted = halted;
}

bool calls_are_halted(void)
{
    return chance.halted;
}
