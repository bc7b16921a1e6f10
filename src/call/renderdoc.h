// Shows errors in RenderDoc's event browser, since a refused call never reaches a capture.
#pragma once

#include "queue/queues.h"

// RenderDoc's own vkQueueInsertDebugUtilsLabelEXT if it lies beneath the layer, else NULL.
PFN_vkQueueInsertDebugUtilsLabelEXT renderdoc_label_function(const Instance *instance);

// Leaves the error as a label on a queue. For a device that has `insert_capture_label`.
COLD void renderdoc_mark(Device *device, Object *subject, const Cause *cause, const Origin *origin);
