"""Generates the data behind src/registry from vk.xml."""

import sys
from pathlib import Path

from command_table import write_command_table
from registry import Registry


def main(vk_xml: Path, out: Path) -> None:
    registry = Registry(vk_xml)
    write_command_table(registry, out)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
