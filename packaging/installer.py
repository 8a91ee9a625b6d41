"""Wraps the frozen Windows application in an installer. NSIS runs on Windows and on Linux."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from product import DIST, FOLDER_NAME, HERE, NAME, VERSION, WINDOWS_WORK, check_size


def find_makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    return (
        shutil.which("makensis")
        or shutil.which("makensis", path=usual)
        or sys.exit(
            "The installer needs NSIS. Install it with `winget install NSIS.NSIS`, "
            "or pass --no-installer to build only the portable zip."
        )
    )


def build(makensis: str) -> Path:
    print("Making the installer", flush=True)
    setup = WINDOWS_WORK / f"{FOLDER_NAME}-windows-x86_64-setup.exe"
    values = {
        "NAME": NAME,
        "VERSION": VERSION,
        "SOURCE": WINDOWS_WORK / FOLDER_NAME,
        "ICON": WINDOWS_WORK / "stalbp.ico",
        "OUTPUT": setup,
    }
    defines = [f"-D{name}={value}" for name, value in values.items()]
    subprocess.run([makensis, "-V2", "-WX", *defines, HERE / "installer.nsi"], check=True)
    check_size(setup)
    return setup.replace(DIST / setup.name)
