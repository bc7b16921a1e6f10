#!/usr/bin/env python3
"""Holds the valid usages that the checks name against those of core Vulkan.

A check names the five-digit numbers that end its VUIDs: VUID("01973 04567") "maxLod is ...".
A number that is not checked gets a row in src/api/SUBJECT/unchecked.tsv, below the header
"numbers<TAB>kind<TAB>reason". Spaces part the numbers, and the kind is one of:
  gpu        it needs values that only the GPU has
  extension  it is about an extension's struct or feature (most are found by their wording)
  spirv      SPIRV-Tools judges it
  left       it could be checked, and is not
Every other number is open. With no NAME, this prints the totals by area. It fails if a number
exists in no known registry, or is both checked and unchecked.
"""

import argparse
import sys
import textwrap
from collections import Counter
from itertools import groupby
from pathlib import Path

sys.dont_write_bytecode = True
sys.path[:0] = [str(Path(__file__).parent / folder) for folder in ("generate", "coverage")]

from accounts import AREAS, STANDINGS, Entry, Ledger  # noqa: E402
from implicit import IMPLICIT_STANDINGS, implicit_entries  # noqa: E402


def table(entries: list[Entry], standings: tuple[str, ...]) -> list[str]:
    """The share is of the usages that are not excluded."""
    lines = ["| Area | " + " | ".join(standings) + " | Share |",
             "|---" * (len(standings) + 2) + "|"]
    for area in [*sorted(AREAS), "all"]:
        counts = Counter(entry.standing for entry in entries if area in (entry.area, "all"))
        done = counts["checked"] + counts["generated"] + counts["by-hand"]
        due = done + counts["left"] + counts["open"]
        cells = [area, *(str(counts[standing]) for standing in standings),
                 f"{100 * done // max(due, 1)}%"]
        lines.append("| " + " | ".join(cells) + " |")
    return lines


def totals(ledger: Ledger) -> str:
    return "\n".join([
        f"### Explicit valid usages of core Vulkan {ledger.version}", "",
        *table(list(ledger.entries.values()), STANDINGS), "",
        f"### Implicit valid usages of core Vulkan {ledger.version}", "",
        *table(implicit_entries(ledger), IMPLICIT_STANDINGS), ""])


def update_page(ledger: Ledger, page: Path) -> None:
    """The totals are the page's last section."""
    method, heading, _ = page.read_text(encoding="utf-8").partition("\n## Totals\n")
    page.write_text(f"{method}{heading}\n{totals(ledger)}", encoding="utf-8")


def matches(entry: Entry, name: str) -> bool:
    return name in ("all", entry.number, entry.area, *(usage.owner for usage in entry.usages))


def show(ledger: Ledger, among: list[Entry], names: list[str], standings: list[str]) -> None:
    for name in names:
        entries = [entry for entry in among if matches(entry, name)]
        if not entries:
            ledger.faults.append(f"{name} is no area, and no core command, struct or number with "
                                 f"such usages in {ledger.version}")
        for entry in entries:
            if entry.standing in standings or name == entry.number:
                usage = next((u for u in entry.usages if u.owner == name), entry.usages[0])
                others = len({u.owner for u in entry.usages}) - 1
                print(entry.number, usage.owner + (f"+{others}" if others else ""),
                      *([f"[{entry.standing}: {entry.reason}]"] if entry.reason else []),
                      usage.text)


def learn(ledger: Ledger) -> None:
    runs = ([number for _, number in run] for _, run in
            groupby(enumerate(sorted(ledger.known)), lambda pair: pair[1] - pair[0]))
    words = (f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    ledger.known_file.write_text(
        "# The numbers that some registry has given a valid usage. scripts/ledger.py --learn adds "
        "to them.\n" + textwrap.fill(" ".join(words), 100, break_on_hyphens=False) + "\n",
        encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help="list the open usages of a command, a struct, an area (a folder of "
                             "src/api) or all, or show one number. +N counts the other owners")
    parser.add_argument("--registry", type=Path, default=Path("/usr/share/vulkan/registry"),
                        metavar="FOLDER", help="holds vk.xml and validusage.json; use the newest")
    parser.add_argument("--show", default="open", metavar="LIST",
                        help=f"list these instead: all, or some of {','.join(STANDINGS)}")
    parser.add_argument("--implicit", action="store_true",
                        help="list implicit usages, which are " + ",".join(IMPLICIT_STANDINGS))
    parser.add_argument("--page", type=Path, metavar="FILE",
                        help="write the totals into docs/coverage.md")
    parser.add_argument("--root", type=Path, default=Path(__file__).resolve().parent.parent,
                        metavar="FOLDER", help="the source tree")
    parser.add_argument("--learn", action="store_true",
                        help="add the registry's numbers to the known ones")
    arguments = parser.parse_args()
    ledger = Ledger(arguments.root, arguments.registry)
    if arguments.learn:
        learn(ledger)
    elif arguments.page:
        update_page(ledger, arguments.page)
    elif arguments.names:
        among = implicit_entries(ledger) if arguments.implicit else list(ledger.entries.values())
        standings = [*STANDINGS, *IMPLICIT_STANDINGS]
        show(ledger, among, arguments.names,
             standings if arguments.show == "all" else arguments.show.split(","))
    else:
        print(totals(ledger), end="")
    for fault in ledger.faults:
        print(fault, file=sys.stderr)
    return 1 if ledger.faults else 0


if __name__ == "__main__":
    sys.exit(main())
