#include "robustness/random/chance.h"

#include "support/random.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

typedef struct {
    Odds odds;
    uint64_t state;
    uint32_t mistakes;
    uint32_t calls;
    bool halted;
    char *trace_end;
    size_t trace_room;
} Chance;

static Chance chances[THREAD_COUNT];
// The Khronos layer's own threads, which may call back, share the main thread's.
static _Thread_local Chance *chance = chances;

void start_chance(Odds odds, uint32_t thread)
{
    chance = &chances[thread];
    *chance = (Chance){odds, odds.seed + ((uint64_t)thread << 48), .trace_end = odds.traces[thread],
                       .trace_room = TRACE_SIZE};
    *chance->trace_end = '\0';
}

void stop_spoiling(void)
{
    chance->odds.rarity = 0;
}

void trace(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(chance->trace_end, chance->trace_room, format, arguments);
    va_end(arguments);
    length = MIN(length, chance->trace_room - 1);
    chance->trace_end += length;
    chance->trace_room -= length;
}

uint32_t below(uint32_t bound)
{
    return random_below(&chance->state, bound);
}

bool one_in(uint32_t count)
{
    return below(count) == 0;
}

static uint64_t add_to_hash(uint64_t hash, const char *text)
{
    for (int i = 0; i < 24 && text[i]; i++)
        hash = hash * 131 + (uint64_t)text[i];
    return hash;
}

static bool is_in_focus(Place place)
{
    uint64_t hash = add_to_hash(add_to_hash(chance->odds.seed, place.function), place.text);
    return random_below(&hash, chance->odds.focus) == 0;
}

static bool errs(Place place, uint32_t weight)
{
    if (!chance->odds.rarity || chance->halted)
        return false;
    bool made = below(chance->odds.rarity) < weight && (!chance->odds.focus || is_in_focus(place));
    chance->mistakes += made;
    return made;
}

bool traced_mistake(Place place, uint32_t weight, int line)
{
    bool made = errs(place, weight);
    if (made)
        trace("  ! in %s, line %d\n", place.function, line);
    return made;
}

uint32_t mistakes_made(void)
{
    return chance->mistakes;
}

uint32_t calls_made(void)
{
    return chance->calls;
}

static uint64_t noted(Place place, uint64_t value, uint64_t wrong)
{
    trace("  ! %.60s: %" PRIu64 " becomes %" PRIu64 "\n", place.text, value, wrong);
    return wrong;
}

uint64_t spoil_number(Place place, uint64_t value, uint64_t most)
{
    if (!errs(place, 1))
        return value;
    uint64_t wrong = ONE_OF(0, value + 1, value - 1, value + 4, value * 2, value / 2, below(40),
                            1024, 65536, INT32_MAX, UINT32_MAX, UINT64_MAX, UINT64_MAX - 255);
    return noted(place, value, MIN(wrong, most));
}

uint32_t spoil_length(Place place, uint32_t value)
{
    return value && errs(place, 1) ? noted(place, value, below(value)) : value;
}

uint32_t spoil_flags(Place place, uint32_t value)
{
    if (!errs(place, 1))
        return value;
    return noted(place, value,
                 ONE_OF(0, value & (value - 1), value ^ 1U << below(4), value ^ 1U << below(10),
                        1U << below(8), value | 1U << below(31)));
}

uint32_t spoil_choice(Place place, uint32_t value)
{
    return errs(place, 1) ? noted(place, value, ONE_OF(value + 1, below(3), below(12), 0x7000))
                          : value;
}

VkFormat spoil_format(Place place, VkFormat value)
{
    if (!errs(place, 1))
        return value;
    return noted(place, value,
                 ONE_OF(VK_FORMAT_UNDEFINED, VK_FORMAT_R8_UNORM, VK_FORMAT_R8G8B8A8_UNORM,
                        VK_FORMAT_R32_UINT, VK_FORMAT_D32_SFLOAT, VK_FORMAT_D24_UNORM_S8_UINT,
                        VK_FORMAT_BC1_RGB_UNORM_BLOCK, below(190)));
}

float spoil_real(Place place, float value)
{
    static const float wrong[] = {0, -1, 2, 1e9F, -1e9F, INFINITY, NAN};
    if (!errs(place, 1))
        return value;
    float chosen = wrong[below(COUNT_OF(wrong))];
    trace("  ! %s: %g becomes %g\n", place.text, value, chosen);
    return chosen;
}

int times_to_call(Place place, bool may_spoil)
{
    if (chance->halted)
        return 0;
    chance->calls++;
    int times = may_spoil && errs(place, 2) ? (int)ONE_OF(0, 0, 2) : 1;
    trace("%s%.90s\n", times == 1 ? "" : times ? "  ! twice: " : "  ! left out: ", place.text);
    return times;
}

void halt_calls(bool halted)
{
    chance->halted = halted;
}

bool calls_are_halted(void)
{
    return chance->halted;
}
