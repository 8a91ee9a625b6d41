"""Turning a file into a grid of cells. Its content tells its kind, whatever its name says."""

import stat
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ....line import InputError
from ..grid import Book, Progress, Rows, Sheet
from .benchmark import is_alb, is_in2, read_alb, read_in2
from .delimited import read_delimited
from .encoding import decode

MAX_FILE_BYTES = 50 * 2**20

_CELLS_BEFORE_GLANCING = 500_000
"""Of the sheets after that many, only enough is read to tell whether they hold tasks."""
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".ods")


def read_bytes(path: Path) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if path.is_dir() else "a device or a pipe"
            raise InputError(f"This is {kind}, not a file.")
        if status.st_size > MAX_FILE_BYTES:
            raise InputError(
                f"The file has {status.st_size / 2**20:,.1f} MB; "
                f"the limit is {MAX_FILE_BYTES // 2**20} MB."
            )
        return path.read_bytes()
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError("There is no such file.") from None
    except PermissionError:
        raise InputError(
            "The file may not be read. Close it in other programs, or check its permissions."
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"The file cannot be read: {getattr(error, 'strerror', error)}.") from None


def open_book(data: bytes, path: Path, progress: Progress = lambda share: None) -> Book:
    if not data:
        raise InputError("The file is empty.")
    if data.startswith((_ZIP, _COMPOUND_FILE)):
        return Book(_workbook_sheets(data, progress), path.stem)
    try:
        text, notes = decode(data)
    except InputError:
        if path.suffix.lower() in (*_WORKBOOK_SUFFIXES, ".xls"):
            raise InputError(_DAMAGED) from None
        raise
    book = open_text(text, path.stem)
    return replace(book, notes=(*notes, *book.notes))


def open_text(text: str, name: str) -> Book:
    if text.isspace():
        raise InputError("The file is empty.")
    if is_alb(text):
        return replace(read_alb(text), name=name)
    if is_in2(text):
        return replace(read_in2(text), name=name)
    if text[:200].lstrip().lower().startswith(("<?xml", "<html", "<!doctype", "<table")):
        raise InputError("This is a web page or XML. Open it in Excel and save it as .xlsx.")
    return Book((read_delimited(text, name),), name)


_DAMAGED = "The workbook is damaged or cut off. Open it in Excel and save it again."


def _workbook_sheets(data: bytes, progress: Progress) -> tuple[Sheet, ...]:
    # The readers are imported here, so that a text file does not wait for their libraries.
    with _damage_refused():
        if data.startswith(_COMPOUND_FILE):
            from .xls import read_xls

            parts = read_xls(data, progress)
        else:
            from .archive import Archive

            archive = Archive(data, progress)
            if "content.xml" in archive:
                from .ods import read_ods

                parts = read_ods(archive)
            else:
                from .xlsx import read_xlsx

                parts = read_xlsx(archive)
        sheets, cells = [], 0
        for name, hidden, rows, merges in parts:
            glance = cells > _CELLS_BEFORE_GLANCING
            sheets.append(Sheet.of(name, _guarded(rows), hidden=hidden, glance=glance))
            sheets[-1].merges = merges
            cells += sum(map(len, sheets[-1].rows.values()))
        return tuple(sheets)


def _guarded(rows: Rows) -> Rows:
    """The rest of a long sheet is read later, and may be damaged too."""
    with _damage_refused():
        yield from rows


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # The libraries answer bad bytes with errors of every kind.
        raise InputError(_DAMAGED) from error
