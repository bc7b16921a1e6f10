"""Decides how each valid usage of the core stands: checked, excluded, left, or still open."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from registry import Registry
from rule_table import read_rows
from valid_usage import Usage, read_tags, read_usages
from wording import Wording

KINDS = ("gpu", "extension", "spirv", "left")
STANDINGS = ("checked", "left", "open", "gpu", "extension", "spirv")
# A tag may also name an implicit usage by how it ends, with or without its member.
IMPLICIT = re.compile(r"(\w+-)?(parameter|arraylength|(required|zero)bitmask|(common)?parent"
                      "|recording|cmdpool|renderpass|suspended|bufferlevel|queuecount|queuetype)")
# The areas are the folders of src/api. A command or struct belongs to the first that matches.
AREAS = {
    "barrier": "Barrier|Event|DependencyInfo",
    "draw": "Draw|Dispatch|CmdBind(Pipeline|Index|Vertex)|CmdSet(?!Rendering|DeviceMask)"
            "|VkViewport",
    "command_buffer": "CommandBuffer(?!Submit)|CommandPool|ExecuteCommands|DeviceMask",
    "descriptor": "Descriptor|PipelineLayout|PushConstant",
    "query": "Query|Timestamp",
    "shader": "Shader|Specialization",
    "pipeline": "Pipeline|VertexInput|StencilOp",
    "render_pass": "Render|Attachment|Subpass|Framebuffer",
    "copy": "Copy|Blit|Resolve|Clear|FillBuffer|UpdateBuffer|SubresourceLayers|Transition",
    "memory": "Sparse|Bind.*Memory|Requirements",
    "submit": "Submit|Fence|Semaphore|WaitIdle",
    "image": "Image|Sampler|Component",
    "buffer": "Buffer",
    "device": "Instance|Application|PhysicalDevice|AllocationCallbacks|^(?!.*Memory)",
}


def area_of(owner: str) -> str:
    return next((area for area, names in AREAS.items() if re.search(names, owner)), "memory")


@dataclass
class Entry:
    """One number, with the usages of all core commands and structs that share it."""

    number: str  # or the whole VUID of an implicit usage
    usages: list[Usage] = field(default_factory=list)
    standing: str = "open"
    reason: str = ""  # or the place of the check

    @property
    def area(self) -> str:
        return area_of(self.usages[0].owner)


def parse_ranges(text: str) -> set[int]:
    ranges = (word.split("-") for word in re.sub("#.*", "", text).split())
    return {number for ends in ranges for number in range(int(ends[0]), int(ends[-1]) + 1)}


class Ledger:
    def __init__(self, root: Path, folder: Path) -> None:
        self.root = root
        self.registry = Registry(folder / "vk.xml")
        self.version, self.usages = read_usages(folder / "validusage.json")
        self.known_file = root / "src/registry/vuid_numbers.txt"
        self.known = parse_ranges(self.known_file.read_text(encoding="utf-8"))
        self.known.update(int(usage.number) for usage in self.usages if usage.number)
        self.named = {number: place for tag, place in read_tags(root).items()
                      for number in tag.split()}
        self.faults: list[str] = []
        self.reasons = self._read_reasons()
        for number, place in self.named.items():
            if not IMPLICIT.fullmatch(number):
                self._require_known(number, place)

        self.core = {name for name, owner in self.registry.structs.items()
                     if in_core(owner.providers)}
        self.core |= {name for name, owner in self.registry.commands.items()
                      if in_core(owner.providers)}
        self.entries: dict[str, Entry] = {}
        for usage in self.usages:
            if usage.number and usage.owner in self.core:
                self.entries.setdefault(usage.number, Entry(usage.number)).usages.append(usage)
        self.wording = Wording(self.registry, self.usages)
        for entry in self.entries.values():
            entry.standing, entry.reason = self._judge(entry)

    def _require_known(self, number: str, place: str) -> None:
        if not re.fullmatch(r"\d{5}", number):
            self.faults.append(f"{place}: {number} is not a number of five digits")
        elif int(number) not in self.known:
            self.faults.append(f"{place}: {number} exists in no known registry")

    def _read_reasons(self) -> dict[str, tuple[str, str]]:
        reasons: dict[str, tuple[str, str]] = {}
        for place, cells in read_rows(self.root.glob("src/api/*/unchecked.tsv")):
            if len(cells) != 3 or cells[1] not in KINDS or not cells[2]:
                self.faults.append(f"{place}: expected numbers, a kind of {KINDS} and a reason")
                continue
            for number in cells[0].replace(",", " ").split():
                self._require_known(number, place)
                if number in self.named:
                    self.faults.append(f"{place}: {number} is both checked, at "
                                       f"{self.named[number]}, and unchecked")
                elif number in reasons:
                    self.faults.append(f"{place}: {number} has a reason already")
                reasons[number] = (cells[1], cells[2])
        return reasons

    def _judge(self, entry: Entry) -> tuple[str, str]:
        if entry.number in self.reasons:
            return self.reasons[entry.number]
        # Checked or not, an extension's usage stays out of the share that is checked.
        if all(map(self.wording.needs_extension, entry.usages)):
            return "extension", "by its wording"
        if entry.number in self.named:
            return "checked", self.named[entry.number]
        if all(re.match("(If .*)?pCode must (point to|adhere to) .*(valid SPIR-V|validation rules)",
                        usage.text) for usage in entry.usages):
            return "spirv", "by its wording"
        return "open", ""


def in_core(providers: set[str]) -> bool:
    return any(name.startswith("VK_VERSION_") for name in providers)
