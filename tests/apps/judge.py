"""Decides whether one app works under the layer as it does without."""
import difflib
from dataclasses import dataclass, field
from pathlib import Path

from expected import Expected
from report import Report
from runs import Run, read_lines, run_app

# How often a bare run is repeated, to tell an app that varies from a change by the layer.
REPEATS = 3


@dataclass
class Verdict:
    faults: list[str] = field(default_factory=list)
    skip: str | None = None
    facts: list[str] = field(default_factory=list)


@dataclass
class Trial:
    program: Path
    vkscope: Path
    folder: Path
    environment: dict[str, str]
    seconds: float

    def run_bare(self, name: str) -> Run:
        return run_app([str(self.program)], self.folder / name,
                       self.environment | {"VKSCOPE_DISABLE": "1"}, self.seconds)

    def run_under_layer(self, name: str, *flags: str) -> tuple[Run, Report]:
        report = self.folder / name / "report.jsonl"
        command = [str(self.vkscope), "run", "--report-file", str(report), *flags, "--",
                   str(self.program)]
        return run_app(command, report.parent, self.environment, self.seconds), Report(report)


def describe_failure(run: Run, where: str) -> str:
    return "\n".join([f"{where}, {run.failure}; see {run.folder}",
                      *read_lines(run.folder / "stderr")[-10:]])


def compare_outputs(trial: Trial, bare: Run, layered: Run) -> Verdict:
    if layered.failure:
        return Verdict([describe_failure(layered, "under the layer")])
    if layered.output() == bare.output():
        return Verdict(facts=[f"same output ({bare.extent()})"])
    for _ in range(REPEATS):
        again = trial.run_bare("bare-again")
        if again.failure:
            return Verdict([describe_failure(again, "without the layer")])
        if again.output() != bare.output():
            return Verdict(["the output varies without the layer, so it cannot be compared"])
    changes = list(difflib.unified_diff(bare.output(), layered.output(), n=0, lineterm=""))
    return Verdict(["\n".join(["the output differs under the layer", *changes[2:22]])])


def compare_findings(report: Report, expected: Expected, fail_on_unchecked: bool) -> Verdict:
    messages = report.first_messages()
    verdict = Verdict([f"unexpected finding {rule}: {messages[rule]}"
                       for rule in sorted(messages.keys() - expected.findings)],
                      facts=[f"findings: {' '.join(sorted(messages)) or 'none'}"])
    absent = sorted(expected.findings - messages.keys())
    # The summary does not say which rules an unchecked object or recording escaped.
    if absent and report.met_newer_vulkan() and not fail_on_unchecked:
        verdict.facts.append(f"not found, and perhaps not checked: {' '.join(absent)}")
    else:
        verdict.faults += [f"the expected finding {rule} is absent" for rule in absent]
    return verdict


def describe_unchecked(report: Report) -> str:
    reasons = ", ".join(f"{reason} {count}" for reason, count in report.unchecked.most_common())
    return (f"{report.unchecked_share():.1%} of {report.recordings} recordings unchecked" +
            (f" ({reasons})" if reasons else ""))


def judge(trial: Trial, expected: Expected, fail_on_unchecked: bool) -> Verdict:
    bare = trial.run_bare("bare")
    if bare.failure and expected.cannot_run:
        return Verdict(skip=f"it does not run without the layer, as {expected.cannot_run}")
    if bare.failure:
        return Verdict([describe_failure(bare, "without the layer")])

    layered, report = trial.run_under_layer("layer")
    verdict = compare_outputs(trial, bare, layered)
    faults = report.faults()
    # One check of a rule may refuse where another does not, and come after the limit.
    if not faults and report.is_abridged():
        faults = trial.run_under_layer("unabridged", "--message-limit", "0")[1].faults()
    findings = compare_findings(report, expected, fail_on_unchecked)
    verdict.faults += faults + findings.faults
    verdict.facts += findings.facts
    if report.gaps():
        return verdict

    verdict.facts.append(describe_unchecked(report))
    if not report.recordings and not expected.records_nothing:
        verdict.faults.append("it recorded no command buffer, so Vulkan did not make its output")
    if fail_on_unchecked and report.unchecked_share() >= 0.01:
        verdict.faults.append("1% or more of its recordings are unchecked")
    return verdict
