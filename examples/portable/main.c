// A renderer that keeps to WebGPU's rules, so that it runs under portability=enforce. It writes its
// last frame to stdout as a PPM image. See docs/portability.md.
#include "renderer.h"

#include <stdio.h>
#include <stdlib.h>

#define LAST_FRAME 4

// The second card is drawn behind the first, and the third in front of both.
static const Card cards[] = {
    {.x = -0.25F, .y = -0.25F, .depth = 0.5F, .tint = {1, 0, 0, 1}},
    {.x = 0.25F, .y = 0, .depth = 0.75F, .tint = {0, 1, 0, 1}},
    {.x = -0.5F, .y = 0.5F, .depth = 0.25F, .drift = 0.125F, .tint = {0, 0, 1, 1}},
};

static void print_picture(const Picture *picture)
{
    printf("P3 %d %d 255\n", PICTURE_SIZE, PICTURE_SIZE);
    for (int i = 0; i < PICTURE_SIZE * PICTURE_SIZE; i++)
        printf("%d %d %d\n", picture->pixels[i][0], picture->pixels[i][1], picture->pixels[i][2]);
}

int main(void)
{
    Renderer renderer;
    static Picture picture;
    VkResult result = renderer_create(&renderer, cards, sizeof cards / sizeof *cards);
    for (uint32_t frame = 0; frame <= LAST_FRAME && result == VK_SUCCESS; frame++)
        result = renderer_draw(&renderer, frame, &picture);
    renderer_destroy(&renderer);
    if (result != VK_SUCCESS) {
        fprintf(stderr, "vkscope_portable: rendering failed with VkResult %d\n", result);
        return EXIT_FAILURE;
    }
    print_picture(&picture);
    return EXIT_SUCCESS;
}
