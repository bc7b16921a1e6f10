// The table of what the checks have been reviewed against.
#include "registry/extensions.h"
#include "support/builders.h"

DEVICE_TEST(reviewed, covers_each_extension_of_lavapipe_that_the_build_knows, .no_khronos = true)
{
    uint32_t count = 0;
    vkEnumerateDeviceExtensionProperties(t->physical_device, NULL, &count, NULL);
    VkExtensionProperties *offered = test_allocate(count * sizeof *offered);
    vkEnumerateDeviceExtensionProperties(t->physical_device, NULL, &count, offered);
    ASSERT_GT(count, 50);
    for (uint32_t i = 0; i < count; i++) {
        ExtensionId id = extension_named(offered[i].extensionName);
        if (id != EXTENSION_COUNT && extension_table[id].in_build)
            EXPECT_THAT(extension_table[id].reviewed, "%s is not in src/registry/reviewed.tsv",
                        offered[i].extensionName);
    }
}

TEST(reviewed, prerequisites_follow_the_registry)
{
    bool available[EXTENSION_COUNT] = {0};
    EXPECT(extension_has_prerequisites(EXTENSION_KHR_maintenance1, available));
    EXPECT(!extension_has_prerequisites(EXTENSION_KHR_swapchain, available));
    available[EXTENSION_KHR_surface] = true;
    EXPECT(extension_has_prerequisites(EXTENSION_KHR_swapchain, available));
}
