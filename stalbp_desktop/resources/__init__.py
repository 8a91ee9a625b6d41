"""Where the files that ship with the application are, in a checkout, a wheel or an executable."""

from pathlib import Path

FOLDER = Path(__file__).parent
ICON = FOLDER / "icon.svg"

_PACKED_MANUAL = FOLDER / "manual"
MANUAL = _PACKED_MANUAL if _PACKED_MANUAL.is_dir() else FOLDER.parents[1] / "docs"
"""The pages of docs/ and their pictures."""

LICENCES = FOLDER / "licences.txt"
"""The licences of all that an executable bundles. Only an executable has this file."""
