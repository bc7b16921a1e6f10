"""Turns the rule table, src/rules/*.tsv, into C."""

import re
import sys
from dataclasses import dataclass
from pathlib import Path

from output import c_enum, c_string, write_source

CLASSES = ["safety", "portability", "failure", "none", "later"]
COLUMNS = ["id", "class", "webgpu_operation", "vulkan_commands", "condition", "vuids"]


@dataclass
class Rule:
    id: str
    rule_class: str
    webgpu_operation: str
    commands: str
    condition: str
    vuids: str

    @property
    def symbol(self) -> str:
        return "RULE_" + re.sub("[.-]", "_", self.id).upper()


def read_rules(folder: Path) -> list[Rule]:
    rules = []
    for path in sorted(folder.glob("*.tsv")):
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines()[1:], 2):
            cells = ["" if cell == "-" else cell for cell in line.split("\t")]
            if len(cells) != len(COLUMNS) or cells[1] not in CLASSES:
                sys.exit(f"{path}:{number}: expected the columns {COLUMNS}, a class of {CLASSES}")
            rules.append(Rule(*cells))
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
                    f"{', '.join(map(c_string, texts))}}},")
    write_source(out / "rules.c",
                 ['#include "rules/rules.h"', "const Rule rules[RULE_COUNT] = {", *rows, "};"])


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
