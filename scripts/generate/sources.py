"""Finds what the hand-written C takes over from the generated code."""

import re
from pathlib import Path

from registry import DEVICE_HANDLES, Handle, Registry


class Sources:
    def __init__(self, root: Path) -> None:
        text = "\n".join(path.read_text(encoding="utf-8")
                         for folder in ("layer", "src")
                         for path in sorted((root / folder).rglob("*.c")))
        # A hook is written out, or defined by a macro such as SWITCH_HOOK(CmdName, ...).
        hook = r"^(?:(?:\w+ )?hook_|[A-Z]+_HOOK\w*\()(\w+)[(,]"
        self.hooks = {"vk" + name for name in re.findall(hook, text, re.M)}
        self.classes = set(re.findall(r"^OBJECT_CLASS(?:_IN)?\((\w+)", text, re.M))
        self.by_hand = set(re.findall(r"^GUARDED_BY_HAND\((\w+),\s+(\w+)\)", text, re.M))
        # The structs whose generated guard a check calls itself, directly or through a macro.
        self.guarded = set(re.findall(r"\b(?:guard_|\w*GUARD(?!ED)\w*\((?:\w+, )?)(Vk\w+)", text))


def tracked_handles(registry: Registry) -> dict[str, Handle]:
    """The handle types that belong to a device, and so have records."""
    def belongs_to_device(handle: Handle) -> bool:
        parent = registry.handles.get(registry.resolve(handle.parent))
        return handle.parent == "VkDevice" or (parent is not None and belongs_to_device(parent))

    # A pipeline binary comes back inside a struct, where no entry point would see it.
    returned = {command.params[-1].type for command in registry.commands.values()
                if command.params[-1].pointers and not command.params[-1].const}
    return {name: handle for name, handle in registry.handles.items()
            if belongs_to_device(handle) and name in returned
            and (not handle.dispatchable or name in DEVICE_HANDLES)}


def kind(handle_type: str) -> str:
    return "KIND_" + handle_type[2:]
