/* VK_EXT_error_scope: WebGPU's error model as a Vulkan device extension.
 *
 * The extension is provided by VK_LAYER_VKSCOPE_webgpu and is not registered with Khronos.
 * Enable it at vkCreateDevice and load its commands with vkGetDeviceProcAddr.
 *
 * SPDX-License-Identifier: Apache-2.0
 */
#ifndef VK_EXT_ERROR_SCOPE_H_
#define VK_EXT_ERROR_SCOPE_H_ 1

#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

#define VK_EXT_error_scope 1
#define VK_EXT_ERROR_SCOPE_SPEC_VERSION 1
#define VK_EXT_ERROR_SCOPE_EXTENSION_NAME "VK_EXT_error_scope"

#define VK_MAX_ERROR_RULE_SIZE_EXT 64U
#define VK_MAX_ERROR_MESSAGE_SIZE_EXT 2048U
#define VK_MAX_COMPILATION_FILE_SIZE_EXT 256U
/* Scopes that one thread can hold open on one device. */
#define VK_MAX_ERROR_SCOPE_DEPTH_EXT 1048576U

#define VK_STRUCTURE_TYPE_ERROR_INFO_EXT ((VkStructureType)1099000000)
#define VK_STRUCTURE_TYPE_DEVICE_LOST_INFO_EXT ((VkStructureType)1099000001)
#define VK_STRUCTURE_TYPE_COMPILATION_MESSAGE_EXT ((VkStructureType)1099000002)

typedef enum VkErrorTypeEXT {
    VK_ERROR_TYPE_NONE_EXT = 0, /* never a filter */
    VK_ERROR_TYPE_VALIDATION_EXT = 1,
    VK_ERROR_TYPE_OUT_OF_MEMORY_EXT = 2,
    VK_ERROR_TYPE_INTERNAL_EXT = 3,
    VK_ERROR_TYPE_MAX_ENUM_EXT = 0x7FFFFFFF
} VkErrorTypeEXT;

typedef enum VkDeviceLostReasonEXT {
    VK_DEVICE_LOST_REASON_NONE_EXT = 0,
    VK_DEVICE_LOST_REASON_UNKNOWN_EXT = 1,
    VK_DEVICE_LOST_REASON_DESTROYED_EXT = 2,
    VK_DEVICE_LOST_REASON_MAX_ENUM_EXT = 0x7FFFFFFF
} VkDeviceLostReasonEXT;

typedef enum VkCompilationMessageSeverityEXT {
    VK_COMPILATION_MESSAGE_SEVERITY_ERROR_EXT = 1,
    VK_COMPILATION_MESSAGE_SEVERITY_WARNING_EXT = 2,
    VK_COMPILATION_MESSAGE_SEVERITY_INFO_EXT = 3,
    VK_COMPILATION_MESSAGE_SEVERITY_MAX_ENUM_EXT = 0x7FFFFFFF
} VkCompilationMessageSeverityEXT;

typedef struct VkErrorInfoEXT {
    VkStructureType sType;
    void *pNext;
    VkErrorTypeEXT type;
    char rule[VK_MAX_ERROR_RULE_SIZE_EXT];
    char message[VK_MAX_ERROR_MESSAGE_SIZE_EXT];
} VkErrorInfoEXT;

typedef struct VkDeviceLostInfoEXT {
    VkStructureType sType;
    void *pNext;
    VkDeviceLostReasonEXT reason;
    char message[VK_MAX_ERROR_MESSAGE_SIZE_EXT];
} VkDeviceLostInfoEXT;

/* Without debug information in the module, file is empty and line and column are 0. */
typedef struct VkCompilationMessageEXT {
    VkStructureType sType;
    void *pNext;
    VkCompilationMessageSeverityEXT severity;
    uint32_t line;
    uint32_t column;
    char file[VK_MAX_COMPILATION_FILE_SIZE_EXT];
    char message[VK_MAX_ERROR_MESSAGE_SIZE_EXT];
} VkCompilationMessageEXT;

typedef void(VKAPI_PTR *PFN_vkUncapturedErrorCallbackEXT)(VkDevice device,
                                                          const VkErrorInfoEXT *pError,
                                                          void *pUserData);
typedef void(VKAPI_PTR *PFN_vkDeviceLostCallbackEXT)(VkDevice device,
                                                     const VkDeviceLostInfoEXT *pInfo,
                                                     void *pUserData);

typedef VkResult(VKAPI_PTR *PFN_vkPushErrorScopeEXT)(VkDevice device, VkErrorTypeEXT filter);
typedef VkResult(VKAPI_PTR *PFN_vkPopErrorScopeEXT)(VkDevice device, VkErrorInfoEXT *pError);
typedef void(VKAPI_PTR *PFN_vkSetUncapturedErrorCallbackEXT)(
    VkDevice device, PFN_vkUncapturedErrorCallbackEXT pfnCallback, void *pUserData);
typedef void(VKAPI_PTR *PFN_vkSetDeviceLostCallbackEXT)(VkDevice device,
                                                        PFN_vkDeviceLostCallbackEXT pfnCallback,
                                                        void *pUserData);
typedef VkResult(VKAPI_PTR *PFN_vkGetDeviceLostInfoEXT)(VkDevice device,
                                                        VkDeviceLostInfoEXT *pInfo);
typedef void(VKAPI_PTR *PFN_vkInjectErrorEXT)(VkDevice device, VkErrorTypeEXT type,
                                              const char *pMessage);
typedef void(VKAPI_PTR *PFN_vkLoseDeviceEXT)(VkDevice device, const char *pMessage);
typedef VkResult(VKAPI_PTR *PFN_vkGetShaderCompilationInfoEXT)(VkDevice device,
                                                               VkShaderModule shaderModule,
                                                               uint32_t *pMessageCount,
                                                               VkCompilationMessageEXT *pMessages);

/* The loader exports no extension commands, so there are no prototypes to link against. */

#ifdef __cplusplus
}
#endif

#endif
