"""Generates the layer's object kinds, guards and entry points from vk.xml."""

import re
import sys
from pathlib import Path

from command_table import command_id
from entries import NOT_WRAPPED, Entries, file_of
from exceptions import Exceptions
from guards import Guards
from output import c_enum, write_source
from registry import Registry
from review import Review
from sources import Sources, kind, tracked_handles
from vuid_table import write_vuid_table


def noun(handle_type: str) -> str:
    return " ".join(re.findall("[A-Z][a-z]+", handle_type[2:])).lower()


def write_kinds(registry: Registry, sources: Sources, entries: Entries, out: Path) -> None:
    handles = tracked_handles(registry)
    write_source(out / "object_kinds.h", [
        *c_enum("ObjectKind", [*map(kind, handles), "KIND_COUNT"]),
        *(f"#define {kind(alias)} {kind(name)}"
          for name in handles for alias in registry.names_of(name)[1:])])
    classes = {registry.resolve("Vk" + name): f"object_class_{name}"
               for name in sorted(sources.classes)}
    destroyers = [(command, entries.destroyed(command)) for command in registry.commands.values()
                  if command.name == command.canonical]
    write_source(out / "object_kinds.c", [
        '#include "core/device.h"',
        *(f"extern const ObjectClass {symbol};" for symbol in classes.values()),
        "const KindInfo object_kinds[KIND_COUNT] = {",
        *(f'    {{"{noun(name)}", {handle.object_type}, '
          f"{'&' + classes[name] if name in classes else 'NULL'}}},"
          for name, handle in handles.items()),
        "};",
        "void destroy_in_driver(Device *device, ObjectKind kind, uint64_t handle,",
        "                       const VkAllocationCallbacks *allocator)",
        "{", "    switch ((int)kind) {",
        *(f"    case {kind(param.type)}: device->next.{command.name[2:]}(device->handle, "
          f"({param.type})handle, allocator); break;" for command, param in destroyers if param),
        "    }", "}",
    ])


def write_entries(registry: Registry, entries: Entries, out: Path) -> None:
    commands = [command for command in registry.commands.values()
                if command.name not in NOT_WRAPPED]
    write_source(out / "hooks.h", [
        '#include "call/creation.h"', '#include "call/destruction.h"',
        '#include "call/threads.h"',
        *(line for command in commands for line in entries.declarations(command))])
    write_source(out / "entries.h", [
        '#include "api/command_buffer/live_state_checks.h"',
        '#include "call/answers.h"', '#include "faults/injection.h"',
        '#include "generated/hooks.h"', '#include "instance_call.h"', "#include <string.h>",
        *(entries.prototype(command, command.name) + ";" for command in commands)])
    for file in sorted(set(map(file_of, commands))):
        write_source(out / file, ['#include "generated/entries.h"', *(
            line for command in commands
            if command.name == command.canonical and file_of(command) == file
            for line in entries.definitions(command))])

    rows = []
    for command in commands:
        name = command.name[2:]
        table = "DeviceDispatch" if command.device_level else "InstanceDispatch"
        slot = "0, false" if name == "CreateInstance" else f"offsetof({table}, {name}), true"
        rows.append(f"    [{command_id(command.name)}] = "
                    f"{{(PFN_vkVoidFunction)entry_{name}, {slot}}},")
    write_source(out / "entry_table.c", [
        '#include "entry_points.h"', '#include "generated/entries.h"',
        "const EntryPoint entry_points[COMMAND_COUNT] = {", *rows, "};"])


def main(vk_xml: Path, root: Path, out: Path) -> None:
    registry = Registry(vk_xml)
    sources = Sources(root)
    guards = Guards(registry, sources, Exceptions(registry))
    entries = Entries(registry, Review(registry, root / "src/registry"), sources, guards)
    write_kinds(registry, sources, entries, out)
    write_entries(registry, entries, out)
    guards.write(out)
    write_vuid_table(registry, vk_xml.with_name("validusage.json"), root, out)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
