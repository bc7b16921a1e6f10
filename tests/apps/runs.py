"""Runs an app once, and collects what it printed, showed and saved."""
import contextlib
import hashlib
import os
import shutil
import signal
import subprocess
from dataclasses import dataclass
from pathlib import Path

# A driver that presents on a thread of its own may drop the last frames at exit.
COMPARED_FRAMES = 90


@dataclass
class Run:
    folder: Path
    # Why the run cannot be compared with another, if so.
    failure: str | None
    lines: list[str]
    frames: list[str]
    pictures: list[str]

    def output(self) -> list[str]:
        return self.lines + self.frames + self.pictures

    def extent(self) -> str:
        parts = {"line": self.lines, "frame": self.frames, "picture": self.pictures}
        return ", ".join(f"{len(part)} {name}{'s' * (len(part) > 1)}"
                         for name, part in parts.items() if part)


def execute(command: list[str], folder: Path, environment: dict[str, str],
            seconds: float) -> str | None:
    """Returns how the command failed, if it did."""
    with open(folder / "stdout", "wb") as out, open(folder / "stderr", "wb") as errors:
        process = subprocess.Popen(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL,
                                   stdout=out, stderr=errors, start_new_session=True)
    try:
        status = process.wait(seconds)
    except subprocess.TimeoutExpired:
        return f"it ran for more than {seconds:g} s"
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
    if status < 0:
        return f"it died of {signal.Signals(-status).name}"
    return f"it exited with {status}" if status else None


def describe_picture(path: Path) -> str:
    """Gives a line in the form that frame_hashes.c writes."""
    pixels = subprocess.run(["ffmpeg", "-nostdin", "-v", "quiet", "-i", path, "-f", "rawvideo",
                             "-pix_fmt", "rgba", "-"], stdout=subprocess.PIPE).stdout
    blank = pixels == pixels[:4] * (len(pixels) // 4)
    return f"{path.name} {hashlib.sha256(pixels).hexdigest()[:16]}{' blank' * blank}"


def read_lines(path: Path) -> list[str]:
    text = path.read_text(errors="replace") if path.exists() else ""
    return [line for line in text.splitlines() if line.strip()]


def find_void(run: Run) -> str | None:
    """Tells why equal output would prove nothing, if so."""
    if not run.output():
        return "it gave no output"
    if any(picture.endswith(" blank") for picture in run.pictures):
        return "it saved a blank or unreadable picture"
    if run.frames and all(frame.endswith(" blank") for frame in run.frames):
        return "it showed only blank frames"
    return None


def run_app(command: list[str], folder: Path, environment: dict[str, str], seconds: float) -> Run:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    frames = folder / "frames"
    failure = execute(command, folder, environment | {"TEST_FRAME_HASHES": str(frames)}, seconds)
    pictures = sorted(path for path in folder.iterdir() if path.suffix in (".png", ".ppm"))
    run = Run(folder, failure, read_lines(folder / "stdout"), read_lines(frames)[:COMPARED_FRAMES],
              [describe_picture(path) for path in pictures])
    run.failure = failure or find_void(run)
    return run
