"""Writes the page of rules: python3 scripts/generate/rules_page.py src/api docs/rules.md"""

import re
import sys
from pathlib import Path

from remedy_table import Remedy, read_remedies
from rule_table import Rule, read_rules

INTRODUCTION = """\
<!-- Generated: python3 scripts/generate/rules_page.py src/api docs/rules.md -->
# Rules

Each rule maps a piece of WebGPU's validation onto Vulkan. Its id is stable: messages and the report
show it, and `mute` takes it. `vkscope rules PATTERN` also gives a rule's commands and VUIDs.

The table, `src/api/*/*.tsv`, is model-labelled and may hold mistakes. Where it disagrees with the
Vulkan or the WebGPU specification, the specification is right.

| Class | Rules | Meaning | By default |
|---|---|---|---|
| safety | {safety} | Vulkan forbids it too, so the driver may crash | an error; see \
`auto` below |
| portability | {portability} | valid Vulkan that WebGPU would refuse | one warning, and a \
[summary](portability.md) |
| failure | {failure} | names an error that no check raised | an error |
| none | {none} | a WebGPU rule with no counterpart in Vulkan | **not checked** |
| later | {later} | has a counterpart, but no check | **not checked** |

## What is refused

The column `auto` says what the default, `safety=auto`, does with a safety rule.

| `auto` | Rules | For | The call |
|---|---|---|---|
| refuse | {refuse} | what can make a driver touch memory that it should not, or block for ever | \
is refused |
| if-asked | {if_asked} | what drivers put up with | is refused if the app [asked for WebGPU's \
model](errors.md#what-is-refused), and else goes on |
| report | {report} | what is not known to harm a driver | always goes on, with a warning |

One check of a rule may differ from its row; [errors.md](errors.md#what-is-refused) has examples.

## What is not checked

A silent run does not prove that a program is valid Vulkan. vkscope checks only what the CPU sees.

- **Some image layouts, and some races between threads.** [synchronization.md](synchronization.md)
  says which.
- **Synchronisation hazards.** Missing barriers, a queue family that uses what it does not own,
  and races between queues or with the host all pass. So do
  timeline signals that two queues run in the wrong order, and a second signal of a binary semaphore
  while some work waits for a timeline value that nothing has been submitted to signal.
- **What a present or an acquire still holds.** Its fences and semaphores do not count as in use.
- **What only the GPU can know.** Index values, the arguments of indirect commands, a shader's
  out-of-bounds accesses, device addresses, and which element of a descriptor array a shader picks.
  WebGPU makes these safe by clamping and by rewriting shaders; vkscope does neither.
- **Uninitialised memory.** WebGPU zeroes new resources; vkscope does not.
- **Wild pointers.** A pointer or a count that leads outside the app's memory crashes as it would
  without the layer.
- **A little of core Vulkan's valid usage, and most of the extensions'.** [coverage.md](coverage.md)
  counts the first. Use the Khronos validation layer for both.
- **The rules of classes none and later**, listed under "Not checked" in each area below.

## Areas
"""

WORK_NAMES = {
    "limit": "Raise a limit, or",
    "feature": "Request a feature, or",
    "rewrite": "Rewrite:",
    "unavailable": "Not available:",
}


def table(title: str, columns: list[str], rules: list[Rule], cells: list[list[str]]) -> list[str]:
    if not rules:
        return []
    lines = ["", f"| {title} | {' | '.join(columns)} |", "|---" * (len(columns) + 1) + "|"]
    for rule, texts in zip(rules, cells):
        escaped = [re.sub(r"([|*<\\])", r"\\\1", text) for text in texts]
        lines.append(f"| `{rule.id}` | {' | '.join(escaped)} |")
    return lines


def area_section(area: str, rules: list[Rule], remedies: dict[str, Remedy]) -> list[str]:
    def of_class(*classes: str) -> list[Rule]:
        return [rule for rule in rules if rule.rule_class in classes]

    def remedy_text(rule: Rule) -> str:
        return f"{WORK_NAMES[remedies[rule.id].work]} {remedies[rule.id].advice}."

    safety, portability = of_class("safety"), of_class("portability")
    failures, unchecked = of_class("failure"), of_class("none", "later")
    return [
        "",
        f"### {area}",
        *table("Safety", ["`auto`", "What must hold"], safety,
               [[rule.auto, rule.condition] for rule in safety]),
        *table("Portability", ["What WebGPU requires", "What to do"], portability,
               [[rule.condition, remedy_text(rule)] for rule in portability]),
        *table("Failure", ["Meaning"], failures, [[rule.condition] for rule in failures]),
        *table("Not checked", ["Class", "Rule"], unchecked,
               [[rule.rule_class, rule.condition] for rule in unchecked]),
    ]


def main(folder: Path, page: Path) -> None:
    rules = read_rules(folder)
    remedies = read_remedies(folder)
    areas: dict[str, list[Rule]] = {}
    counts = dict.fromkeys(["safety", "portability", "failure", "none", "later",
                            "refuse", "if_asked", "report"], 0)
    for rule in rules:
        areas.setdefault(rule.id.split(".")[0], []).append(rule)
        counts[rule.rule_class] += 1
        if rule.auto:
            counts[rule.auto.replace("-", "_")] += 1
    lines = [INTRODUCTION.format(**counts),
             ", ".join(f"[{area}](#{area})" for area in sorted(areas))]
    for area in sorted(areas):
        lines += area_section(area, areas[area], remedies)
    page.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
