// The library as the loader sees it.
#include "loader/plain_app.h"

#include <dlfcn.h>
#include <string.h>
#include <vulkan/vk_layer.h>

static VkResult negotiate(VkNegotiateLayerInterface *offer)
{
    void *library = dlopen(layer_library(), RTLD_NOW);
    ASSERT_THAT(library, "%s", dlerror());
    PFN_vkNegotiateLoaderLayerInterfaceVersion function =
        (PFN_vkNegotiateLoaderLayerInterfaceVersion)dlsym(library,
                                                          "vkNegotiateLoaderLayerInterfaceVersion");
    ASSERT(function);
    return function(offer);
}

TEST(library, settles_on_interface_version_two)
{
    const uint32_t offered[] = {2, 3, UINT32_MAX};
    for (size_t i = 0; i < COUNT_OF(offered); i++) {
        VkNegotiateLayerInterface offer = {LAYER_NEGOTIATE_INTERFACE_STRUCT,
                                           .loaderLayerInterfaceVersion = offered[i]};
        ASSERT_EQ(negotiate(&offer), VK_SUCCESS);
        EXPECT_EQ(offer.loaderLayerInterfaceVersion, 2);
        ASSERT(offer.pfnGetInstanceProcAddr && offer.pfnGetDeviceProcAddr);
        EXPECT_NE(offer.pfnGetInstanceProcAddr(VK_NULL_HANDLE, "vkCreateInstance"), NULL);
        EXPECT_EQ(offer.pfnGetInstanceProcAddr(VK_NULL_HANDLE, "vkNoSuchCommand"), NULL);
    }
}

TEST(library, claims_no_newer_interface_than_the_loaders)
{
    VkNegotiateLayerInterface offer = {LAYER_NEGOTIATE_INTERFACE_STRUCT,
                                       .loaderLayerInterfaceVersion = 1};
    VkResult result = negotiate(&offer);
    EXPECT(result == VK_ERROR_INITIALIZATION_FAILED ||
           (result == VK_SUCCESS && offer.loaderLayerInterfaceVersion == 1));
}

TEST(library, exports_only_the_loaders_entry_points)
{
    char *symbols =
        RUN_PROGRAM("nm", "--dynamic", "--defined-only", "--just-symbols", layer_library()).output;
    EXPECT_CONTAINS(symbols, "vkNegotiateLoaderLayerInterfaceVersion");
    const char *allowed = " vkNegotiateLoaderLayerInterfaceVersion vkGetInstanceProcAddr "
                          "vkGetDeviceProcAddr vk_layerGetPhysicalDeviceProcAddr ";
    for (const char *symbol = strtok(symbols, "\n"); symbol; symbol = strtok(NULL, "\n"))
        EXPECT_CONTAINS(allowed, test_format(" %s ", symbol));
}

TEST(library, needs_neither_the_loader_nor_its_own_folder)
{
    const char *section = RUN_PROGRAM("readelf", "--dynamic", layer_library()).output;
    EXPECT_CONTAINS(section, "libc.so");
    EXPECT_LACKS(section, "libvulkan");
    EXPECT_LACKS(section, "PATH)");
}

ISOLATED_TEST(library, stays_loaded_after_its_last_instance)
{
    prepare_layer();
    run_plain_app(plain_instance_info(VK_API_VERSION_1_3));
    EXPECT_NE(dlopen(layer_library(), RTLD_LAZY | RTLD_NOLOAD), NULL);
}
