"""The tables behind enums.h, formats.h and structures.h of src/registry."""

import xml.etree.ElementTree as ET
from pathlib import Path

from exceptions import Exceptions
from extension_table import extension_id
from output import c_enum, write_source
from registry import Registry
from review import Review


def write_enum_table(registry: Registry, review: Review, out: Path) -> None:
    # An app sees the number of a wrong structure type more clearly than 900 names would show it.
    enums = [enum for enum in registry.enums.values() if enum.name != "VkStructureType"]
    write_source(out / "enum_ids.h", [
        *c_enum("EnumId", [*(f"ENUM_{enum.name}" for enum in enums), "ENUM_COUNT"]),
        *(f"#define ENUM_{alias} ENUM_{enum.name}"
          for enum in enums for alias in registry.names_of(enum.name)[1:])])
    provider_lists: dict[tuple[str, ...], int] = {}
    values: list[str] = []
    rows = []
    for enum in enums:
        rows.append(f'    {{"{enum.name}", values + {len(values)}, {len(enum.values)}, '
                    f"{int(enum.bitmask)}}},")
        for value in sorted(enum.values.values(), key=lambda value: value.value):
            providers = tuple(sorted(value.providers))
            index = provider_lists.setdefault(providers, len(provider_lists))
            values.append(f'    {{{value.value}LL, "{value.name}", providers_{index}, '
                          f"{int(review.covers(value.name, value.providers))}}},"
                          .replace(f"{1 << 63}LL", "INT64_MIN"))
    write_source(out / "enums.c", [
        '#include "registry/enums.h"',
        *(f"static const ExtensionId providers_{index}[] = "
          f"{{{', '.join([*map(extension_id, names), 'EXTENSION_COUNT'])}}};"
          for names, index in provider_lists.items()),
        "static const Enumerant values[] = {", *values, "};",
        "const Enumeration enumerations[ENUM_COUNT] = {", *rows, "};",
    ])


def format_row(element: ET.Element, class_id: int) -> str:
    components = element.findall("component")
    bits = {c.attrib["name"]: c.attrib["bits"].replace("compressed", "0") for c in components}
    planes = element.findall("plane")
    # Newer registries call the alpha of an sRGB format UNORM, and it may come first.
    typical = next((c for c in components if c.attrib["name"] != "A"), components[0])
    aspects = [aspect for name, aspect in (("D", "DEPTH"), ("S", "STENCIL")) if name in bits]
    fields = {
        "compatibility_class": class_id,
        "block_size": element.attrib["blockSize"],
        "block": f"{{{element.get('blockExtent', '1,1,1')}}}",
        "aspects": " | ".join(f"VK_IMAGE_ASPECT_{a}_BIT" for a in aspects or ["COLOR"]),
        "numeric": "NUMERIC_" + typical.attrib["numericFormat"].replace("SFIXED5", "SFLOAT"),
        "component_count": len(components),
        "component_bits": components[0].attrib["bits"].replace("compressed", "0"),
        "depth_bits": bits.get("D", 0),
        "packed_bits": element.get("packed", 0),
        "has_alpha": int("A" in bits),
        "compressed": int("compressed" in element.attrib),
        "chroma": element.get("chroma", 0),
        "plane_count": len(planes),
    }
    if planes:
        fields["planes"] = "{%s}" % ", ".join(
            "{%(compatible)s, %(widthDivisor)s, %(heightDivisor)s}" % p.attrib for p in planes)
    return "    {%s}," % ", ".join(f".{name} = {value}" for name, value in fields.items())


def write_format_table(registry: Registry, out: Path) -> None:
    formats = [element for element in registry.root.findall("formats/format")
               if element.attrib["name"] in registry.enums["VkFormat"].values]
    classes = sorted({element.attrib["class"] for element in formats})
    write_source(out / "format_count.h", [f"#define FORMAT_COUNT {len(formats) + 1}"])
    write_source(out / "formats.c", [
        '#include "registry/formats.h"',
        "const Format formats[FORMAT_COUNT] = {",
        "    {.block = {1, 1, 1}},",
        *(format_row(element, classes.index(element.attrib["class"]) + 1) for element in formats),
        "};",
        "uint32_t format_index(VkFormat format)", "{", "    switch (format) {",
        *(f"    case {element.attrib['name']}: return {index};"
          for index, element in enumerate(formats, 1)),
        "    default: return 0;", "    }", "}",
    ])


def chain_functions(registry: Registry) -> list[str]:
    def function(head: str, answers: dict[str, str], default: str) -> list[str]:
        return [head, "{", "    switch (type) {",
                *(f"    case {types[name]}: return {answer};" for name, answer in answers.items()),
                f"    default: return {default};", "    }", "}"]

    exceptions = Exceptions(registry)
    types = {name: struct.structure_type for name, struct in registry.structs.items()
             if struct.structure_type}
    owners = {name: [owner for owner in (*registry.structs[name].extends, *exceptions.extends(name))
                     if owner in types] for name in types}
    return [
        *function("const char *structure_name(VkStructureType type)",
                  {name: f'"{name}"' for name in types}, "NULL"),
        *function("bool structure_extends(VkStructureType type, VkStructureType owner)",
                  {name: " || ".join(f"owner == {types[owner]}" for owner in listed)
                   for name, listed in owners.items() if listed}, "false"),
        *function("bool structure_is_extended(VkStructureType type)",
                  {owner: "true" for listed in owners.values() for owner in listed}, "false"),
        *function("bool structure_may_repeat(VkStructureType type)",
                  {name: "true" for name in types if registry.structs[name].may_repeat}, "false"),
    ]


def write_structure_table(registry: Registry, review: Review, out: Path) -> None:
    typed = [struct for struct in registry.structs.values() if struct.structure_type]
    reviewed = review.newer_structs | {
        value.value for value in registry.enums["VkStructureType"].values.values()
        if review.covers(registry.struct_of_type.get(value.name, ""), value.providers)}
    write_source(out / "structure_types.h",
                 (f"#define STRUCTURE_TYPE_{name} {struct.structure_type}"
                  for struct in typed for name in registry.names_of(struct.name)))
    write_source(out / "structures.c", [
        '#include "registry/structures.h"',
        "size_t structure_size(VkStructureType type)", "{", "    switch (type) {",
        *(f"    case {struct.structure_type}: return sizeof({struct.name});" for struct in typed),
        "    default: return 0;", "    }", "}",
        *chain_functions(registry),
        # By number, since the names of provisional types need a header of their own.
        "bool structure_is_reviewed(VkStructureType type)", "{", "    switch ((int)type) {",
        *(f"    case {value}:" for value in sorted(reviewed)),
        "        return true;", "    default: return false;", "    }", "}",
    ])
