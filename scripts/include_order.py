"""Holds the includes to the order of the folders, and keeps them free of cycles.

usage: python3 scripts/include_order.py CHECKOUT
"""

import graphlib
import re
import sys
from pathlib import Path

# A file may include from its own folder and from those before it. util/ counts as platform/.
ORDER = ["platform", "registry", "rules", "webgpu", "settings", "report", "errors",
         "shader", "core", "track", "queue", "faults", "call", "api", "cli", "layer"]
# The generated headers that belong to a folder above the registry's tables.
GENERATED = {"generated/hooks.h": "call", "generated/struct_guards.h": "core",
             "generated/entries.h": "layer"}

Includes = dict[str, list[str]]


def read_includes(checkout: Path) -> Includes:
    """Maps each file, by the name under which it is included, to what it includes."""
    names = {path: path.relative_to(checkout / "src").as_posix()
             for path in (checkout / "src").rglob("*.[ch]")}
    names |= {path: "layer/" + path.name for path in (checkout / "layer").glob("*.[ch]")}
    return {name: [included if "/" in included else "layer/" + included for included
                   in re.findall(r'^#include "(.+)"', path.read_text(encoding="utf-8"), re.M)]
            for path, name in sorted(names.items())}


def folder_of(name: str) -> str:
    return GENERATED.get(name, name.split("/")[0].replace("util", "platform"))


def upward_includes(includes: Includes) -> list[str]:
    faults = [f"{name}: its folder is not in ORDER" for name in includes
              if folder_of(name) not in ORDER]
    return faults or [
        f"{name} includes {other}, whose folder lies above its own"
        for name, others in includes.items() for other in others
        if folder_of(other) in ORDER[ORDER.index(folder_of(name)) + 1:]]


def cycles(includes: Includes) -> list[str]:
    """A C file and its header count as one module. A folder below core/ is one as a whole."""
    needs: dict[str, set[str]] = {}
    for name, others in includes.items():
        if folder_of(name) in ORDER[ORDER.index("core"):]:
            module = name[:-2]
            needs.setdefault(module, set()).update({other[:-2] for other in others} - {module})
    faults: list[str] = []
    while True:
        try:
            graphlib.TopologicalSorter({name: sorted(needs[name]) for name in needs}).prepare()
            return faults
        except graphlib.CycleError as error:
            cycle = error.args[1][::-1]
            faults.append("a cycle of includes: " + " > ".join(cycle))
            needs[cycle[0]].remove(cycle[1])


def main(checkout: Path) -> None:
    includes = read_includes(checkout)
    faults = upward_includes(includes) + cycles(includes)
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
