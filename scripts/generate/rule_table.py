"""Turns the rule table, src/api/*/AREA.tsv, into C."""

import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Iterator

from output import c_enum, c_flags, c_string, write_source

CLASSES = ["safety", "portability", "failure", "none", "later"]
COLUMNS = ["id", "class", "webgpu_operation", "vulkan_commands", "condition", "vuids", "auto",
           "lifted_by"]
POLICIES = ["refuse", "if-asked", "report"]


@dataclass
class Rule:
    id: str
    rule_class: str
    webgpu_operation: str
    commands: str
    condition: str
    vuids: str
    auto: str
    lifted_by: str

    @property
    def symbol(self) -> str:
        return "RULE_" + re.sub("[.-]", "_", self.id).upper()

    @property
    def policy(self) -> str:
        return "POLICY_" + (self.auto or "none").replace("-", "_").upper()

    @property
    def doubts(self) -> str:
        """Whatever lifts a rule at all, a doubt about the call's own arguments does too."""
        if self.lifted_by in ("", "nothing"):
            return "0"
        return c_flags("DOUBT_", {"call", *self.lifted_by.split(",")})


def read_rows(paths: Iterable[Path]) -> Iterator[tuple[str, list[str]]]:
    """Yields the place and the cells of each row below the header, by the files' names."""
    for path in sorted(paths, key=lambda path: path.name):
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines()[1:], 2):
            yield f"{path}:{number}", ["" if cell == "-" else cell for cell in line.split("\t")]


def read_rules(folder: Path) -> list[Rule]:
    """An area's rows stand in the file that is named after it."""
    rules = []
    areas = (path for path in folder.glob("*/*.tsv")
             if path.stem not in ("remedies", "unchecked"))
    for place, cells in read_rows(areas):
        if len(cells) != len(COLUMNS) or cells[1] not in CLASSES:
            sys.exit(f"{place}: expected the columns {COLUMNS}, a class of {CLASSES}")
        rule = Rule(*cells)
        if (rule.rule_class == "safety") != (rule.auto in POLICIES and bool(rule.lifted_by)):
            sys.exit(f"{place}: a safety rule, and no other, has an auto of {POLICIES} and a "
                     "lifted_by")
        rules.append(rule)
    return sorted(rules, key=lambda rule: CLASSES.index(rule.rule_class))


def main(folder: Path, out: Path) -> None:
    rules = read_rules(folder)
    classes = [rule.rule_class for rule in rules]
    write_source(out / "rule_ids.h", [
        *c_enum("RuleId", [*(rule.symbol for rule in rules), "RULE_COUNT"]),
        f"#define RULE_FIRST_PORTABILITY {classes.count('safety')}",
        f"#define RULE_PORTABILITY_COUNT {classes.count('portability')}",
    ])
    rows = []
    for rule in rules:
        texts = [rule.rule_class, rule.webgpu_operation, rule.commands, rule.condition, rule.vuids]
        rows.append(f"    {{{c_string(rule.id)}, RULE_CLASS_{rule.rule_class.upper()}, "
                    f"{', '.join(map(c_string, texts))}, "
                    f"{rule.policy}, {c_string(rule.auto)}, {rule.doubts}}},")
    write_source(out / "rules.c",
                 ['#include "rules/rules.h"', "const Rule rules[RULE_COUNT] = {", *rows, "};"])


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
