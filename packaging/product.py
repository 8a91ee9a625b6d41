"""The names and folders that the build scripts share."""

import runpy
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
DIST = ROOT / "dist"

NAME = "StALBP Desktop"
VERSION: str = runpy.run_path(str(ROOT / "stalbp_desktop/version.py"))["VERSION"]
FOLDER_NAME = f"stalbp-{VERSION}"
"""The one folder in each archive."""

WINDOWS = sys.platform == "win32"
WINDOWS_WORK = ROOT / "build" / "windows"
WORK = WINDOWS_WORK if WINDOWS else ROOT / "build" / "linux"

VIRTUAL_SCREEN = ("xvfb-run", "--auto-servernum", "-s", "-screen 0 1366x768x24")
MAX_ARCHIVE_BYTES = 150_000_000


def check_size(archive: Path) -> None:
    size = archive.stat().st_size
    print(f"{archive.name}: {size / 1e6:.1f} MB", flush=True)
    if size >= MAX_ARCHIVE_BYTES:
        sys.exit(f"{archive.name} must stay under {MAX_ARCHIVE_BYTES / 1e6:.0f} MB.")
