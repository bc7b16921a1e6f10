"""Turns the remedies of the portability rules, src/api/*/remedies.tsv, into C."""

import sys
from dataclasses import dataclass
from pathlib import Path

from output import c_string, write_source
from rule_table import read_rows, read_rules

KINDS_OF_WORK = ["limit", "feature", "rewrite", "unavailable"]


@dataclass
class Remedy:
    work: str
    advice: str


def read_remedies(folder: Path) -> dict[str, Remedy]:
    """Returns a remedy for each portability rule, in the order of the rule table."""
    ids = [rule.id for rule in read_rules(folder) if rule.rule_class == "portability"]
    remedies = {}
    for place, cells in read_rows(folder.glob("*/remedies.tsv")):
        if len(cells) != 3 or cells[1] not in KINDS_OF_WORK or not cells[2]:
            sys.exit(f"{place}: expected an id, one of {KINDS_OF_WORK}, and advice")
        if cells[0] not in ids:
            sys.exit(f"{place}: {cells[0]} is not a portability rule")
        if cells[0] in remedies:
            sys.exit(f"{place}: {cells[0]} has a row already")
        remedies[cells[0]] = Remedy(cells[1], cells[2])
    missing = [rule_id for rule_id in ids if rule_id not in remedies]
    if missing:
        sys.exit(f"{folder}/*/remedies.tsv: add a row for {', '.join(missing)}")
    return {rule_id: remedies[rule_id] for rule_id in ids}


def main(folder: Path, out: Path) -> None:
    write_source(out / "remedies.c", [
        '#include "rules/remedies.h"',
        "const Remedy remedies[RULE_PORTABILITY_COUNT] = {",
        *(f"    {{EFFORT_{remedy.work.upper()}, {c_string(remedy.advice)}}},"
          for remedy in read_remedies(folder).values()),
        "};",
    ])


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
