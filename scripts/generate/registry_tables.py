"""Generates the data behind src/registry from vk.xml."""

import sys
from pathlib import Path

from command_table import write_command_table
from extension_table import write_capabilities, write_extension_table
from registry import Registry
from review import Review
from type_tables import write_enum_table, write_format_table, write_structure_table


def main(vk_xml: Path, folder: Path, out: Path) -> None:
    registry = Registry(vk_xml)
    review = Review(registry, folder)
    write_command_table(registry, out)
    write_extension_table(registry, review, out)
    write_capabilities(registry, review, out)
    write_enum_table(registry, review, out)
    write_format_table(registry, out)
    write_structure_table(registry, review, out)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
