"""Writes the guards that src/core/guard.h describes."""

import re
from pathlib import Path
from typing import Optional

from output import write_source
from registry import Field, Registry, Struct
from sources import Sources, kind, tracked_handles

# Members that the prose of the specification says are ignored, although vk.xml does not.
# Each is guarded only if its condition holds.
ATTACHED = "s->imageView"
RESOLVED = "s->imageView && s->resolveMode"
NO_WIDE_FLAGS = "!c->device->features.maintenance5 && !HAS(c->device, KHR_extended_flags)"
ONLY_IF = {
    ("VkAttachmentReference", "layout"): "s->attachment != VK_ATTACHMENT_UNUSED",
    ("VkAttachmentReference2", "layout"): "s->attachment != VK_ATTACHMENT_UNUSED",
    ("VkComputePipelineCreateInfo", "flags"): NO_WIDE_FLAGS,
    ("VkDescriptorBufferBindingInfoEXT", "usage"): NO_WIDE_FLAGS,
    ("VkGraphicsPipelineCreateInfo", "flags"): NO_WIDE_FLAGS,
    ("VkRayTracingPipelineCreateInfoKHR", "flags"): NO_WIDE_FLAGS,
    ("VkRenderingAttachmentInfo", "imageLayout"): ATTACHED,
    ("VkRenderingAttachmentInfo", "loadOp"): ATTACHED,
    ("VkRenderingAttachmentInfo", "resolveImageLayout"): RESOLVED,
    ("VkRenderingAttachmentInfo", "resolveImageView"): RESOLVED,
    ("VkRenderingAttachmentInfo", "resolveMode"): ATTACHED,
    ("VkRenderingAttachmentInfo", "storeOp"): ATTACHED,
    ("VkRenderingFragmentShadingRateAttachmentInfoKHR", "imageLayout"): ATTACHED,
    ("VkSubpassDependency2", "dstAccessMask"): "!s->pNext",
    ("VkSubpassDependency2", "dstStageMask"): "!s->pNext",
    ("VkSubpassDependency2", "srcAccessMask"): "!s->pNext",
    ("VkSubpassDependency2", "srcStageMask"): "!s->pNext",
    ("VkDeviceImageMemoryRequirements", "planeAspect"): "false",
    # Most structs of these chains are ignored under some condition.
    ("VkGraphicsPipelineCreateInfo", "pNext"): "false",
    ("VkCommandBufferInheritanceInfo", "pNext"): "false",
    # Pipeline binaries replace it, so its pipeline's check decides.
    ("VkPipelineShaderStageCreateInfo", "module"): "!HAS(c->device, KHR_pipeline_binary)",
}
# Handles, and arrays of them, that only newer registries allow to be null.
NEWLY_OPTIONAL = {
    ("VkAccelerationStructureTrianglesOpacityMicromapEXT", "micromap"),
    ("VkGeneratedCommandsInfoNV", "pipeline"),
    ("VkGeneratedCommandsMemoryRequirementsInfoNV", "pipeline"),
    ("VkSwapchainPresentFenceInfoEXT", "pFences"),
}


def indented(lines: list[str]) -> list[str]:
    return ["    " + line for line in lines]


def under(header: str, lines: list[str]) -> list[str]:
    return [header + " {", *indented(lines), "}"] if lines else []


class Guards:
    def __init__(self, registry: Registry, sources: Sources) -> None:
        self.registry = registry
        self.handles = tracked_handles(registry)
        self.by_hand = {(registry.commands[owner].canonical if owner in registry.commands
                         else registry.resolve(owner), member)
                        for owner, member in sources.by_hand}
        self.only_if = {(registry.resolve(owner), member): condition
                        for (owner, member), condition in ONLY_IF.items()}
        self.newly_optional = {(registry.resolve(owner), member)
                               for owner, member in NEWLY_OPTIONAL}
        self.extensible = {name for name, struct in registry.structs.items()
                           if struct.structure_type}
        self.bodies: dict[str, list[str]] = {}
        self.extenders: dict[str, list[Struct]] = {}
        for struct in registry.structs.values():
            for parent in struct.extends if not struct.returned_only else []:
                self.extenders.setdefault(parent, []).append(struct)

    def of_struct(self, name: str) -> list[str]:
        if name not in self.bodies:
            self.bodies[name] = ["// being written: the struct contains itself"]
            self.bodies[name] = self.of_fields(name, self.registry.structs[name].members, "s->")
        return self.bodies[name]

    def of_fields(self, owner: str, fields: list[Field], prefix: str) -> list[str]:
        lines = []
        for field in fields:
            condition = self.only_if.get((owner, field.name))
            if field.name == "pNext" and owner in self.extensible:
                lines.append("guard_chain(c, s->pNext);")
            if (owner, field.name) not in self.by_hand and condition != "false":
                body = self._of_field(owner, field, fields, prefix)
                lines += under(f"if ({condition})", body) if condition else body
                if condition:
                    lines += under(f"if (!({condition}))", self._of_ignored(field, prefix))
        return lines

    def _of_field(self, owner: str, field: Field, fields: list[Field], prefix: str) -> list[str]:
        value = prefix + field.name
        if field.name == "sType" and field.value:
            return [f"if ({value} != {field.value})",
                    f'    TRY(guard_wrong_type(c, {value}, "{owner}"));']
        if field.name == "pNext":
            return self._of_chain(owner)
        if field.fixed_array:
            return []
        if field.unchecked:
            return self._of_ignored(field, prefix)
        if not field.pointers:
            optional = field.optional[:1] == [True] or (owner, field.name) in self.newly_optional
            return self._of_value(field, value, None, optional)
        return self._of_pointer(owner, field, fields, prefix)

    def _of_ignored(self, field: Field, prefix: str) -> list[str]:
        """A member that may hold junk, but must not take an invalid object to the driver."""
        if field.pointers or field.type not in self.handles:
            return []
        return [f"TRY(guard_not_invalid(c, {kind(field.type)}, (uint64_t){prefix}{field.name}, "
                f'FIELD("{field.name}")));']

    def _of_chain(self, owner: str) -> list[str]:
        cases = []
        for struct in self.extenders.get(owner, []):
            members = [m for m in struct.members if m.name not in ("sType", "pNext")]
            name = struct.name + "_link"
            if name not in self.bodies:
                self.bodies[name] = []
                self.bodies[name] = self.of_fields(struct.name, members, "s->")
            if self.bodies[name]:
                cases += [f"case {struct.structure_type}:",
                          f'    WITHIN(c, guard_{name}(c, (const void *)link), "{struct.name}");',
                          "    break;"]
        return under("FOR_EACH_LINK (link, s->pNext)", under("switch ((int)link->sType)", cases))

    def _of_pointer(self, owner: str, field: Field, fields: list[Field], prefix: str) -> list[str]:
        value = prefix + field.name
        counts = [other for other in fields if other.name == field.length]
        if counts and counts[0].pointers or field.type == "void" and not field.length:
            return []
        count: Optional[str] = None
        if counts:
            count = prefix + counts[0].name
        elif field.length and re.fullmatch(r"\w+->\w+", field.length):
            count = prefix + field.length
        elif field.length:
            return []

        body = []
        if field.const and field.pointers == 1 and not field.stride:
            if count:
                optional = (field.optional[1:2] == [True]
                            or (owner, field.name) in self.newly_optional)
                each = self._of_value(field, f"{value}[i]", "i", optional)
                body = under(f"for (uint32_t i = 0; i < {count}; i++)", each)
            else:
                body = self._of_value(field, f"*{value}", None, False)
        if field.optional[:1] == [True]:
            return under(f"if ({value})", body)
        present = f'TRY(guard_pointer(c, {value}, "{field.name}"));'
        return under(f"if ({count})", [present, *body]) if count else [present, *body]

    def _of_value(self, field: Field, value: str, index: Optional[str],
                  optional: bool) -> list[str]:
        name = f'ELEMENT("{field.name}", {index})' if index else f'FIELD("{field.name}")'
        if field.type in self.handles:
            record = f"guard_handle(c, {kind(field.type)}, (uint64_t){value}, {name})"
            guard = f"TRY(check_found(c, {record}));"
            return under(f"if ({value})", [guard]) if optional else [guard]
        if field.type in self.registry.flags:
            bits = self.registry.flags[field.type]
            return [f"TRY(guard_flags(c, ENUM_{bits}, {value}, {name}));"
                    if bits in self.registry.enums else f"TRY(guard_reserved(c, {value}, {name}));"]
        if field.type in self.registry.enums and field.type != "VkStructureType":
            return self._of_enum(field.type, value, name)
        if field.type in self.registry.structs and self.of_struct(field.type):
            guard = f"guard_{field.type}(c, &{value})"
            if value == "*" + field.name and field.name.endswith("Info"):
                return [f"TRY({guard});"]
            return [f'WITHIN(c, {guard}, "{field.name}[%u]", {index});' if index
                    else f'WITHIN(c, {guard}, "{field.name}");']
        return []

    def _of_enum(self, type_name: str, value: str, name: str) -> list[str]:
        enum = self.registry.enums[type_name]
        if enum.bitmask:
            return [f"TRY(guard_bit(c, ENUM_{type_name}, {value}, {name}));"]
        always = {item.value for item in enum.values.values() if not item.providers}
        dense = min(set(range(len(always) + 1)) - always)
        guard = f"TRY(guard_enum(c, ENUM_{type_name}, (int32_t){value}, {name}));"
        return under(f"if ((uint32_t){value} >= {dense})", [guard]) if dense else [guard]

    def write(self, out: Path) -> None:
        for struct in self.registry.structs.values():
            if not struct.returned_only and not struct.name.startswith("VkPhysicalDevice"):
                self.of_struct(struct.name)
        prototypes, functions = [], ['#include "core/guard.h"']
        for name, body in self.bodies.items():
            if body:
                head = f"Outcome guard_{name}(Check *c, const {name.removesuffix('_link')} *s)"
                prototypes += [head + ";", *(f"#define guard_{alias} guard_{name}"
                                             for alias in self.registry.names_of(name)[1:])]
                functions += [head, "{", *indented(body), "    return FINE;", "}"]
        write_source(out / "struct_guards.h", ['#include "core/check.h"', *prototypes])
        write_source(out / "struct_guards.c", functions)
