"""Runs real apps without the layer and under it, and compares. See docs/real-apps.md."""
import argparse
import os
import platform
import re
import subprocess
import sys
import textwrap
import time
from pathlib import Path

from expected import read_expected
from judge import Trial, Verdict, judge

HERE = Path(__file__).resolve().parent
QUICK_APPS = ["vkcube", "vkcubepp", "vulkaninfo", "glmark2", "gblur", "libplacebo", "gears"]
SKIPPED = 77


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tests/apps/check", description=__doc__)
    parser.add_argument("--fail-on-unchecked", action="store_true",
                        help="fail an app with 1%% or more of its recordings unchecked")
    parser.add_argument("--timeout", type=float, default=120, help="seconds for one run")
    parser.add_argument("--programs", type=Path, default=HERE / "programs", help="the apps' folder")
    parser.add_argument("--expected", type=Path, default=HERE / "expected.toml")
    parser.add_argument("build", type=Path, help="holds bin/vkscope; the files go to its apps/")
    parser.add_argument("driver", choices=["lavapipe", "swiftshader"])
    parser.add_argument("apps", nargs="*", default=QUICK_APPS, help="by default, the quick ones")
    arguments = parser.parse_args()
    arguments.build = arguments.build.resolve()
    arguments.programs = arguments.programs.resolve()
    for program in [arguments.build / "bin/vkscope",
                    *(arguments.programs / app for app in arguments.apps)]:
        if not os.access(program, os.X_OK):
            parser.error(f"there is no program {program}")
    return arguments


def find_manifest(build: Path, driver: str) -> Path | None:
    if driver == "swiftshader":
        places = [Path("/usr/lib/chromium/vk_swiftshader_icd.json")]
    else:
        # A build from another system names a manifest that may not be on this one.
        cache = build / "CMakeCache.txt"
        options = cache.read_text() if cache.exists() else ""
        named = re.findall(r"^VKSCOPE_LAVAPIPE:\w*=(.*)", options, re.MULTILINE)
        places = [*map(Path, named), *(Path(f"/usr/share/vulkan/icd.d/lvp_icd{suffix}.json")
                                       for suffix in ["", f".{platform.machine()}"])]
    return next((place for place in places if place.is_file()), None)


def prepare_environment(build: Path, folder: Path, manifest: Path) -> dict[str, str]:
    folder.mkdir(parents=True, exist_ok=True)
    # Compiled here, since the build may be another system's, or one without tests.
    subprocess.run([os.environ.get("CC", "cc"), "-shared", "-fPIC", "-O2", "-D_GNU_SOURCE", "-o",
                    folder / "libframe_hashes.so", HERE / "frame_hashes.c"], check=True)
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("WAYLAND_DISPLAY", "VK_DRIVER_FILES")}
    return environment | {
        "VK_ICD_FILENAMES": str(manifest),
        "XDG_RUNTIME_DIR": str(folder),
        "XDG_CACHE_HOME": str(folder),
        "XDG_CONFIG_HOME": str(folder),
        "TEST_TOOLS": os.path.abspath(os.environ.get("TEST_TOOLS", build / "apps/tools")),
        # SwiftShader goes past the preloaded function unless the process has libxcb from the start.
        "LD_PRELOAD": "libframe_hashes.so:libxcb.so.1",
        # A path in LD_PRELOAD could not hold a space.
        "LD_LIBRARY_PATH": ":".join(filter(None, [str(folder), os.environ.get("LD_LIBRARY_PATH")])),
    }


def show(app: str, verdict: Verdict, seconds: float) -> str:
    outcome = "FAIL" if verdict.faults else "skip" if verdict.skip else "pass"
    facts = "; ".join(filter(None, [verdict.skip, *verdict.facts]))
    print(f"{outcome} {app:<13} {seconds:4.1f} s  {facts}".rstrip())
    for fault in verdict.faults:
        print(textwrap.indent(fault.replace("\n", "\n  "), "     "))
    sys.stdout.flush()
    return outcome


def main() -> int:
    arguments = parse_arguments()
    build, driver = arguments.build, arguments.driver
    manifest = find_manifest(build, driver)
    if not manifest:
        print(f"{driver} is not installed")
        return SKIPPED
    folder = build / "apps" / driver
    environment = prepare_environment(build, folder, manifest)
    suite = platform.freedesktop_os_release().get("VERSION_CODENAME", "")
    settings = [f"{name}={value}" for name, value in environment.items()
                if name.startswith(("VKSCOPE_", "VK_VKSCOPE_"))]
    print(f"{driver} on {suite}, with {' '.join(settings) or 'default settings'}")

    outcomes = []
    for app in arguments.apps:
        start = time.monotonic()
        trial = Trial(arguments.programs / app, build / "bin/vkscope", folder / app, environment,
                      arguments.timeout)
        expected = read_expected(arguments.expected, app, driver, suite)
        verdict = judge(trial, expected, arguments.fail_on_unchecked)
        outcomes.append(show(app, verdict, time.monotonic() - start))
    print(f"{outcomes.count('pass')} passed, {outcomes.count('skip')} skipped, "
          f"{outcomes.count('FAIL')} failed")
    return 1 if "FAIL" in outcomes else 0 if "pass" in outcomes else SKIPPED


if __name__ == "__main__":
    sys.exit(main())
