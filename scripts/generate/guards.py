"""Writes the guards that src/core/guard.h describes."""

import re
from pathlib import Path
from typing import Optional

from exceptions import Exceptions
from output import write_source
from registry import Command, Field, Registry, Struct
from sources import Sources, kind, tracked_handles


def indented(lines: list[str]) -> list[str]:
    return ["    " + line for line in lines]


def under(header: str, lines: list[str]) -> list[str]:
    return [header + " {", *indented(lines), "}"] if lines else []


class Guards:
    def __init__(self, registry: Registry, sources: Sources, exceptions: Exceptions) -> None:
        self.registry = registry
        self.exceptions = exceptions
        self.handles = tracked_handles(registry)
        self.by_hand = {(registry.commands[owner].canonical if owner in registry.commands
                         else registry.resolve(owner), member)
                        for owner, member in sources.by_hand}
        # The implicit usages that the written guards cover, by owner and the rest of the VUID.
        self.covered: set[tuple[str, str]] = set()
        self.has_device = True  # without one, any flag may be asked about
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

    def of_command(self, command: Command, params: list[Field]) -> list[str]:
        self.has_device = command.device_level
        lines = self.of_fields(command.canonical, params, "")
        self.has_device = True
        return lines

    def of_fields(self, owner: str, fields: list[Field], prefix: str) -> list[str]:
        lines = []
        for field in fields:
            is_skipped = ((owner, field.name) in self.by_hand
                          or self.exceptions.find(owner, field.name, "ignored"))
            if field.name == "pNext" and owner in self.extensible:
                self._cover_chain(owner)
                own_type = self.registry.structs[owner].structure_type
                self.bodies[owner + "_chain"] = [f"TRY(guard_links(c, s->pNext, {own_type}));",
                                                 *([] if is_skipped else self._of_chain(owner))]
                lines += under("if (UNLIKELY(s->pNext))", [f"TRY(guard_{owner}_chain(c, s));"])
            if is_skipped or field.name == "pNext":
                continue
            condition = self.exceptions.find(owner, field.name, "only-if")
            body = self._of_field(owner, field, fields, prefix)
            lines += under(f"if ({condition})", body) if condition else body
            if condition:
                lines += under(f"if (!({condition}))", self._of_ignored(field, prefix))
        return lines

    def cover(self, owner: str, *endings: str) -> None:
        self.covered.update((owner, ending) for ending in endings)

    def _cover_chain(self, owner: str) -> None:
        self.cover(owner, "pNext-pNext", "sType-unique")
        # A link is known by its sType alone.
        for struct in self.registry.structs.values():
            if owner in struct.extends:
                self.cover(struct.name, "sType-sType")

    def _is_optional(self, owner: str, field: Field, depth: int = 0) -> bool:
        return (field.optional[depth:depth + 1] == [True]
                or bool(self.exceptions.find(owner, field.name, "optional")))

    def _of_field(self, owner: str, field: Field, fields: list[Field], prefix: str) -> list[str]:
        value = prefix + field.name
        if field.name == "sType" and field.value:
            self.cover(owner, "sType-sType")
            return [f"if ({value} != {field.value})",
                    f'    TRY(guard_wrong_type(c, {value}, "{owner}"));']
        if field.fixed_array:
            return []
        if field.unchecked:
            return self._of_ignored(field, prefix)
        if field.pointers:
            return self._of_pointer(owner, field, fields, prefix)
        optional = self._is_optional(owner, field)
        lines = self._of_value(owner, field, value, None, optional)
        if field.type.startswith("PFN_") and not optional:
            self.cover(owner, f"{field.name}-parameter")
            return under(f"if (!{value})", [f'TRY(guard_missing_pointer(c, "{field.name}"));'])
        return lines + ([] if optional else self._of_zero(owner, field, fields, prefix))

    def _of_zero(self, owner: str, field: Field, fields: list[Field], prefix: str) -> list[str]:
        """A length, a mask or a single bit that must not be 0."""
        empty = f"!{prefix}{field.name}"
        arrays = [other for other in fields if other.length == field.name and not other.fixed_array]
        bits = self.registry.enums.get(self.registry.flags.get(field.type) or field.type)
        if arrays:
            ending = "arraylength"
            if all(array.unchecked and array.optional[:1] == [True] for array in arrays):
                return []
            if all(array.optional[:1] == [True] for array in arrays):
                empty += f" && ({' || '.join(prefix + array.name for array in arrays)})"
        elif bits and field.type in self.registry.flags and bits.values:
            ending = "requiredbitmask"
        elif bits and bits.bitmask and all(item.value for item in bits.values.values()):
            ending = "parameter"
        else:
            return []
        return self._zero_test(owner, field.name, empty, ending)

    def _zero_test(self, owner: str, name: str, empty: str, ending: str) -> list[str]:
        if self.exceptions.find(owner, name, "zero-by-hand"):
            return []
        self.cover(owner, f"{name}-{ending}")
        condition = self.exceptions.find(owner, name, "nonzero-if")
        empty += f" && ({condition})" if condition else ""
        rule = "COUNT" if ending == "arraylength" else "MASK"
        return under(f"if (UNLIKELY({empty}))",
                     [f'guard_zero(c, RULE_DEVICE_{rule}_NONZERO, "{name}", "{ending}");'])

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
        if (field.type == "void" and field.pointers == 1 and not field.length
                and not self.exceptions.find(owner, field.name, "required")):
            return []  # the app's own pointer, which nothing reads
        self.cover(owner, f"{field.name}-parameter")
        counter = next((other for other in fields
                        if other.name in re.findall(r"\w+", field.length or "")), None)
        # What says whether there are any elements, and their number if it is that simple.
        any_at_all = count = None
        if counter and re.fullmatch(r"\w+(->\w+)?", field.length or ""):
            through_pointer = counter.pointers and field.length == counter.name
            any_at_all = count = f"{'*' if through_pointer else ''}{prefix}{field.length}"
            if through_pointer:
                any_at_all = f"{prefix}{counter.name} && {count}"
        elif counter:
            any_at_all = prefix + counter.name

        body = self._of_target(owner, field, value, count)
        # An exception for an array of handles is about its elements.
        if field.optional[:1] == [True] or (field.type not in self.handles
                                            and self._is_optional(owner, field)):
            return under(f"if ({value})", body)
        lines = [f'TRY(guard_pointer(c, {value}, "{field.name}"));', *body]
        if count and "->" in (field.length or ""):
            zero = self._zero_test(owner, field.length or "", f"!{count}", "arraylength")
            return [*zero, *under(f"if ({count})", lines)]
        return under(f"if ({any_at_all})", lines) if any_at_all else lines

    def _of_target(self, owner: str, field: Field, value: str, count: Optional[str]) -> list[str]:
        """What a pointer leads to."""
        struct = self.registry.structs.get(field.type)
        if field.pointers != 1 or field.stride or field.length and not count:
            return []
        if field.type == self.registry.resolve("VkAllocationCallbacks"):
            return [f"TRY(guard_allocator(c, {value}));"]
        if not field.const:
            if not struct or not struct.structure_type or owner not in self.registry.commands:
                return []
            self.cover(struct.name, "sType-sType")
            self._cover_chain(struct.name)
            return [f"TRY(guard_outputs(c, {value}, {count or 1}, sizeof *{value}, "
                    f'{struct.structure_type}, "{field.name}", {int(bool(count))}));']
        if not count:
            return self._of_value(owner, field, f"*{value}", None, False)
        each = self._of_value(owner, field, f"{value}[i]", "i", self._is_optional(owner, field, 1))
        return under(f"for (uint32_t i = 0; i < {count}; i++)", each)

    def _of_value(self, owner: str, field: Field, value: str, index: Optional[str],
                  optional: bool) -> list[str]:
        name = f'ELEMENT("{field.name}", {index})' if index else f'FIELD("{field.name}")'
        is_judged = self.has_device if field.type in self.registry.flags else (
            field.type in self.handles or field.type in self.registry.enums
            or field.type in self.registry.structs)
        if is_judged:
            self.cover(owner, f"{field.name}-parameter", f"{field.name}-zerobitmask")
        if field.type in self.handles:
            self.cover(owner, f"{field.name}-parent", "commonparent")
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
                head = f"Outcome guard_{name}(Check *c, const {name.partition('_')[0]} *s)"
                prototypes += [head + ";", *(f"#define guard_{alias} guard_{name}"
                                             for alias in self.registry.names_of(name)[1:])]
                # Out of line, a chain's loop costs a struct without a chain no registers.
                functions += ["OUT_OF_LINE " * name.endswith("_chain") + head,
                              "{", *indented(body), "    return FINE;", "}"]
        write_source(out / "struct_guards.h", ['#include "core/check.h"', *prototypes])
        write_source(out / "struct_guards.c", functions)
