"""Tells from a valid usage's own words that only a program which uses an extension can break it.

That is so if its premise needs something of an extension, or if all that it forbids is an
extension's. A usage that an extension merely relaxes stays core, and so does any that is unclear.
"""

import re

from registry import Registry
from valid_usage import Usage

# What the specification calls things that only extensions have.
EXTENSION_WORDS = re.compile(
    r"(?i)\b(?:(?:task|mesh|tile) shad\w+|shader objects?|video (?:session|coding|profile)"
    r"|import operation|transform feedback|fragment density map|descriptor (?:buffer|heap)s?"
    r"|shading rate|ray tracing|per-tile execution|conditional rendering|external format"
    r"|swapchain|shader module identifier|tensors?|pipeline librar\w+|acceleration structure"
    r"|custom resolve|advanced blend\w*|performance quer\w+|Android hardware buffer)\b")
# Stand-ins for a name of an extension, a member of an extension's struct, and a name of the core.
FOREIGN, MEMBER, CORE = "§", "¶", "©"
# Stands for an extension's value that a program has without using the extension.
DEFAULT = "¤"
NAME = f"[{FOREIGN}{MEMBER}{CORE}]"
NEGATION = re.compile(r"\b(?:not|no|none|neither|nor|without|unless|except|other than)\b", re.I)
NOTHING = "(?:0|zero|NULL|VK_NULL_HANDLE|VK_FALSE)"
DEFAULTS = re.compile("IDENTITY|_DISABLED_|_DEFAULT_|_FIRST_VERTEX_")


class Wording:
    def __init__(self, registry: Registry, usages: list[Usage]) -> None:
        self.registry = registry
        # An older registry words a relaxed usage twice: with the extension, and without it.
        self.reworded = {(usage.owner, term) for usage in usages
                         for term in re.findall(r"!(\([\w,]+\))", usage.condition)}
        self.vendor = re.compile("(?:%s)$" % "|".join(
            tag.attrib["name"] for tag in registry.root.findall("tags/tag")))
        members: dict[bool, set[str]] = {True: set(), False: set()}
        for struct in registry.root.findall("types/type[@category='struct']"):
            name = struct.attrib["name"]
            if re.match("VkPhysicalDevice.*Features", name):
                members[self.is_foreign(name)].update(
                    member.findtext("name", "") for member in struct.findall("member"))
        self.foreign_features = members[True] - members[False]

    def is_foreign(self, name: str) -> bool:
        """Whether a command, type, value or extension has not been promoted to the core."""
        provider = self.registry.providers.get(name)
        if provider:
            return not provider.version and (
                not provider.promoted_to or self.is_foreign(provider.promoted_to))
        command = self.registry.commands.get(name)
        return bool(self.vendor.search(command.canonical if command
                                       else self.registry.resolve(name)))

    def needs_extension(self, usage: Usage) -> bool:
        if self._condition_needs_extension(usage):
            return True
        premise, _, demand = self._abstract(usage.text).partition(" must ")
        if " * " in premise:
            premise = premise.partition(" * ")[0]
        # "A, B, or C" offers alternatives as far back as the sentence's start, for all we know.
        clauses = re.split(r",? and |,? then |, (?!or )", premise.rpartition(", or ")[2])
        if ", or " in premise:
            clauses = clauses[1:]
        return any(map(self._clause_needs_extension, clauses)) or self._forbids_extension(demand)

    def _condition_needs_extension(self, usage: Usage) -> bool:
        """Conditions read (A,B)+!(C): A or B, and not C."""
        return any(all(self.is_foreign(name) for name in term.strip("()").split(","))
                   and (usage.owner, term) not in self.reworded
                   for term in re.findall(r"(?<!!)\([\w,]+\)", usage.condition))

    def _abstract(self, text: str) -> str:
        def stand_in(found: re.Match[str]) -> str:
            name = found[1]
            if re.fullmatch(NOTHING, name) or name == "VK_TRUE":
                return name
            if not self.is_foreign(name):
                return CORE
            if DEFAULTS.search(name):
                return DEFAULT
            return MEMBER if found[2] else FOREIGN

        def merge(found: re.Match[str]) -> str:
            return CORE if CORE in found[0] else FOREIGN

        text = re.sub(r"\b((?:Vk|vk|VK_|Op[A-Z])[\w*]+)((?:(?:::|->|\.)\w+)*)", stand_in, text)
        text = re.sub(r"\b[a-z]+[A-Z0-9]\w*(?= feature| is (?:not )?enabled)",
                      lambda word: FOREIGN if word[0] in self.foreign_features else word[0], text)
        text = EXTENSION_WORDS.sub(FOREIGN, text)
        text = re.sub(r"\b[a-z]+[A-Z]\w* or ([a-z]+[A-Z]\w* (?:is|member))", r"\1", text)
        return re.sub(f"{NAME}(?:, {NAME})*(?:,? or (?:an? )?{NAME})+", merge, text)

    def _clause_needs_extension(self, clause: str) -> bool:
        def needs(part: str) -> bool:
            if DEFAULT in part:
                return False
            if re.search(f"{MEMBER} (?:is|was) not (?:equal to )?{NOTHING}", part):
                return True
            if re.search(f"(?:is|was|to) {NOTHING}", part) and not re.search(f"{FOREIGN} s", part):
                return False
            # What follows the name may deny something else: "includes an E whose x is not 1".
            found = re.search(f"[{FOREIGN}{MEMBER}]" r"((?: \w+){0,3} not\b)?", part)
            return bool(found and not found[1] and not NEGATION.search(part[:found.start()]))

        return all(map(needs, re.split(" or (?!equal|more|greater|less)", clause)))

    def _forbids_extension(self, demand: str) -> bool:
        return (demand.startswith("not ") and bool({FOREIGN, MEMBER} & set(demand))
                and not re.search(f"[{CORE}{DEFAULT}*]| (?:or|if|unless|except|other) ", demand))
