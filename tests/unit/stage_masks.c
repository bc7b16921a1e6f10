#include "api/barrier/layouts.h"
#include "api/barrier/stages.h"
#include "support/test.h"

#define HOLDS(mask, bits) (((mask) & (bits)) == (bits))

TEST(stage_masks, groups_expand_to_their_members)
{
    EXPECT_EQ(stages_expand(STAGE(VERTEX_INPUT) | STAGE(TOP_OF_PIPE)),
              STAGE(INDEX_INPUT) | STAGE(VERTEX_ATTRIBUTE_INPUT));
    EXPECT(HOLDS(stages_expand(STAGE(ALL_TRANSFER)),
                 STAGE(COPY) | STAGE(BLIT) | STAGE(CLEAR) | STAGE(RESOLVE)));
    EXPECT(HOLDS(stages_expand(STAGE(ALL_GRAPHICS)), FRAMEBUFFER_STAGES | STAGE(INDEX_INPUT)));
    EXPECT_EQ(stages_expand(STAGE(ALL_GRAPHICS)) & (STAGE(COMPUTE_SHADER) | STAGE(COPY)), 0);
    EXPECT_EQ(stages_expand(STAGE(ALL_COMMANDS)) & (STAGE(HOST) | STAGE(COPY)), STAGE(COPY));
}

TEST(stage_masks, scopes_follow_the_logical_order)
{
    EXPECT_EQ(stages_and_earlier(STAGE(COMPUTE_SHADER)),
              STAGE(DRAW_INDIRECT) | STAGE(COMPUTE_SHADER));
    EXPECT_EQ(stages_and_later(STAGE(EARLY_FRAGMENT_TESTS)), FRAMEBUFFER_STAGES);
    EXPECT_EQ(stages_and_later(STAGE(COPY)), STAGE(COPY));
    EXPECT(HOLDS(stages_and_earlier(STAGE(FRAGMENT_SHADER)),
                 STAGE(INDEX_INPUT) | STAGE_OF(EXT, MESH_SHADER)));
    EXPECT_EQ(stages_and_later(STAGE(VERTEX_SHADER)) & STAGE_OF(EXT, MESH_SHADER), 0);
}

TEST(stage_masks, each_end_of_the_pipe_is_all_or_nothing)
{
    EXPECT_EQ(stages_and_earlier(STAGE(TOP_OF_PIPE)), 0);
    EXPECT_EQ(stages_and_later(STAGE(BOTTOM_OF_PIPE)), 0);
    EXPECT_EQ(stages_and_earlier(STAGE(BOTTOM_OF_PIPE)), stages_expand(STAGE(ALL_COMMANDS)));
    EXPECT_EQ(stages_and_later(STAGE(TOP_OF_PIPE)), stages_expand(STAGE(ALL_COMMANDS)));
}

TEST(stage_masks, reads_and_writes_part_all_accesses)
{
    VkAccessFlags2 reads = accesses_expand(ACCESS(MEMORY_READ));
    VkAccessFlags2 writes = accesses_expand(ACCESS(MEMORY_WRITE));
    EXPECT_EQ(reads & writes, 0);
    EXPECT_EQ(reads | writes, accesses_expand(KNOWN_ACCESSES));
    EXPECT_EQ(accesses_that_write(reads | writes), writes);
    EXPECT_EQ(accesses_expand(ACCESS(SHADER_WRITE)), ACCESS(SHADER_STORAGE_WRITE));
}

TEST(stage_masks, only_the_host_has_accesses_that_no_command_makes)
{
    EXPECT_EQ(accesses_unsupported(UINT64_MAX, STAGE(ALL_COMMANDS)),
              ACCESS(HOST_READ) | ACCESS(HOST_WRITE));
    EXPECT_EQ(accesses_unsupported(ACCESS(HOST_READ), UINT64_C(1) << 60), 0);
}

TEST(stage_masks, each_bit_of_a_set_of_layouts_is_one_layout)
{
    for (ImageLayoutSet bit = 1; bit <= LAYOUT_ZERO_INITIALIZED; bit <<= 1)
        EXPECT_EQ(layout_bit(layout_of_bit(bit)), bit);
    EXPECT_EQ(layout_bit(VK_IMAGE_LAYOUT_PRESENT_SRC_KHR), LAYOUT_PRESENT);
    EXPECT_EQ(layout_bit(VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR), 0);
}
