"""Reads validusage.json, the specification's list of valid usages."""

import html
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

# The tag with which a check names numbers. The formatter may have split its string.
TAG = re.compile(r'\bVUID\(((?:[\s\\]*"[^"]*")+)\)')


@dataclass(frozen=True)
class Usage:
    vuid: str
    owner: str  # a command, a struct, or something of SPIR-V
    markup: str
    condition: str  # older registries name the extensions and versions under which it applies

    @property
    def number(self) -> Optional[str]:
        """An explicit usage ends in five digits, which it keeps in each command that shares it."""
        return self.vuid[-5:] if self.vuid[-5:].isdigit() else None

    @property
    def text(self) -> str:
        markup = self.markup.replace("<li>", " * ")
        return " ".join(html.unescape(re.sub("<[^>]*>", "", markup)).split())


def read_usages(path: Path) -> tuple[str, list[Usage]]:
    """The version of the specification, and its usages in its order."""
    document = json.loads(path.read_text(encoding="utf-8"))
    return document["version info"]["api version"], [
        Usage(item["vuid"], owner, item["text"], condition)
        for owner, groups in document["validation"].items()
        for condition, items in groups.items() for item in items]


def read_tags(root: Path) -> dict[str, str]:
    """What stands in each check's tag, with the first place where it does."""
    places: dict[str, str] = {}
    for path in sorted([*(root / "src").rglob("*.[ch]"), *(root / "layer").rglob("*.[ch]")]):
        code = re.sub(r"(?m)^ *//.*$", "", path.read_text(encoding="utf-8"))
        for tag in TAG.finditer(code):
            line = code.count("\n", 0, tag.start()) + 1
            places.setdefault("".join(re.findall('"([^"]*)"', tag[1])),
                              f"{path.relative_to(root)}:{line}")
    return places
