"""What a device needs for each SPIR-V capability and extension, from vk.xml."""

import re
import sys
import xml.etree.ElementTree as ET
from pathlib import Path
from typing import NamedTuple, Optional

from extension_table import extension_id
from output import c_string, write_source
from registry import Registry
from review import read_rows


class Enabler(NamedTuple):
    condition: str
    phrase: str


def property_condition(member: str, value: str) -> Optional[str]:
    # vk.xml names the structs of Vulkan 1.2, which a device may lack while it has the property.
    if member == "subgroupSupportedOperations":
        return f"(device->properties->Subgroup.supportedOperations & {value})"
    if re.fullmatch(r"shader(Denorm|SignedZero|RoundingMode)\w+Float(16|32|64)", member):
        return f"device->properties->FloatControls.{member}"
    return None


def read_enabler(registry: Registry, tag: str, enable: ET.Element) -> Optional[Enabler]:
    """Gives nothing for what this build's headers leave out."""
    provider = enable.get("version") or enable.get("extension")
    if provider:
        provider = provider.replace("VK_API_VERSION", "VK_VERSION")
        if provider not in registry.providers:
            return None
        # A promoted extension gives its capabilities only through features, unless it is named.
        named = enable.get("extension") and tag == "spirvcapability"
        return Enabler(f"device->{'enabled' if named else 'available'}[{extension_id(provider)}]",
                       provider)
    feature = enable.get("feature")
    if feature:
        if registry.resolve(enable.attrib["struct"]) not in registry.structs:
            return None
        return Enabler(f"device->features->{feature}", f"the {feature} feature")
    member, value = enable.attrib["member"], enable.attrib["value"]
    phrase = f"the {member} property" if value == "VK_TRUE" else f"{value} in {member}"
    return Enabler(property_condition(member, value) or "true", phrase)


def listed_enabler(names: list[str]) -> Enabler:
    if names[0].startswith("VK_"):
        return Enabler(f"device->enabled[{extension_id(names[0])}]", names[0])
    return Enabler("(" + " && ".join(f"device->features->{name}" for name in names) + ")",
                   f"the {' and '.join(names)} features")


def read_requirements(registry: Registry, tag: str, more: Path) -> dict[str, list[Enabler]]:
    requirements = {}
    for element in registry.root.iter(tag):
        enablers = (read_enabler(registry, tag, enable) for enable in element)
        requirements[element.attrib["name"]] = [enabler for enabler in enablers if enabler]
    for name, names, _ in read_rows(more):
        if name.startswith("SPV_") == (tag == "spirvextension"):
            requirements.setdefault(name, []).append(listed_enabler(names.split(",")))
    return requirements


def any_of(enablers: list[Enabler]) -> str:
    return " || ".join(dict.fromkeys(enabler.condition for enabler in enablers)) or "false"


def answer(name: str, enablers: list[Enabler]) -> str:
    phrases = " or ".join(dict.fromkeys(enabler.phrase for enabler in enablers))
    return (f"return (SpirvRequirement){{{c_string(name)}, "
            f"{c_string(phrases) if phrases else 'NULL'}, {any_of(enablers)}}};")


def capability_function(requirements: dict[str, list[Enabler]], spirv_h: str) -> list[str]:
    aliases: dict[int, list[str]] = {}
    for name, number in re.findall(r"SpvCapability(\w+) = (\d+),", spirv_h):
        aliases.setdefault(int(number), []).append(name)
    lines = ["SpirvRequirement spirv_capability_requirement(const SpirvSupport *device,"
             " uint32_t capability)", "{", "    switch (capability) {"]
    for number, names in aliases.items():
        enablers = [enabler for name in names for enabler in requirements.get(name, [])]
        lines += [f"    case {number}:", f"        {answer(names[0], enablers)}"]
    # A number that spirv.h lacks may be that of any name that it lacks.
    numbered = {name for names in aliases.values() for name in names}
    unnumbered = [enabler for name, enablers in requirements.items() if name not in numbered
                  for enabler in enablers]
    return [*lines, "    default:",
            f"        return (SpirvRequirement){{NULL, NULL, {any_of(unnumbered)}}};", "    }", "}"]


def extension_function(requirements: dict[str, list[Enabler]]) -> list[str]:
    lines = ["SpirvRequirement spirv_extension_requirement(const SpirvSupport *device,"
             " const char *name)", "{"]
    for name, enablers in requirements.items():
        lines += [f"    if (strcmp(name, {c_string(name)}) == 0)",
                  f"        {answer(name, enablers)}"]
    return [*lines, "    return (SpirvRequirement){0};", "}"]


def main(vk_xml: Path, spirv_h: Path, more: Path, out: Path) -> None:
    registry = Registry(vk_xml)
    write_source(out / "spirv_requirements.c", [
        '#include "shader/requirements.h"', "#include <string.h>",
        *capability_function(read_requirements(registry, "spirvcapability", more),
                             spirv_h.read_text(encoding="utf-8")),
        *extension_function(read_requirements(registry, "spirvextension", more)),
    ])


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
