"""Reads the tables of src/registry that say where the generator departs from vk.xml.

A row of guard_exceptions.tsv names structs or commands, a member or parameter, and one of these:
  only-if       it is guarded only if the argument, a condition in C, holds
  ignored       it is not guarded
  optional      it may be null or 0, and so may its elements
  required      it is a void pointer that the driver follows
  nonzero-if    it must not be 0 only if the argument holds
  zero-by-hand  a check with a rule of its own says that it must not be 0
  extends       (of sType) the struct may also stand in the chains of the argument's structs
A row about something that the build's registry lacks has no effect.
"""

import re
import sys
from pathlib import Path
from typing import Optional

from registry import Registry
from review import read_rows

FOLDER = Path(__file__).resolve().parents[2] / "src/registry"
KINDS = ("only-if", "ignored", "optional", "required", "nonzero-if", "zero-by-hand", "extends")
TRAITS = {row[0]: re.compile(row[1]) for row in read_rows(FOLDER / "command_traits.tsv")}


def has_trait(trait: str, name: str) -> bool:
    return bool(TRAITS[trait].search(name))


class Exceptions:
    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self.rows: dict[tuple[str, str, str], str] = {}
        for row in read_rows(FOLDER / "guard_exceptions.tsv"):
            if len(row) != 5 or row[2] not in KINDS or not all(row):
                sys.exit(f"guard_exceptions.tsv: {row}: expected owners, a member, one of "
                         f"{KINDS}, an argument or -, and a reason")
            for name in row[0].split():
                command = registry.commands.get(name)
                owner = command.canonical if command else registry.resolve(name)
                self.rows[owner, row[1], row[2]] = row[3]

    def find(self, owner: str, member: str, kind: str) -> Optional[str]:
        """The row's argument, which is - where it needs none."""
        return self.rows.get((owner, member, kind))

    def extends(self, struct: str) -> list[str]:
        owners = map(self.registry.resolve, (self.find(struct, "sType", "extends") or "").split())
        return [owner for owner in owners if owner not in self.registry.structs[struct].extends]
