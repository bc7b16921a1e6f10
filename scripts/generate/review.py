"""Reads the tables of src/registry, which say what the checks have been reviewed against."""

from pathlib import Path

from registry import Registry


def read_rows(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()[1:]]


class Review:
    def __init__(self, registry: Registry, folder: Path) -> None:
        self.registry = registry
        self.extensions = {row[0] for row in read_rows(folder / "reviewed.tsv")}
        self.newer_features = {row[0]: row[1].split(",")
                               for row in read_rows(folder / "newer_features.tsv")}
        self.newer_structs = {int(row[0]) for row in read_rows(folder / "newer_structs.tsv")}
        self.command_effects = read_rows(folder / "command_effects.tsv")
        self.not_followed = {self._canonical(row[0])
                             for row in read_rows(folder / "not_followed.tsv")}

    def _canonical(self, name: str) -> str:
        command = self.registry.commands.get(name)
        return command.canonical if command else self.registry.resolve(name)

    def covers(self, name: str, providers: set[str]) -> bool:
        """Whether the checks allow for a struct, enum value or command that these bring."""
        of_device = {provider for provider in providers
                     if provider not in self.registry.providers
                     or self.registry.providers[provider].of_device
                     or self.registry.providers[provider].version}
        return (self._canonical(name) not in self.not_followed
                and (not of_device or bool(providers & self.extensions)))
