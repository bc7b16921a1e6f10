#include "ecosystem/relaxed/relaxed.h"

#include "support/fixture/fixture.h"

#include <stdlib.h>
#include <string.h>

static const Relaxation *current;
static bool offering;

static VkResult do_nothing(void)
{
    return VK_SUCCESS;
}

static void offer_extensions(TestDriverConfig *config)
{
    if (offering)
        config->extra_extensions = current->extensions;
    // A loader that knows the command looks it up as soon as the device is created.
    if (offering && current->command && command_named(current->command) == COMMAND_COUNT)
        test_driver_replace(current->command, (PFN_vkVoidFunction)do_nothing);
    if (current->setup.configure)
        current->setup.configure(config);
}

static Setup setup_of(const Relaxation *row, bool relaxed)
{
    Setup setup = row->setup;
    setup.configure = offer_extensions;
    setup.no_khronos = true;
    // A row names no prerequisites, and its rule is to be met although a value is undefined or 0.
    bool is_about_values = relaxed || !strcmp(row->rule, "device.enum-valid");
    setup.settings = test_format("safety=enforce mute=device.extension-dependencies%s",
                                 is_about_values ? "" : ",device.enum-valid,device.mask-nonzero");
    if (relaxed) {
        setup.extensions =
            test_format("%s,%s", row->extensions, setup.extensions ? setup.extensions : "");
    } else {
        setup.enable = NULL;
        setup.edit_device = NULL;
    }
    return setup;
}

static void run_once(const Relaxation *row, bool relaxed)
{
    test_set_context(test_format("%s %s", relaxed ? "with" : "without", row->extensions));
    current = row;
    offering = relaxed;
    Test *t = open_device_with(setup_of(row, relaxed));
    if (relaxed && row->command)
        ASSERT(vkGetDeviceProcAddr(t->device, row->command));
    push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
    row->body(t, relaxed, row);
    end_all_commands(t);
    EXPECT_ERROR(t, relaxed ? "" : row->rule);
    EXPECT_STREQ(read_warnings(t), "");
    close_device(t);
    if (relaxed && row->unchecked)
        EXPECT_LACKS(read_report(t), "{\"objects\":{},\"recordings\":{},\"calls\":{}}");
}

void expect_relaxation(const Relaxation *row)
{
    run_once(row, true);
    // A layer of another build must be silent too, but may lack what it takes to find the mistake.
    if (!getenv("TEST_LAYER_BUILD"))
        run_once(row, false);
}

const void *struct_if(bool relaxed, uint32_t type, uint32_t first_member)
{
    struct {
        VkBaseInStructure link;
        uint32_t members[32];
    } *made = test_allocate(sizeof *made);
    made->link.sType = (VkStructureType)type;
    made->members[0] = first_member;
    return relaxed ? made : NULL;
}
