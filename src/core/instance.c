#include "core/instance.h"

#include "platform/lifetime.h"
#include "util/macros.h"

#include <stdlib.h>

DispatchMap instance_map = {.mutex = MUTEX_INITIALIZER(LOCK_DISPATCH_MAP)};

Instance *instance_create(const VkInstanceCreateInfo *info)
{
    Instance *instance = calloc(1, sizeof *instance);
    if (!instance || !settings_init(&instance->settings, info)) {
        free(instance);
        return NULL;
    }
    instance->outputs = outputs_create(&instance->settings);
    if (!instance->outputs || !dispatch_map_reserve(&instance_map, instance)) {
        instance_destroy(instance);
        return NULL;
    }

    uint32_t requested = info->pApplicationInfo ? info->pApplicationInfo->apiVersion : 0;
    instance->api_version = MAX(major_and_minor(requested), VK_API_VERSION_1_0);
    for (uint32_t i = 0; i < info->enabledExtensionCount; i++) {
        ExtensionId id = extension_named(info->ppEnabledExtensionNames[i]);
        if (id != EXTENSION_COUNT)
            instance->enabled[id] = true;
    }
    return instance;
}

void instance_destroy(Instance *instance)
{
    dispatch_map_remove(&instance_map, instance);
    if (instance->outputs)
        outputs_destroy(instance->outputs);
    settings_finish(&instance->settings);
    VECTOR_FINISH(&instance->leaked_on);
    free(instance->stand_in);
    free(instance);
}

bool instance_has_leaked_device(const Instance *instance)
{
    process_lock();
    bool leaked = instance->leaked_on.count;
    process_unlock();
    return leaked;
}
