"""From bytes to text."""

import codecs
import re
from contextlib import suppress

from ....line import InputError
from ..vocabulary import meaning_of

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = {
    "cp1252": "Western European",
    "cp1254": "Turkish",
    "cp1250": "Central European",
    "cp949": "Korean",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp850": "DOS Western European",
}
_SAMPLE_BYTES = 30_000
_NOT_TEXT = (
    "This is not a task list: it is neither a workbook (.xlsx, .xlsm, .xls, .ods) nor plain text."
)


def decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its encoding had to be guessed."""
    if encoding := _marked_encoding(data):
        try:
            return data.decode(encoding), ()
        except UnicodeError as error:
            raise InputError(
                f"The text is damaged at byte {getattr(error, 'start', 0):,}: "
                f"it is not valid {encoding.upper().removesuffix('-SIG')}."
            ) from None
    sample = data[:_SAMPLE_BYTES]
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19]", sample))
    if b"\0" in sample.rstrip(b"\0") or controls > 2 + len(sample) / 100 or sample[:5] == b"%PDF-":
        raise InputError(_NOT_TEXT)
    data = data.rstrip(b"\0\x1a")
    with suppress(UnicodeError):
        return data.decode(), ()
    page = _code_page(data)
    note = (
        f"The text is not Unicode; it was read as {_CODE_PAGES[page]} ({page}). "
        "If letters look wrong, save the file as CSV UTF-8."
    )
    return data.decode(page, "replace"), (note,)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > min(len(data), 2000) / 6 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(data: bytes) -> str:
    """The page under which most headers are known words, else by the look of the letters."""
    start = next(re.finditer(rb"[\x80-\xff]", data)).start()
    lines = data[max(0, start - 200) :][:_SAMPLE_BYTES].splitlines()
    sample = b"\n".join(line for line in lines if not line.isascii())
    if len(data) - start > _SAMPLE_BYTES:
        sample = sample.rpartition(b"\n")[0] or sample
    known: dict[str, int] = {}
    for page in _CODE_PAGES:
        with suppress(UnicodeError):
            words = re.split(r"[,;\t\n]", sample.decode(page))[:40]
            known[page] = sum(bool(meaning_of(word)) for word in words if not word.isascii())
    high = len(re.findall(rb"[\x80-\xff]", sample))
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    latin = ("cp1252", "cp1254", "cp1250", "cp850")
    pages = [page for page in known if (page in latin) == (in_runs < high / 2)] or list(known)
    pages = [page for page in pages if known[page] == max(known[other] for other in pages)]
    if "cp1254" in pages and re.search(rb"[\xd0\xdd\xde\xf0\xfe]|\xfd.*\xfd", sample):
        return "cp1254"
    if "cp1250" in pages and re.search(rb"[a-z][\x9c\x9f\xb3\xb9][a-z]", sample):
        return "cp1250"
    if len(pages) == 1 or pages[0] in latin:
        return pages[0]
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=pages).best()
    return best.encoding if best and best.encoding in pages else pages[0]
