"""Tries an archive as a user would get it: unpacked elsewhere, with no Python within reach."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from product import FOLDER_NAME, VERSION, VIRTUAL_SCREEN, WINDOWS

PATIENCE_SECONDS = 900
# What a program needs to reach the screen, and what Windows needs to start one at all.
KEPT_VARIABLES = ("DISPLAY", "XAUTHORITY", "SYSTEMROOT", "TEMP", "TMP", "USERPROFILE")


def try_archive(archive: Path) -> None:
    print(f"Trying {archive.name}", flush=True)
    with tempfile.TemporaryDirectory(prefix="stalbp été ", ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        if WINDOWS:
            shutil.unpack_archive(archive, scratch)
        else:
            unpack = ["tar", "-xf", str(archive), "--use-compress-program=xz --threads=0"]
            subprocess.run(unpack, cwd=scratch, check=True)
        try_window(scratch / FOLDER_NAME, scratch)
        try_command_line(scratch / FOLDER_NAME, scratch)


def try_window(folder: Path, scratch: Path) -> None:
    program = folder / ("stalbp-desktop" if WINDOWS else "stalbp")
    screen = () if WINDOWS else VIRTUAL_SCREEN
    ended = run([*screen, program, "--self-test", scratch], scratch)
    report = scratch / "self-test.txt"
    if report.exists():
        print(report.read_text(encoding="utf-8"), end="", flush=True)
    if ended.returncode or not report.exists():
        sys.exit(f"The window failed its trial, with exit code {ended.returncode}.\n{ended.stdout}")


def try_command_line(folder: Path, scratch: Path) -> None:
    def stalbp(*arguments: str) -> str:
        ended = run([folder / "stalbp", *arguments], scratch)
        if ended.returncode:
            sys.exit(f"`stalbp {' '.join(arguments)}` failed its trial.\n{ended.stdout}")
        return ended.stdout

    if VERSION not in stalbp("--version"):
        sys.exit(f"The executable does not give its version as {VERSION}.")
    answer = stalbp("solve", "--example", "engine", "--scenario", "1", "--json", "-o", "out.pdf")
    stations = len(json.loads(answer)["stations"])
    if stations != 6 or not (scratch / "out.pdf").read_bytes().startswith(b"%PDF"):
        sys.exit(f"The command line gave {stations} stations for the example, or no PDF.")
    print(f"Command line: {stations} stations, and a PDF", flush=True)


def run(command: list[str | Path], home: Path) -> subprocess.CompletedProcess[str]:
    environment = {name: os.environ[name] for name in KEPT_VARIABLES if name in os.environ}
    environment |= dict.fromkeys(("HOME", "STALBP_DATA_DIR", "STALBP_CACHE_DIR"), str(home))
    ended = subprocess.run(
        command,
        cwd=home,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=PATIENCE_SECONDS,
    )
    print(ended.stderr, end="", file=sys.stderr)
    return ended
