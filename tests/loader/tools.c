#include "support/builders.h"

DEVICE_TEST(tools, list_the_layer_before_those_beneath_it)
{
    uint32_t count = 0;
    ASSERT_EQ(vkGetPhysicalDeviceToolProperties(t->physical_device, &count, NULL), VK_SUCCESS);
    ASSERT_GE(count, 1);
    VkPhysicalDeviceToolProperties *tools = test_allocate((count + 1) * sizeof *tools);
    for (uint32_t room = count + 1; room > 0; room--) {
        for (uint32_t i = 0; i < room; i++)
            tools[i] = (VkPhysicalDeviceToolProperties){STYPE(PHYSICAL_DEVICE_TOOL_PROPERTIES)};
        uint32_t written = room;
        VkResult result = vkGetPhysicalDeviceToolProperties(t->physical_device, &written, tools);
        EXPECT_STREQ(tools[0].layer, "VK_LAYER_VKSCOPE_webgpu");
        EXPECT(tools[0].purposes & VK_TOOL_PURPOSE_VALIDATION_BIT);
        EXPECT_EQ(written, MIN(room, count));
        EXPECT_EQ(result, room < count ? VK_INCOMPLETE : VK_SUCCESS);
    }
    uint32_t none = 0;
    EXPECT_EQ(vkGetPhysicalDeviceToolProperties(t->physical_device, &none, tools), VK_INCOMPLETE);
}
