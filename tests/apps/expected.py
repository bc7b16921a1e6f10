"""Reads what expected.toml says of one app, on one driver and release."""
import tomllib
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Expected:
    findings: set[str] = field(default_factory=set)
    cannot_run: str | None = None
    records_nothing: bool = False


def read_expected(path: Path, app: str, driver: str, suite: str) -> Expected:
    expected = Expected()
    for entry in tomllib.loads(path.read_text()).get(app, []):
        applies = [entry.pop("driver", driver) == driver, suite in entry.pop("suites", [suite])]
        # Made even where it does not apply, so that a misspelled key is an error everywhere.
        given = Expected(**entry)
        if all(applies):
            expected.findings.update(given.findings)
            expected.cannot_run = given.cannot_run or expected.cannot_run
            expected.records_nothing |= given.records_nothing
    return expected
