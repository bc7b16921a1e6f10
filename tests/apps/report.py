"""Reads the layer's report of one run."""
import json
from collections import Counter
from pathlib import Path
from typing import Any


class Report:
    def __init__(self, path: Path) -> None:
        text = path.read_text() if path.exists() else ""
        self.lines: list[dict[str, Any]] = [json.loads(line) for line in text.splitlines()]
        self.summaries = [line for line in self.lines if line["event"] == "summary"]
        self.findings = [line for line in self.lines if line.get("class") == "safety"]
        self.recordings: int = sum(summary.get("recordings", 0) for summary in self.summaries)
        self.unchecked: Counter[str] = Counter()
        for summary in self.summaries:
            self.unchecked.update(summary.get("unchecked", {}).get("recordings", {}))

    def first_messages(self) -> dict[str, str]:
        """The first message of each safety rule that was broken."""
        return {line["rule"]: line["message"] for line in reversed(self.findings)}

    def is_abridged(self) -> bool:
        """Whether message_limit kept a safety finding out of the report."""
        counts: Counter[str] = Counter()
        for summary in self.summaries:
            counts.update(summary["counts"])
        shown = Counter(line["rule"] for line in self.findings)
        return any(counts[rule] > count for rule, count in shown.items())

    def unchecked_share(self) -> float:
        return self.unchecked.total() / self.recordings if self.recordings else 0

    def met_newer_vulkan(self) -> bool:
        """Whether something went unchecked because it is newer than the layer's build."""
        return any(reason.startswith("unknown-") and count
                   for summary in self.summaries for unit in summary.get("unchecked", {}).values()
                   for reason, count in unit.items())

    def faults(self) -> list[str]:
        """What no app may cause, whatever findings it is expected to have."""
        faults: dict[str, str] = {}
        for line in self.lines:
            if line["event"] == "lost" and line["reason"] != "destroyed":
                faults.setdefault("a device was lost", line["message"])
            elif line["event"] == "error" and line["class"] != "safety":
                faults.setdefault(f"error {line['rule']}", line["message"])
            elif line["event"] == "error" and line.get("refused", True):
                faults.setdefault(f"refused {line['rule']}", line["message"])
        return [f"{what}: {message}" for what, message in faults.items()] + self.gaps()

    def gaps(self) -> list[str]:
        """Why the report may not tell all that the app did."""
        if not self.lines:
            return ["no device reported to the layer"]
        devices = {(line["pid"], line["device"]) for line in self.lines}
        if len(self.summaries) < len(devices):
            return ["a device has no summary"]
        if any(summary["safety"] != "enforce" for summary in self.summaries):
            return ["safety was not enforced"]
        if any("recordings" not in summary or "unchecked" not in summary
               for summary in self.summaries):
            return ["the summary does not count recordings"]
        return []
