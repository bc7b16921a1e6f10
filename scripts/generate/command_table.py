"""The table of commands behind src/registry/commands.h."""

from pathlib import Path

from extension_table import extension_id
from output import c_enum, write_source
from registry import Command, Registry

ANSWERED_BY_LOADER = {
    "vkEnumerateInstanceExtensionProperties", "vkEnumerateInstanceLayerProperties",
    "vkEnumerateInstanceVersion", "vkEnumerateDeviceLayerProperties",
}
HIDING_REFUSAL = ("vkBind", "vkEndCommandBuffer", "vkQueueSubmit", "vkQueueBindSparse")
RECYCLING = ("vkReset", "vkFree", "vkBeginCommandBuffer", "vkEndCommandBuffer")


def traits(command: Command) -> str:
    holds = {
        "RETURNS_RESULT": command.returns == "VkResult",
        "MAY_LACK_HOST_MEMORY": "VK_ERROR_OUT_OF_HOST_MEMORY" in command.errors,
        "MAY_LACK_DEVICE_MEMORY": "VK_ERROR_OUT_OF_DEVICE_MEMORY" in command.errors,
        "MAY_LOSE_DEVICE": "VK_ERROR_DEVICE_LOST" in command.errors,
        "IS_DEVICE_LEVEL": command.device_level,
        "IS_RECORDED": command.recorded,
        "HIDES_REFUSAL": command.device_level and command.name.startswith(HIDING_REFUSAL),
        "RECYCLES": command.name.startswith(RECYCLING),
        "BYPASSES_LAYERS": command.name in ANSWERED_BY_LOADER,
    }
    return " | ".join(f"COMMAND_{trait}" for trait, held in holds.items() if held) or "0"


def provider(command: Command) -> str:
    return min(command.providers, key=lambda name: (not name.startswith("VK_VERSION_"), name))


def command_id(name: str) -> str:
    return "COMMAND_" + name[2:]


def dispatch_table(registry: Registry, name: str, device_level: bool) -> list[str]:
    return ["typedef struct {",
            *(f"    PFN_{command.name} {command.name[2:]};"
              for command in registry.commands.values() if command.device_level == device_level),
            f"}} {name};"]


def write_command_table(registry: Registry, out: Path) -> None:
    write_source(out / "command_ids.h",
                 c_enum("CommandId", [*map(command_id, registry.commands), "COMMAND_COUNT"]))
    write_source(out / "dispatch_tables.h", [*dispatch_table(registry, "InstanceDispatch", False),
                                             *dispatch_table(registry, "DeviceDispatch", True)])
    write_source(out / "commands.c", [
        '#include "registry/commands.h"',
        "const Command command_table[COMMAND_COUNT] = {",
        *(f'    {{"{name}", {command_id(registry.family(command))}, {traits(command)}, '
          f"{command_id(command.canonical)}, {extension_id(provider(command))}}},"
          for name, command in registry.commands.items()),
        "};",
    ])
