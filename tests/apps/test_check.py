"""Shows with fake apps, under a fake command, that the check fails where it should."""
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
# Tells the app where to report, and whether message_limit is lifted.
VKSCOPE = """
export REPORT=$3
[[ $4 != --message-limit ]] || export UNLIMITED=1
exec "${@: -1}"
"""


def report(**line: object) -> str:
    """A command that adds this line to the report, under the layer."""
    text = json.dumps({"pid": 1, "device": 1} | line)
    return f"echo '{text}' >>\"${{REPORT:-/dev/null}}\"\n"


def summary(unchecked: int = 0, objects: object = None, **changes: object) -> str:
    line = {"event": "summary", "safety": "enforce", "counts": {}, "recordings": 200,
            "unchecked": {"objects": objects or {}, "recordings": {"a-reason": unchecked}}}
    return report(**line | changes)


def finding(event: str = "error", **more: object) -> str:
    return report(**{"event": event, "class": "safety", "rule": "a.rule", "message": "text"} | more)


def picture(pixels: str) -> str:
    return f"printf 'P6 2 1 255 {pixels}' >picture.ppm\n"


PRINTS = "echo pixels\n"
WORKS = PRINTS + summary()
EXPECTS = 'findings = ["a.rule"]'


class Check(unittest.TestCase):
    def check(self, app: str, status: int, text: str, expected: str = "", flag: str = "") -> str:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "bin").mkdir()
            for path, script in [(folder / "bin/vkscope", VKSCOPE), (folder / "fake", app)]:
                path.write_text(f"#!/bin/bash\n{script}")
                path.chmod(0o755)
            (folder / "expected.toml").write_text(f"[[fake]]\n{expected}")
            result = subprocess.run(
                [sys.executable, "-B", str(HERE / "check.py"), *flag.split(), "--programs", name,
                 "--expected", f"{name}/expected.toml", name, "lavapipe", "fake"],
                stdout=subprocess.PIPE, text=True)
        self.assertIn(text, result.stdout)
        self.assertEqual(result.returncode, status, result.stdout)
        return result.stdout

    def compares_nothing(self, app: str, status: int, text: str, expected: str = "") -> None:
        self.assertNotIn("same output", self.check(app, status, text, expected))

    def test_equal_output_passes(self) -> None:
        self.check(WORKS + picture("abcdef") + "echo 1x1 f00d >frames", 0,
                   "same output (1 line, 1 frame, 1 picture)")

    def test_changed_output_fails(self) -> None:
        for change in ["echo more", picture("abcxyz"), "echo 1x1 f00d >frames"]:
            self.compares_nothing(WORKS + picture("abcdef") + f"[[ -z $REPORT ]] || {change}", 1,
                                  "the output differs")

    def test_empty_output_fails(self) -> None:
        self.compares_nothing("echo\n" + summary(), 1, "it gave no output")

    def test_blank_output_fails(self) -> None:
        self.compares_nothing(WORKS + picture("abcabc"), 1, "blank or unreadable picture")
        self.compares_nothing(WORKS + "touch picture.png", 1, "blank or unreadable picture")
        self.compares_nothing(WORKS + "echo 1x1 f00d blank >frames", 1, "only blank frames")

    def test_varying_output_fails(self) -> None:
        self.compares_nothing("echo $$\n" + summary(), 1, "varies without the layer")

    def test_an_app_that_does_not_start_fails_or_is_a_skip(self) -> None:
        self.compares_nothing("./missing", 1, "without the layer, it exited with 127")
        self.compares_nothing("exit 1", 77, "as it lacks X", 'cannot_run = "it lacks X"')
        self.check("exit 1", 1, "FAIL", 'driver = "swiftshader"\ncannot_run = "it lacks X"')

    def test_a_crash_or_a_hang_under_the_layer_fails(self) -> None:
        self.compares_nothing(WORKS + "[[ -z $REPORT ]] || kill -KILL $$", 1,
                              "under the layer, it died of SIGKILL", 'cannot_run = "it may not"')
        self.check(WORKS + "[[ -z $REPORT ]] || sleep 60", 1, "more than 1 s", flag="--timeout 1")

    def test_an_app_that_the_layer_did_not_see_fails(self) -> None:
        self.check(PRINTS, 1, "no device reported")
        self.check(WORKS + report(event="device", device=2), 1, "a device has no summary")
        self.check(PRINTS + summary(recordings=0), 1, "recorded no command buffer")
        self.check(PRINTS + summary(safety="warn"), 1, "safety was not enforced")

    def test_findings_must_be_the_expected_ones(self) -> None:
        self.check(WORKS + finding(refused=False), 0, "findings: a.rule", EXPECTS)
        self.check(WORKS + finding("warning"), 1, "unexpected finding a.rule")
        self.check(WORKS + finding(refused=False), 1, "unexpected finding a.rule",
                   EXPECTS + '\nsuites = ["another"]')
        self.check(WORKS, 1, "a.rule is absent", EXPECTS)

    def test_only_newer_vulkan_may_hide_an_expected_finding(self) -> None:
        def app(reason: str, count: int = 1) -> str:
            return PRINTS + summary(0, objects={reason: count})
        self.check(app("unknown-value"), 0, "not found, and perhaps not checked: a.rule", EXPECTS)
        self.check(app("unknown-value"), 1, "a.rule is absent", EXPECTS, "--fail-on-unchecked")
        self.check(app("unknown-value", 0), 1, "a.rule is absent", EXPECTS)
        self.check(app("unvalidated-shader"), 1, "a.rule is absent", EXPECTS)
        self.check(app("unknown-value") + finding("warning"), 1, "unexpected finding a.rule")

    def test_a_refusal_or_a_loss_fails(self) -> None:
        self.check(WORKS + finding(refused=True), 1, "refused a.rule", EXPECTS)
        self.check(WORKS + report(event="lost", reason="unknown", message=""), 1, "was lost")

    def test_a_refusal_past_the_message_limit_fails(self) -> None:
        app = PRINTS + summary(counts={"a.rule": 2}) + finding(refused=False)
        self.check(app + "[[ -z $UNLIMITED ]] || " + finding(refused=True), 1, "refused", EXPECTS)

    def test_unchecked_recordings_fail_if_asked(self) -> None:
        self.check(PRINTS + summary(2), 0, "1.0% of 200 recordings unchecked (a-reason 2)")
        self.check(PRINTS + summary(2), 1, "1% or more", flag="--fail-on-unchecked")
        self.check(PRINTS + summary(1), 0, "0.5% of 200", flag="--fail-on-unchecked")


if __name__ == "__main__":
    unittest.main()
