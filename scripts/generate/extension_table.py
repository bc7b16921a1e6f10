"""API versions and extensions, and the features and properties that they bring."""

from pathlib import Path

from output import c_enum, c_string, write_source
from registry import Registry, Struct


def extension_id(name: str) -> str:
    return "EXTENSION_" + name[3:]


def first_column(path: Path) -> list[str]:
    return [line.split("\t")[0] for line in path.read_text(encoding="utf-8").splitlines()[1:]]


def write_extension_table(registry: Registry, folder: Path, out: Path) -> None:
    reviewed = set(first_column(folder / "reviewed.tsv"))
    names = sorted(registry.providers.keys() | reviewed)
    rows = []
    for name in names:
        known = registry.providers.get(name)
        fields = [c_string(name), f".reviewed = {int(name in reviewed)}"]
        successor = known.promoted_to if known else None
        fields.append(".promoted_to = "
                      + (extension_id(successor) if successor in names and successor
                         else "EXTENSION_COUNT"))
        fields.append(f".depends = {c_string(known.depends if known else '')}")
        if known:
            fields += [f".in_build = {int(known.declared)}", f".of_device = {int(known.of_device)}"]
        if known and known.version:
            fields.append(".version = VK_MAKE_API_VERSION(0, %d, %d, 0)" % known.version)
        rows.append(f"    {{{', '.join(fields)}}},")
    write_source(out / "extension_ids.h",
                 c_enum("ExtensionId", [*map(extension_id, names), "EXTENSION_COUNT"]))
    write_source(out / "extensions.c", [
        '#include "registry/extensions.h"',
        "const Extension extension_table[EXTENSION_COUNT] = {", *rows, "};"])


def switches(struct: Struct) -> list[str]:
    return [member.name for member in struct.members if member.type == "VkBool32"]


def property_member(struct_name: str) -> str:
    return struct_name.removeprefix("VkPhysicalDevice").replace("Properties", "")


def write_capabilities(registry: Registry, folder: Path, out: Path) -> None:
    def extending(parent: str) -> list[Struct]:
        return [struct for struct in registry.structs.values() if parent in struct.extends]

    core = registry.structs["VkPhysicalDeviceFeatures"]
    chained = extending("VkPhysicalDeviceFeatures2")
    properties = extending("VkPhysicalDeviceProperties2")
    names = {name for struct in [core, *chained] for name in switches(struct)}
    names.update(first_column(folder / "newer_features.tsv"))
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
              "void *properties_link(ChainedProperties *properties, const bool *available)",
              "{", "    void *chain = NULL;"]
    for struct in properties:
        member = "properties->" + property_member(struct.name)
        provided = " || ".join(f"available[{extension_id(p)}]" for p in sorted(struct.providers))
        lines += [f"    if ({provided or 'false'}) {{",
                  f"        {member} = ({struct.name}){{{struct.structure_type}, chain}};",
                  f"        chain = &{member};", "    }"]
    write_source(out / "capabilities.c", [*lines, "    return chain;", "}"])
