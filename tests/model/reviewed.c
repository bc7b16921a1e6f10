// The table of what the checks have been reviewed against.
#include "registry/extensions.h"
#include "support/test.h"

// The newest registry that has been read against the checks.
#define REVIEWED_UP_TO VK_MAKE_API_VERSION(0, 1, 4, 363)

TEST(reviewed, covers_each_version_and_device_extension_of_the_build)
{
    if (VK_HEADER_VERSION_COMPLETE > REVIEWED_UP_TO)
        SKIP("the build's registry is newer than the review");
    uint32_t count = 0;
    for (const Extension *one = extension_table; one < extension_table + EXTENSION_COUNT; one++) {
        if (!one->in_build || !(one->of_device || one->version))
            continue;
        EXPECT_THAT(one->reviewed, "%s is not in src/registry/reviewed.tsv", one->name);
        count++;
    }
    EXPECT_GT(count, 250);
}

TEST(reviewed, prerequisites_follow_the_registry)
{
    bool available[EXTENSION_COUNT] = {0};
    EXPECT(extension_has_prerequisites(EXTENSION_KHR_maintenance1, available));
    EXPECT(!extension_has_prerequisites(EXTENSION_KHR_swapchain, available));
    available[EXTENSION_KHR_surface] = true;
    EXPECT(extension_has_prerequisites(EXTENSION_KHR_swapchain, available));
}
