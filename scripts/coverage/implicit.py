"""Asks the generator which implicit valid usages of the core its code covers."""

import html

from accounts import Entry, Ledger
from entries import NOT_WRAPPED, Entries
from exceptions import Exceptions
from guards import Guards
from review import Review
from sources import Sources

IMPLICIT_STANDINGS = ("generated", "by-hand", "open", "extension", "loader")
# Video coding scopes, and devices without queues.
OF_EXTENSIONS = ("videocoding", "queuecount", "queuetype")
# The loader has followed these before a layer sees them.
READ_BY_LOADER = ("instance-parameter", "physicalDevice-parameter")


def implicit_entries(ledger: Ledger) -> list[Entry]:
    registry = ledger.registry
    sources = Sources(ledger.root)
    exceptions = Exceptions(registry)
    guards = Guards(registry, sources, exceptions)
    entries = Entries(registry, Review(registry, ledger.root / "src/registry"), sources, guards)
    # Only the guards that something calls are written here, so only those count.
    for name in sorted(set(map(registry.resolve, sources.guarded)) & registry.structs.keys()):
        guards.of_struct(name)
    for command in registry.commands.values():
        if command.name == command.canonical and command.name not in NOT_WRAPPED:
            entries.definitions(command)

    def standing(owner: str, rest: str) -> str:
        member, _, ending = rest.rpartition("-")
        if ending in OF_EXTENSIONS:
            return "extension"
        if owner in NOT_WRAPPED or rest in READ_BY_LOADER:
            return "loader"
        if (owner, rest) in guards.covered:
            return "generated"
        if ending == "commonparent" and any(taken == owner for taken, _ in guards.by_hand):
            return "by-hand"
        is_zero = ending in ("arraylength", "requiredbitmask")
        return "by-hand" if (
            rest in ledger.named or (owner, member) in guards.by_hand
            or is_zero and exceptions.find(owner, member, "zero-by-hand")) else "open"

    usages = {usage.vuid: usage for usage in ledger.usages
              if usage.owner in ledger.core and not usage.number}
    return [Entry(vuid, [usage], standing(
        usage.owner, html.unescape(vuid.split("-", 2)[2]).replace("::", "->")))
        for vuid, usage in usages.items()]
