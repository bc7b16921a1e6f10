"""Generates the Vulkan commands that tests call, and the feature table of their fixture."""

import re
import sys
from pathlib import Path

from command_table import command_id
from output import c_string, write_source
from registry import Command, Registry
from test_driver import (arguments, created_type, destroyed_type, extending, parameters,
                         providers_by_name)

# What the fixture notes after a command of each family, to end the recordings that a test leaves.
NOTES = {
    "vkAllocateCommandBuffers": "if (result == VK_SUCCESS) "
                                "note_allocated(t, pAllocateInfo, pCommandBuffers);",
    "vkBeginCommandBuffer": "if (result == VK_SUCCESS) "
                            "note_recording(t, commandBuffer, RECORDING_OPEN);",
    "vkEndCommandBuffer": "note_recording(t, commandBuffer, RECORDING_NONE);",
    "vkResetCommandBuffer": "if (result == VK_SUCCESS) { "
                            "note_recording(t, commandBuffer, RECORDING_NONE); "
                            "note_submitted(t, commandBuffer); }",
    "vkFreeCommandBuffers": "for (uint32_t i = 0; pCommandBuffers && i < commandBufferCount; i++) "
                            "{ note_recording(t, pCommandBuffers[i], RECORDING_NONE); "
                            "note_submitted(t, pCommandBuffers[i]); }",
    "vkResetCommandPool": "if (result == VK_SUCCESS) note_pool_reset(t, commandPool);",
    "vkDestroyCommandPool": "note_pool_reset(t, commandPool);",
    "vkCmdBeginRenderPass": "note_pass(t, commandBuffer, RECORDING_RENDER_PASS);",
    "vkCmdBeginRendering": "note_pass(t, commandBuffer, RECORDING_RENDERING);",
    "vkCmdEndRenderPass": "note_pass(t, commandBuffer, RECORDING_OPEN);",
    "vkCmdEndRendering": "note_pass(t, commandBuffer, RECORDING_OPEN);",
    "vkCreateImage": "if (result == VK_SUCCESS) note_image(t, *pImage, pCreateInfo);",
}
LEFT_TO_LOADER = ("vkGetDeviceProcAddr", "vkDestroyDevice")


def creation_note(registry: Registry, command: Command, destroyers: dict[str, Command]) -> str:
    destroyer = destroyers.get(created_type(registry, command))
    if not destroyer or not any(param.name == "pAllocator" for param in command.params):
        return ""
    last = command.params[-1]
    count = last.length or "(result == VK_SUCCESS)"
    return (f"if (!pAllocator && {last.name}) note_created(t, "
            f"{command_id(registry.family(destroyer))}, {count}, {last.name});")


def wrapper(registry: Registry, command: Command, destroyers: dict[str, Command]) -> list[str]:
    first = command.params[0].name
    lines = [f"{command.returns} {command.name}({parameters(command)}) {{",
             f"Test *t = fixture_of({first});",
             f"PFN_{command.name} found = (PFN_{command.name})"
             f"find_function(t, {command_id(command.name)}, {first});"]
    if destroyed_type(registry, command):
        lines.append(f"note_destroyed(t, {command_id(registry.family(command))}, "
                     f"{command.params[1].name});")
    has_result = command.returns != "void"
    lines += [f"{command.returns} result = " * has_result + f"found({arguments(command)});",
              creation_note(registry, command, destroyers), NOTES.get(registry.family(command), "")]
    return [*lines, "return result;" * has_result, "}"]


def write_commands(registry: Registry, out: Path) -> None:
    providers = providers_by_name(registry)
    destroyers = {destroyed_type(registry, command): command
                  for command in registry.commands.values() if destroyed_type(registry, command)
                  and command.name != "vkDestroyDebugUtilsMessengerEXT"}
    lines = ['#include "support/fixture/fixture.h"']
    for name, command in registry.commands.items():
        is_core = any(provider.startswith("VK_VERSION") for provider in providers[name])
        if name not in LEFT_TO_LOADER and (command.device_level or not is_core):
            lines += wrapper(registry, command, destroyers)
    write_source(out / "test_commands.c", lines)


def write_features(registry: Registry, out: Path) -> None:
    providers = providers_by_name(registry)
    rows = []
    for struct in extending(registry, "VkPhysicalDeviceFeatures2"):
        versions = [registry.providers[name].version for name in providers[struct.name]]
        minor = min((version[1] for version in versions if version), default=0)
        is_whole = bool(re.fullmatch(r"VkPhysicalDeviceVulkan1\dFeatures", struct.name))
        members = ",".join(member.name for member in struct.members[2:])
        rows.append(f"{{{struct.structure_type}, sizeof({struct.name}), {c_string(members)}, "
                    f"{c_string(','.join(providers[struct.name]))}, {minor}, {int(is_whole)}}},")
    core = ",".join(member.name for member in registry.structs["VkPhysicalDeviceFeatures"].members)
    write_source(out / "test_features.c", [
        '#include "support/fixture/fixture.h"',
        f"const char core_feature_names[] = {c_string(core)};",
        "const FeatureStruct feature_structs[] = {", *rows, "{0}};",
    ])


def main(vk_xml: Path, out: Path) -> None:
    registry = Registry(vk_xml)
    write_commands(registry, out)
    write_features(registry, out)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
