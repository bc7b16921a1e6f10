"""Reads vk.xml into the parts that a Linux build of the layer can use."""

import re
import xml.etree.ElementTree as ET
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Optional


# The dispatchable handles that a call can be traced from. A command on any other kind, as newer
# registries have them, is left out: the loader then sends it past the layer.
INSTANCE_HANDLES = ("VkInstance", "VkPhysicalDevice")
DEVICE_HANDLES = ("VkDevice", "VkQueue", "VkCommandBuffer")


def for_vulkan(element: ET.Element, attribute: str = "api") -> bool:
    """Newer registries also describe Vulkan SC."""
    return "vulkan" in element.get(attribute, "vulkan").split(",")


def children(element: ET.Element, path: str) -> Iterator[ET.Element]:
    return (child for child in element.findall(path) if for_vulkan(child))


def name_of(element: ET.Element, path: str) -> str:
    return element.attrib.get("name", element.findtext(path, ""))


def listed(element: ET.Element, attribute: str) -> list[str]:
    return [item for item in element.get(attribute, "").split(",") if item]


@dataclass
class Field:
    """A command's parameter or a struct's member."""

    name: str
    type: str
    declaration: str
    pointers: int
    const: bool
    fixed_array: bool
    length: Optional[str]
    stride: Optional[str]
    optional: list[bool]
    unchecked: bool  # vk.xml's noautovalidity: valid only under conditions given in prose
    value: Optional[str]


@dataclass
class Struct:
    name: str
    members: list[Field]
    extends: list[str]
    returned_only: bool
    may_repeat: bool  # in one chain
    providers: set[str] = field(default_factory=set)

    @property
    def structure_type(self) -> Optional[str]:
        return self.members[0].value if self.members[0].name == "sType" else None


@dataclass
class Command:
    name: str
    canonical: str  # the command that this one is an alias of, or itself
    returns: str
    params: list[Field]
    errors: list[str]
    queues: list[str]
    render_pass: str
    levels: list[str]
    tasks: list[str]
    providers: set[str] = field(default_factory=set)

    @property
    def device_level(self) -> bool:
        return self.params[0].type in DEVICE_HANDLES

    @property
    def recorded(self) -> bool:
        return self.name.startswith("vkCmd")


@dataclass
class Handle:
    name: str
    parent: str
    dispatchable: bool
    object_type: str


@dataclass
class Enumerant:
    name: str
    value: int
    providers: set[str] = field(default_factory=set)  # empty if it comes with its type


@dataclass
class Enum:
    name: str
    bitmask: bool
    values: dict[str, Enumerant] = field(default_factory=dict)


@dataclass
class Provider:
    """An API version or an extension."""

    name: str
    version: Optional[tuple[int, int]]
    of_device: bool
    depends: str  # names joined by + (and) and , (or), with brackets
    promoted_to: Optional[str]
    revision: int
    declared: bool  # by vulkan_core.h, so that the layer sees its commands


def read_field(element: ET.Element) -> Field:
    parts = [element.text or ""]
    for child in element:
        parts += [(child.text or "") if child.tag != "comment" else "", child.tail or ""]
    declaration = " ".join("".join(parts).split())
    lengths = [element.attrib["altlen"]] if "altlen" in element.attrib else listed(element, "len")
    return Field(
        name=element.findtext("name", ""),
        type=element.findtext("type", ""),
        declaration=declaration,
        pointers=declaration.count("*"),
        const=declaration.startswith("const "),
        fixed_array="[" in declaration,
        length=lengths[0] if lengths and lengths[0] != "null-terminated" else None,
        stride=element.get("stride"),
        optional=[item == "true" for item in listed(element, "optional")],
        unchecked=element.get("noautovalidity") == "true",
        value=element.get("values"),
    )


def enumerant_value(element: ET.Element, extension_number: str) -> int:
    if "bitpos" in element.attrib:
        return 1 << int(element.attrib["bitpos"])
    if "offset" not in element.attrib:
        return int(element.attrib["value"], 0)
    block = int(element.get("extnumber", extension_number)) - 1
    value = 1000000000 + block * 1000 + int(element.attrib["offset"])
    return -value if element.get("dir") == "-" else value


def provider_name(element: ET.Element) -> str:
    """Newer registries split a version into parts such as VK_BASE_VERSION_1_1."""
    return re.sub(r"^VK_[A-Z]+_VERSION_(?=\d)", "VK_VERSION_", element.attrib["name"])


def in_core_header(source: ET.Element) -> bool:
    # Not every provisional extension names the provisional platform.
    return "platform" not in source.attrib and source.get("provisional") != "true"


def read_provider(element: ET.Element) -> Provider:
    name = element.attrib["name"]
    version = re.fullmatch(r"VK_VERSION_(\d+)_(\d+)", name)
    needs = listed(element, "requires")
    if "requiresCore" in element.attrib:
        needs.append("VK_VERSION_" + element.attrib["requiresCore"].replace(".", "_"))
    return Provider(
        name=name,
        version=(int(version[1]), int(version[2])) if version else None,
        of_device=element.get("type") == "device",
        depends="" if version else element.get("depends", "+".join(needs)),
        promoted_to=element.get("promotedto"),
        revision=max((int(item.attrib["value"]) for item in element.findall("require/enum")
                      if item.attrib["name"].endswith("_SPEC_VERSION") and "value" in item.attrib),
                     default=0),
        declared=in_core_header(element),
    )


class Registry:
    def __init__(self, path: Path) -> None:
        self.root = ET.parse(path).getroot()
        self.aliases: dict[str, str] = {}
        self._aliases_of: dict[str, list[str]] = {}
        self.structs: dict[str, Struct] = {}
        self.handles: dict[str, Handle] = {}
        self.struct_of_type: dict[str, str] = {}  # by sType, for every platform
        self.enums: dict[str, Enum] = {}
        self.flags: dict[str, Optional[str]] = {}  # a flags type and the enum of its bits
        self.commands: dict[str, Command] = {}
        self.providers: dict[str, Provider] = {}

        sources = [*children(self.root, "feature"), *(
            e for e in self.root.findall("extensions/extension") if for_vulkan(e, "supported"))]
        # Only what vulkan_core.h declares: no other platform's or provisional names.
        declared = {
            item.attrib["name"]
            for source in sources if in_core_header(source)
            for block in children(source, "require") for item in block if "name" in item.attrib
        }
        self._read_enums(sources)
        self._read_types(declared)
        self._read_commands(declared)
        for source in sources:
            if source.get("apitype") != "internal":
                self.providers[source.attrib["name"]] = read_provider(source)
            for item in source.findall("require/type"):
                struct = self.structs.get(self.resolve(item.attrib["name"]))
                if struct:
                    struct.providers.add(provider_name(source))
            for item in source.findall("require/command"):
                if item.attrib["name"] in self.commands:
                    self.commands[item.attrib["name"]].providers.add(provider_name(source))

    def resolve(self, name: str) -> str:
        while name in self.aliases:
            name = self.aliases[name]
        return name

    def names_of(self, name: str) -> list[str]:
        """A type's name and its aliases. Our C may use any, as a promotion swaps their roles."""
        if not self._aliases_of:
            for alias in self.aliases:
                self._aliases_of.setdefault(self.resolve(alias), []).append(alias)
        return [name, *self._aliases_of.get(name, [])]

    def _read_enums(self, sources: list[ET.Element]) -> None:
        found: list[tuple[str, ET.Element, Optional[ET.Element]]] = []
        for group in self.root.findall("enums"):
            if group.get("type") in ("enum", "bitmask"):
                name = group.attrib["name"]
                self.enums[name] = Enum(name, group.get("type") == "bitmask")
                found += [(name, item, None) for item in children(group, "enum")]
        for source in sources:
            found += [(item.attrib["extends"], item, source)
                      for block in children(source, "require")
                      for item in children(block, "enum") if "extends" in item.attrib]
        for owner, item, origin in found:
            name = item.attrib["name"]
            if "alias" in item.attrib:
                self.aliases[name] = item.attrib["alias"]
            else:
                number = origin.get("number", "") if origin is not None else ""
                self.enums[owner].values[name] = Enumerant(name, enumerant_value(item, number))
        with_their_type = {item.attrib["name"] for _, item, origin in found
                           if origin is None and "alias" not in item.attrib}
        for owner, item, origin in found:
            value = self.enums[owner].values.get(self.resolve(item.attrib["name"]))
            if value and origin is not None and value.name not in with_their_type:
                value.providers.add(provider_name(origin))

    def _read_types(self, declared: set[str]) -> None:
        types = {name_of(element, "name"): element
                 for element in children(self.root, "types/type")}
        self.aliases.update({name: element.attrib["alias"] for name, element in types.items()
                             if "alias" in element.attrib})
        self.struct_of_type = {member.attrib["values"]: name for name, element in types.items()
                               for member in element.findall("member[@values]")}
        # A header also declares each type that a declared one mentions.
        pending = [name for name in declared if name in types]
        for command in children(self.root, "commands/command"):
            if command.findtext("proto/name") in declared:
                pending += [param.findtext("type", "") for param in children(command, "param")]
        reached: set[str] = set()
        while pending:
            name = self.resolve(pending.pop())
            if name in types and name not in reached:
                reached.add(name)
                pending += [m.findtext("type", "") for m in children(types[name], "member")]
        for name, element in types.items():
            if name in reached:
                self._read_type(name, element)
        reached.update(bits for bits in self.flags.values() if bits)
        self.enums = {name: enum for name, enum in self.enums.items() if name in reached}

    def _read_type(self, name: str, element: ET.Element) -> None:
        category = element.get("category")
        if category == "struct":
            self.structs[name] = Struct(
                name, self._read_fields(element, "member"),
                [self.resolve(parent) for parent in listed(element, "structextends")],
                element.get("returnedonly") == "true", element.get("allowduplicate") == "true")
        elif category == "handle":
            self.handles[name] = Handle(name, element.get("parent", ""),
                                        element.findtext("type") == "VK_DEFINE_HANDLE",
                                        element.attrib["objtypeenum"])
        elif category == "bitmask":
            bits = element.get("requires") or element.get("bitvalues")
            self.flags[name] = self.resolve(bits) if bits else None

    def _read_fields(self, element: ET.Element, tag: str) -> list[Field]:
        fields = [read_field(child) for child in children(element, tag)]
        for item in fields:
            item.type = self.resolve(item.type)
        return fields

    def _read_commands(self, declared: set[str]) -> None:
        elements = {name_of(element, "proto/name"): element
                    for element in children(self.root, "commands/command")}
        for name in sorted(declared & elements.keys()):
            canonical = name
            while "alias" in elements[canonical].attrib:
                canonical = elements[canonical].attrib["alias"]
            element = elements[canonical]
            first = self.resolve(element.findtext("param/type", ""))
            if first in self.handles and first not in INSTANCE_HANDLES + DEVICE_HANDLES:
                continue
            self.commands[name] = Command(
                name, canonical, element.findtext("proto/type", ""),
                self._read_fields(element, "param"), listed(element, "errorcodes"),
                [re.sub(r"VK_QUEUE_|_BIT.*", "", q).lower() for q in listed(element, "queues")],
                element.get("renderpass", "both"), listed(element, "cmdbufferlevel"),
                listed(element, "tasks"))

    def family(self, command: Command) -> str:
        """The name that covers a command, its aliases and its `2` form."""
        first_form = re.sub(r"2([A-Z]*)$", "", command.canonical)
        vendor = re.sub(r"^.*?([A-Z]*)$", r"\1", command.canonical)
        for name in (first_form, first_form + vendor):
            if name in self.commands:
                return self.commands[name].canonical
        return command.canonical
