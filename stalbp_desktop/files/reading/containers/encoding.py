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
    "cp850": "DOS Western European",
}
_WESTERN_LETTERS = "àáâãäåæçèéêëíîïñóôõöøùúûüßœºªµ"
_LATIN_LETTERS = {
    "cp1252": _WESTERN_LETTERS,
    "cp850": _WESTERN_LETTERS,
    "cp1254": "çğıöşüâi̇",
    "cp1250": "ąćęłńóśźżáčďéěíňřšťúůýžőűöüăâîşţ",
}
_COMMON_LEAD_BYTES = {
    "cp949": range(0xB0, 0xC9),
    "gb18030": range(0xB0, 0xD8),
    "cp950": range(0xA4, 0xC7),
    "cp932": range(0x82, 0x99),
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
    controls = len(re.findall(rb"[\x00-\x08\x0e-\x19]", sample.rstrip(b"\0")))
    if controls > 2 + len(sample) / 100 or sample.startswith(b"%PDF-"):
        raise InputError(_NOT_TEXT)
    data = data.rstrip(b"\0\x1a")
    if (zero := data.find(b"\0")) >= 0:
        line = data.count(b"\n", 0, zero) + 1
        raise InputError(f"Line {line} is damaged: it holds a zero byte, which text never does.")
    with suppress(UnicodeError):
        return data.decode(), ()
    mostly = data[:_SAMPLE_BYTES].decode(errors="replace")
    if len(re.findall("[^\x00-\x7f\ufffd]", mostly)) > 2 * mostly.count("\ufffd"):
        return data.decode(errors="replace"), ("Bytes that are not valid UTF-8 show as \ufffd.",)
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
    """The page that gives everyday letters, and among those the one that gives known headers.

    General detectors need more text than the few words in which these files leave ASCII.
    """
    start = next(re.finditer(rb"[\x80-\xff]", data)).start()
    lines = data[max(0, start - 200) : start + _SAMPLE_BYTES].splitlines()
    sample = b"\n".join([line for line in lines if not line.isascii()][:40])

    def merit(page: str) -> float:
        text = sample.decode(page, "replace")
        cells = [cell for cell in re.split(r"[,;\t\n]", text)[:20] if not cell.isascii()]
        words = [word for word in re.findall(r"[^\s\d!-@\[-`{-~]+", text) if not word.isascii()]
        usual = [_is_usual(c, word, page) for word in words for c in word if not c.isascii()]
        known = sum(bool(meaning_of(cell)) for cell in cells if page in _COMMON_LEAD_BYTES)
        return sum(usual) / max(1, len(usual)) + min(known, 3) / 10

    return max(_CODE_PAGES, key=merit)


def _is_usual(letter: str, word: str, page: str) -> bool:
    if letter == "\ufffd":
        return False
    if page in _COMMON_LEAD_BYTES:
        lead, trail = letter.encode(page).ljust(2)[:2]
        # A European letter with the plain one after it may happen to be a character too.
        in_latin_word = len(re.findall("[a-zA-Z]", word)) >= len(word) / 2
        is_common = lead in _COMMON_LEAD_BYTES[page] and (
            trail > 0xA0 or page in ("cp950", "cp932")
        )
        return letter in "（）、，：" or (is_common and not in_latin_word)
    if page in _LATIN_LETTERS:
        has_plain_letter = len(word) < 4 or bool(re.search("[a-zA-Z]", word))
        return has_plain_letter and (
            letter.lower() in _LATIN_LETTERS[page] or letter in "°±²–—’“”€Ø"
        )
    return bool(re.fullmatch("[А-ЯЁ]?[а-яёії]+|[А-ЯЁ]+|№", word))
