"""Generates the test driver's entry points, and what its commands do unless tests/driver says."""

import re
import sys
from pathlib import Path

from command_table import command_id
from output import c_string, write_source
from registry import Command, Registry, Struct, children

CORE_STRUCT = re.compile(r"VkPhysicalDeviceVulkan1[123](Features|Properties)")


def providers_by_name(registry: Registry) -> dict[str, list[str]]:
    """The versions and extensions that bring each command, and each type by its current name."""
    found: dict[str, list[str]] = {}
    for source in [*children(registry.root, "feature"), *registry.root.iter("extension")]:
        provider = re.sub(r"^VK_[A-Z]+_VERSION_(?=\d)", "VK_VERSION_", source.attrib["name"])
        for block in children(source, "require") if provider in registry.providers else []:
            for item in [*block.findall("command"), *block.findall("type")]:
                found.setdefault(registry.resolve(item.attrib["name"]), []).append(provider)
    return found


def extending(registry: Registry, parent: str) -> list[Struct]:
    return [struct for struct in registry.structs.values() if parent in struct.extends]


def parameters(command: Command) -> str:
    return ", ".join(param.declaration for param in command.params)


def arguments(command: Command) -> str:
    return ", ".join(param.name for param in command.params)


def created_type(registry: Registry, command: Command) -> str:
    """The object type of the non-dispatchable handles that a command makes, or nothing."""
    last = command.params[-1]
    handle = registry.handles.get(last.type)
    makes = command.name.startswith(("vkCreate", "vkAllocate", "vkRegister")) and last.pointers
    return handle.object_type if makes and handle and not handle.dispatchable else ""


def destroyed_type(registry: Registry, command: Command) -> str:
    destroys = command.name.startswith(("vkDestroy", "vkFree")) and len(command.params) == 3
    handle = registry.handles.get(command.params[1].type) if destroys else None
    return handle.object_type if handle else ""


def default_body(registry: Registry, command: Command) -> list[str]:
    first, last = command.params[0], command.params[-1]
    made = created_type(registry, command)
    owner = f"owner_of({first.name})" if first.type == "VkDevice" else "0"
    if made and last.length:
        return [f"return create_batch({owner}, {made}, {last.length}, (void **){last.name});"]
    if made:
        return [f"return create_object({owner}, {made}, (Object){{0}}, {last.name});"]
    if destroyed_type(registry, command):
        return [f"destroy_object({destroyed_type(registry, command)}, {command.params[1].name});"]
    lines = []
    for param in command.params:
        struct = registry.structs.get(param.type)
        is_output = param.pointers and not param.const and not param.length
        if is_output and param.type != "void" and not (struct and struct.structure_type):
            lines.append(f"if ({param.name}) memset({param.name}, 0, sizeof *{param.name});")
    return lines + ([] if command.returns == "void" else ["return 0;"])


def entry_point(command: Command, work: str) -> list[str]:
    call = "{}({});" if command.returns == "void" else "return {}({});"
    lines = [f"static {command.returns} entry_{command.name}({parameters(command)}) {{",
             f"PFN_{command.name} work = {work};", "if (UNLIKELY(is_watching())) {"]
    observe = f"observe_call({command_id(command.name)})"
    if command.returns == "VkResult":
        last = command.params[-1]
        is_batch = command.name.startswith(("vkCreate", "vkAllocate")) and last.length
        clear = f"memset({last.name}, 0, {last.length} * sizeof *{last.name});" if is_batch else ""
        lines += [f"VkResult failure = {observe};", f"if (failure) {{ {clear} return failure; }}"]
    else:
        lines.append(f"{observe};")
    return [*lines,
            f"work = (PFN_{command.name})replacement_of({command_id(command.canonical)}, "
            "(PFN_vkVoidFunction)work);", "}", call.format("work", arguments(command)), "}"]


def write_commands(registry: Registry, sources: Path, out: Path) -> None:
    text = "".join(path.read_text(encoding="utf-8") for path in sources.glob("*.c"))
    written = [registry.commands["vk" + name] for name in re.findall(r"\bdriver_([A-Z]\w+)\(", text)
               if "vk" + name in registry.commands]
    work = {command.canonical: "driver_" + command.name[2:] for command in written}
    write_source(out / "driver_commands.h", ["#include <vulkan/vulkan_core.h>", *sorted(
        {f"{c.returns} driver_{c.name[2:]}({parameters(c)});" for c in written})])

    providers = providers_by_name(registry)
    lines, rows = ['#include "driver/driver.h"', "#include <string.h>"], []
    for name, command in registry.commands.items():
        if command.canonical not in work:
            work[command.canonical] = f"default_{name}"
            lines += [f"static {command.returns} default_{name}({parameters(command)}) {{",
                      *default_body(registry, command), "}"]
        lines += entry_point(command, work[command.canonical])
        of_instance = any(not registry.providers[p].of_device and not registry.providers[p].version
                          for p in providers[name])
        needs = "NULL" if of_instance else c_string(",".join(providers[name]))
        rows.append(f"{{(PFN_vkVoidFunction)entry_{name}, "
                    f"(PFN_vkVoidFunction){work[command.canonical]}, "
                    f"{command_id(command.canonical)}, {needs}, "
                    f"{int(command.params[0].type == 'VkPhysicalDevice')}}},")
    write_source(out / "driver_commands.c",
                 [*lines, "const EntryPoint entry_points[COMMAND_COUNT] = {", *rows, "};"])


def promoted_members(struct: Struct, core: list[Struct]) -> list[str]:
    """Copies for a struct whose every member is also in a VkPhysicalDeviceVulkan1x struct."""
    copies = []
    for member in struct.members[2:]:
        names = (member.name, "subgroup" + member.name[0].upper() + member.name[1:])
        copies += [f"memcpy(&(({struct.name} *)out)->{member.name}, &config.{kind}.{twin.name}, "
                   f"sizeof config.{kind}.{twin.name});"
                   for whole in core for twin in whole.members if twin.name in names
                   for kind in [re.sub(r"\D+(\d+)(\w+)", r"\2\1", whole.name).lower()]]
    return copies if len(copies) == len(struct.members) - 2 else []


def format_kind(name: str) -> str:
    kinds = {"COMPRESSED": "_BLOCK", "DEPTH_STENCIL": r"_(X8_)?D\d\d_|_S8_UINT",
             "YCBCR": "_4[24][024]_", "INTEGER": "_[US]INT", "SRGB": "_SRGB"}
    return next((kind for kind, pattern in kinds.items() if re.search(pattern, name)), "COLOR")


def write_tables(registry: Registry, out: Path) -> None:
    rows, cases = [], []
    for parent in ("VkPhysicalDeviceFeatures2", "VkPhysicalDeviceProperties2"):
        structs = extending(registry, parent)
        core = [struct for struct in structs if CORE_STRUCT.fullmatch(struct.name)]
        for struct in structs:
            copies = promoted_members(struct, core) if not struct.name.endswith("EXT") else []
            if copies:
                cases += [f"case {struct.structure_type}:", *copies, "return true;"]
            elif not any(member.pointers for member in struct.members[2:]):
                rows.append(f"{{{struct.structure_type}, sizeof({struct.name}), "
                            f"{int('Features' in parent)}}},")
    extensions = [name for name, provider in registry.providers.items()
                  if provider.of_device and provider.declared]
    formats = [value for value in registry.enums["VkFormat"].values.values() if value.value]
    write_source(out / "driver_tables.c", [
        '#include "driver/driver.h"', "#include <string.h>",
        "const ExtensionStruct extension_structs[] = {", *rows, "{0}};",
        "const char *const known_extensions[] = {", *(f'"{e}",' for e in extensions), "NULL};",
        "bool fill_core_struct(VkBaseOutStructure *out) {", "switch (out->sType) {", *cases,
        "default: return false;", "}}",
        "FormatKind format_kind(VkFormat format) {", "switch ((int)format) {",
        *(f"case {value.value}: return FORMAT_{format_kind(value.name)};" for value in formats),
        "default: return FORMAT_UNKNOWN;", "}}",
    ])


def main(vk_xml: Path, sources: Path, out: Path) -> None:
    registry = Registry(vk_xml)
    write_commands(registry, sources, out)
    write_tables(registry, out)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
