// A renderer that survives a lost device, a lack of memory and a failing shader compiler.
// See docs/failure.md.
#include "common/try.h"
#include "renderer.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define FRAME_COUNT 3
#define MOST_ATTEMPTS 3

static uint32_t paint_tiles(float x, float y)
{
    bool is_blue = ((int)(x * 8) + (int)(y * 8)) % 2;
    return 0xFF000000U | (is_blue ? 0xC00000U : 0) | (uint32_t)(y * 255) << 8 | (uint32_t)(x * 255);
}

static void show_frame(const Renderer *renderer, const Scene *scene)
{
    const uint32_t *pixels = renderer->picture.bytes;
    uint32_t checksum = 0;
    for (uint32_t i = 0; i < PICTURE_SIZE * PICTURE_SIZE; i++)
        checksum = checksum * 31 + pixels[i];
    printf("frame %" PRIu32 ": checksum %08" PRIx32 ", texture %" PRIu32 ", %s pipeline\n",
           scene->frame, checksum, renderer->texture.size,
           renderer->pipeline.is_lit ? "lit" : "simple");
}

// The scene moves on only once a frame has been shown, so a new renderer draws the lost one again.
static VkResult draw_remaining_frames(Renderer *renderer, Scene *scene)
{
    TRY(renderer_create(renderer, scene));
    for (; scene->frame <= FRAME_COUNT; scene->frame++) {
        TRY(renderer_draw(renderer, scene));
        show_frame(renderer, scene);
    }
    return VK_SUCCESS;
}

int main(void)
{
    setvbuf(stdout, NULL, _IOLBF, 0); // in step with the layer's log on stderr
    Scene scene = {paint_tiles, .frame = 1};
    for (int attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
        Renderer renderer;
        VkResult result = draw_remaining_frames(&renderer, &scene);
        renderer_destroy(&renderer);
        if (result == VK_SUCCESS)
            return EXIT_SUCCESS;
        printf("Attempt %d of %d ended with VkResult %d.\n", attempt, MOST_ATTEMPTS, result);
    }
    return EXIT_FAILURE;
}
