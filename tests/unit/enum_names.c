#include "registry/enums.h"

#include "support/test.h"

#include <stdlib.h>
#include <string.h>

TEST(enum_names, give_a_number_for_bits_without_a_name)
{
    EXPECT_STREQ(ENUM_NAME(VkCullModeFlagBits, 0x102), "VK_CULL_MODE_BACK_BIT | 0x100");
}

TEST(enum_names, account_for_every_bit_of_a_long_mask)
{
    const uint32_t mask = 0x1ffff;
    EnumName name = enum_name(ENUM_VkAccessFlagBits, mask);
    const char *number = strstr(name.text, " | 0x");
    ASSERT(number);
    uint64_t shown = strtoull(number + strlen(" | "), NULL, 16);
    for (uint32_t bit = 1; bit <= mask; bit <<= 1) {
        if (strstr(name.text, enumerant_find(ENUM_VkAccessFlagBits, bit)->name))
            shown ^= bit;
    }
    EXPECT_EQ(shown, mask);
}
