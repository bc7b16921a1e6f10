#include "loss.h"

void lose_device(Device *device, const char *command, bool simulated, const char *why)
{
    loss_begin(&device->errors.loss, VK_DEVICE_LOST_REASON_UNKNOWN_EXT, simulated, command, why);
}
