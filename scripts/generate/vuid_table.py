"""The tables behind src/errors/vuid.h. They hold only the explicit usages that checks name."""

import re
from itertools import accumulate
from pathlib import Path
from typing import Iterator

from command_table import command_id
from output import c_string, write_source
from registry import Registry
from rule_table import read_rules
from valid_usage import Usage, read_tags, read_usages

MAX_CLUES = 64  # the bits of a mask
IDENTIFIER = re.compile(r"\b(?:VK_\w+|[a-z]+[A-Z]\w*)")

# A struct that a command or struct leads to, the name that a message's context gives it, and
# whether it is one of several: an array's element, or a link of a chain.
Edge = tuple[str, str, bool]


def read_edges(registry: Registry) -> dict[str, list[Edge]]:
    fields = {name: struct.members for name, struct in registry.structs.items()}
    fields |= {command.canonical: command.params for command in registry.commands.values()}
    edges = {owner: [(item.type, item.name, bool(item.length)) for item in items
                     if item.type in registry.structs and item.name != "pNext"]
             for owner, items in fields.items()}
    for struct in registry.structs.values():
        for parent in struct.extends:
            edges.get(parent, []).append((struct.name, struct.name, True))
    return edges


def reached_from(owner: str, edges: dict[str, list[Edge]]) -> set[str]:
    reached, pending = {owner}, [owner]
    while pending:
        found = {child for child, _, _ in edges[pending.pop()]} - reached
        reached |= found
        pending += found
    return reached


class VuidTable:
    def __init__(self, registry: Registry, usages: list[Usage], tags: list[str], cited: set[str]):
        self.registry = registry
        self.tags = tags
        self.strings = {"": 0}
        self.edges = read_edges(registry)
        self.usages: dict[str, list[Usage]] = {}
        wanted = cited | {number for tag in tags for number in tag.split()}
        for usage in {usage.vuid: usage for usage in usages}.values():
            name = usage.vuid.split("-")[1]
            command = registry.commands.get(name)
            owner = command.canonical if command else registry.resolve(name)
            if owner in self.edges and (not usage.number or usage.number in wanted):
                known = self.usages.setdefault(owner, [])
                if not known or known[0].vuid.split("-")[1] == name:
                    known.append(usage)
        self.reach = {command.canonical: reached_from(command.canonical, self.edges)
                      for command in registry.commands.values()}

    def string(self, text: str) -> int:
        return self.strings.setdefault(text, len(self.strings))

    def owner_lines(self) -> list[str]:
        # A struct without usages stays, so that a message about it is not taken for its parent's.
        owners = sorted(set().union(*self.reach.values()))
        index = {owner: number for number, owner in enumerate(owners)}
        heads: list[str] = []
        rows: list[str] = []
        edges: list[str] = []
        for owner in owners:
            parts = [usage.vuid.split("-") for usage in self.usages.get(owner, [])]
            name = self.string(parts[0][1] if parts else "")
            heads.append(f"    {{{name}, {len(rows)}, {len(edges)}}},")
            rows += [f"    {{{self.string('-'.join(part[2:-1]))}, {self.string(part[-1])}}},"
                     for part in parts]
            edges += [f"    {{{index[child]}, {self.string(via)}, {int(listed)}}},"
                      for child, via, listed in self.edges[owner]]
        return [
            "const VuidOwner vuid_owners[] = {", *heads, f"    {{0, {len(rows)}, {len(edges)}}},",
            "};", "const VuidRow vuid_rows[] = {", *rows, "    {0},", "};",
            "const VuidEdge vuid_edges[] = {", *edges, "};",
            "const uint16_t vuid_owner_of_command[COMMAND_COUNT] = {",
            *(f"    [{command_id(name)}] = {index[command.canonical]},"
              for name, command in self.registry.commands.items()), "};"]

    def clue_lines(self) -> Iterator[str]:
        """Where a command has several of a tag's numbers, the names in which they differ."""
        names: dict[str, set[str]] = {}
        for usages in self.usages.values():
            for usage in (usage for usage in usages if usage.number):
                names.setdefault(usage.vuid[-5:], set()).update(IDENTIFIER.findall(usage.text))
        of_commands = [{usage.vuid[-5:] for owner in owners for usage in self.usages.get(owner, [])}
                       for owners in self.reach.values()]
        for tag in self.tags:
            together = {frozenset(numbers.intersection(tag.split())) for numbers in of_commands}
            rivals = [numbers for numbers in together if len(numbers) > 1]
            clues = sorted({name for numbers in rivals for number in numbers
                            for name in names[number]
                            if not all(name in names[other] for other in numbers)})
            for number in sorted(set().union(*rivals)) if 0 < len(clues) <= MAX_CLUES else []:
                mask = sum(1 << bit for bit, name in enumerate(clues) if name in names[number])
                yield (f"    {{{mask}U, {self.string(tag)}, {self.string(number)}, "
                       f"{self.string(' '.join(clues))}}},")

    def lines(self) -> list[str]:
        tables = [*self.owner_lines(),
                  "const VuidClues vuid_clues[] = {", *self.clue_lines(), "    {0},", "};"]
        offsets = accumulate((len(text.encode()) + 1 for text in self.strings), initial=0)
        return ['#include "errors/vuid_table.h"', *tables, "const char vuid_characters[] =",
                *(f'    {c_string(text)} "\\0"' for text in self.strings), ";",
                "const uint32_t vuid_offsets[] = {", *(f"    {at}," for at in offsets), "};"]


def write_vuid_table(registry: Registry, valid_usage: Path, root: Path, out: Path) -> None:
    usages = read_usages(valid_usage)[1] if valid_usage.exists() else []
    cited = {rule.vuids[-5:] for rule in read_rules(root / "src/api") if "," not in rule.vuids}
    table = VuidTable(registry, usages, list(read_tags(root)), cited)
    write_source(out / "vuid_table.c", table.lines())
