// Reads any bytes as a vk_layer_settings.txt. See docs/testing.md.
#include "settings/settings.h"

#include "util/text.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds)
{
    if (!holds)
        abort();
}

// A complaint quotes the file, and must still be one line of plain UTF-8.
static void require_plain_text(const char *text)
{
    while (*text) {
        require(utf8_character_length(text) && (unsigned char)*text >= ' ' && *text != '\x7f');
        text += utf8_character_length(text);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Settings settings;
    require(settings_init_from_bytes(&settings, data, size, "settings.txt"));
    require(settings.safety <= SAFETY_WARN && settings.portability <= PORTABILITY_ENFORCE &&
            settings.results <= RESULTS_WEBGPU && settings.on_error <= ON_ERROR_ABORT);
    for (uint32_t i = 0; i < settings.fault_count; i++)
        require(settings.faults[i].family < COMMAND_COUNT && settings.faults[i].call >= 1);
    for (WebGpuLimit limit = 0; limit < WEBGPU_LIMIT_COUNT; limit++)
        require(webgpu_limit_is_valid(limit, settings.webgpu.limits[limit]));
    for (uint32_t i = 0; i < settings.complaint_count; i++)
        require_plain_text(settings.complaints[i]);
    settings_finish(&settings);
    return 0;
}
