"""API versions and extensions, and the features and properties that they bring."""

import re
from pathlib import Path
from typing import Iterator

from output import c_enum, c_flags, c_string, write_source
from registry import Registry, Struct
from review import Review


def extension_id(name: str) -> str:
    return "EXTENSION_" + name[3:]


def everything_provided(registry: Registry) -> Iterator[tuple[str, set[str]]]:
    for enum in registry.enums.values():
        for value in enum.values.values():
            yield registry.struct_of_type.get(value.name, value.name), value.providers


def write_extension_table(registry: Registry, review: Review, out: Path) -> None:
    reviewed = review.extensions
    in_doubt = {provider for name, providers in everything_provided(registry)
                if not review.covers(name, providers) for provider in providers}
    names = sorted(registry.providers.keys() | reviewed)
    rows = []
    for name in names:
        known = registry.providers.get(name)
        fields = [c_string(name), f".reviewed = {int(name in reviewed)}",
                  f".brings_doubt = {int(name in in_doubt)}"]
        successor = known.promoted_to if known else None
        fields.append(".promoted_to = "
                      + (extension_id(successor) if successor in names and successor
                         else "EXTENSION_COUNT"))
        fields.append(f".depends = {c_string(known.depends if known else '')}")
        if known:
            fields += [".in_build = 1", f".of_device = {int(known.of_device)}",
                       f".revision = {known.revision}"]
        version = re.fullmatch(r"VK_VERSION_(\d+)_(\d+)", name)
        if version:
            fields.append(f".version = VK_MAKE_API_VERSION(0, {version[1]}, {version[2]}, 0)")
        rows.append(f"    {{{', '.join(fields)}}},")
    write_source(out / "extension_ids.h",
                 c_enum("ExtensionId", [*map(extension_id, names), "EXTENSION_COUNT"]))
    write_source(out / "extensions.c", [
        '#include "registry/doubts.h"', '#include "registry/extensions.h"',
        "const Extension extension_table[EXTENSION_COUNT] = {", *rows, "};",
        "const CommandEffect command_effects[] = {",
        *(f"    {{{c_string(pattern)}, {c_flags('DOUBT_', changes.split(','))}}},"
          for patterns, changes in review.command_effects for pattern in patterns.split()), "};"])


def switches(struct: Struct) -> list[str]:
    return [member.name for member in struct.members if member.type == "VkBool32"]


def property_member(struct_name: str) -> str:
    return struct_name.removeprefix("VkPhysicalDevice").replace("Properties", "")


def write_capabilities(registry: Registry, review: Review, out: Path) -> None:
    def extending(parent: str) -> list[Struct]:
        return [struct for struct in registry.structs.values() if parent in struct.extends]

    core = registry.structs["VkPhysicalDeviceFeatures"]
    chained = extending("VkPhysicalDeviceFeatures2")
    properties = extending("VkPhysicalDeviceProperties2")
    names = {name for struct in [core, *chained] for name in switches(struct)}
    names.update(review.newer_features)
    write_source(out / "capability_structs.h", [
        "typedef struct {", *(f"    bool {name};" for name in sorted(names)), "} Features;",
        "typedef struct {",
        *(f"    union {{ {struct.name} "
          f"{', '.join(map(property_member, registry.names_of(struct.name)))}; }};"
          for struct in properties),
        "} ChainedProperties;",
    ])

    def merge(struct: Struct, source: str) -> list[str]:
        return [f"    features->{name} |= {source}->{name} != 0;" for name in switches(struct)]

    lines = ['#include "registry/capabilities.h"',
             "void features_add_core(Features *features, const VkPhysicalDeviceFeatures *core)",
             "{", *merge(core, "core"), "}",
             "void features_add_struct(Features *features, const VkBaseInStructure *link)",
             "{", "    switch ((int)link->sType) {"]
    for struct in chained:
        lines += [f"    case {struct.structure_type}:",
                  *merge(struct, f"((const {struct.name} *)link)"), "    break;"]
    lines += ["    }", "}",
              "void features_add_assumed(Features *features, const bool *available)", "{",
              *(f"    features->{name} |= available[{extension_id(provider)}];"
                for name, providers in review.newer_features.items() for provider in providers
                if not (provider in registry.providers and registry.providers[provider].declared)),
              "}",
              "void *properties_link(ChainedProperties *properties, const bool *available)",
              "{", "    void *chain = NULL;"]
    for struct in properties:
        member = "properties->" + property_member(struct.name)
        provided = " || ".join(f"available[{extension_id(p)}]" for p in sorted(struct.providers))
        lines += [f"    if ({provided or 'false'}) {{",
                  f"        {member} = ({struct.name}){{{struct.structure_type}, chain}};",
                  f"        chain = &{member};", "    }"]
    write_source(out / "capabilities.c", [*lines, "    return chain;", "}"])
