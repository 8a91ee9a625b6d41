"""CSV and other plain text, with the separator found from the content."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from ....line import InputError
from ..grid import Rows, Sheet
from ..vocabulary import meaning_of

_MOST_LINE_CHARACTERS = 1_000_000
_MOST_LINES = 2**20 + 1000
_SAMPLE_LINES = 200
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_RULE = re.compile(r"[ :+]*[-=]{3}[-=:+ ]*")
_SPACES = " "

csv.field_size_limit(max(csv.field_size_limit(), _MOST_LINE_CHARACTERS))


def read_delimited(text: str, name: str) -> Sheet:
    if hint := re.match(r'"?sep=([^"\r\n])"?(?=[\r\n])', text):
        text, delimiter = text[hint.end() :], hint[1]
    else:
        delimiter = _delimiter(list(islice(filter(str.strip, _lines(text[:200_000])), 200)))
    if delimiter == _SPACES:
        return Sheet.of(name, _numbered(_spaced(text)), delimiter=delimiter)
    sheet = Sheet.of(name, _numbered(records(text, delimiter)), delimiter=delimiter)
    _spread_first_column(sheet)
    return sheet


def records(text: str, delimiter: str) -> Iterator[list[str]]:
    ended: list[bool] = []

    def lines() -> Iterator[str]:
        yield from _lines(text)
        ended.append(True)

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=_pads(text, delimiter))
    start = 1
    try:
        for record in reader:
            # Only an open quotation makes the reader look past the last line.
            if ended:
                raise InputError(f'Line {start} opens a quotation mark (") that is never closed.')
            yield record
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"Line {start} is not valid CSV: {error}.") from None


def _pads(text: str, delimiter: str) -> bool:
    return delimiter + " " in re.split("[\r\n]", text[:2000], maxsplit=1)[0]


def _lines(text: str) -> Iterator[str]:
    for number, line in enumerate(_LINE.finditer(text), 1):
        if number > _MOST_LINES:
            raise InputError("The file has more lines than a spreadsheet can hold.")
        if line.end() - line.start() > _MOST_LINE_CHARACTERS:
            raise InputError(
                f"Line {number} is too long: the limit is {_MOST_LINE_CHARACTERS:,} characters."
            )
        yield line[0]


def _numbered(lines: Iterable[list[str]]) -> Rows:
    for index, cells in enumerate(lines):
        if any(cells) and not _RULE.fullmatch("".join(cells)):
            yield index, {column: cell for column, cell in enumerate(cells) if cell}


def _delimiter(lines: list[str]) -> str:
    """The one that shows most known headers, then the one that parts the lines most evenly."""
    best, best_score = ",", (0.0, 0.0)
    for delimiter in ("\t", ";", "|", ",", _SPACES):
        if delimiter == _SPACES:
            rows = [_words(line) for line in lines]
        else:
            rows = list(csv.reader(lines, delimiter=delimiter))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        parted = sum(widths.values()) / max(1, len(rows))
        known = max((_known_headers(row) for row in rows[:30] if len(row) > 1), default=0)
        if not widths or (parted < 0.5 and known < 2):
            continue
        evenness = widths.most_common(1)[0][1] / len(rows)
        if delimiter == _SPACES:
            # Headers and names hold spaces anyway, so these count only where nothing else does.
            parted_already = best_score[0] or best_score[1] >= 0.9
            score = (0.0 if parted_already or known < 2 else known, evenness - 0.1)
        else:
            score = (known if known > 1 else 0, round(evenness, 1))
        if score > best_score or best_score == (0, 0):
            best, best_score = delimiter, score
    return best


def _known_headers(cells: list[str]) -> int:
    words = (cell for cell in cells[:40] if not re.search(r"[\t;|]|\w,\w", cell))
    return len(set(filter(None, map(meaning_of, words))))


def _words(line: str) -> list[str]:
    """A list such as "4, 6" or "[4, 6]", a quoted name and a unit in brackets stay whole."""
    words = re.findall(r'"[^"]*"|\[[^\]]*\]|(?:\S*[,;] )*\S+(?: \([^)\d]*\))?', line)
    return [word.strip('"') for word in words]


def _spaced(text: str) -> Iterator[list[str]]:
    sample = [line.rstrip() for line in islice(_lines(text), _SAMPLE_LINES) if line.strip()]
    starts = _aligned_starts(sample)
    width = Counter(len(_words(line)) for line in sample if line[0] != "#").most_common(1)
    for line in _lines(text):
        # A comment mark before the header is no column of its own.
        if line.startswith("# ") and width and len(_words(line)) == width[0][0] + 1:
            line = " " + line[1:]
        if starts and all(line[start - 1 : start].strip() == "" for start in starts[1:]):
            yield [line[a:b].strip() for a, b in zip(starts, [*starts[1:], None], strict=True)]
        else:
            yield re.split(r"\s{2,}", line.strip()) if starts else _words(line)


def _aligned_starts(lines: list[str]) -> list[int]:
    """Where the columns begin, if padding lines them up. There a cell may be empty."""
    padded = [line for line in lines if re.search(r"\S {2,}\S", line) and len(line) < 1000]
    if len(padded) < max(2, len(lines) / 2):
        return []
    used = {place for line in padded for place, letter in enumerate(line) if letter != " "}
    starts = [place for place in sorted(used) if place - 1 not in used]
    # One blank place between words in every line is chance, where the other gaps are wider.
    wide = [place for place in starts[1:] if place - 2 not in used]
    narrow = [
        place
        for place in starts[1:]
        if place not in wide and sum(line[place - 2 : place] == "  " for line in padded) > 0
    ]
    return [0, *sorted(wide + narrow)] if wide or narrow else []


def _spread_first_column(sheet: Sheet) -> None:
    """Lines such as "4 7 5 8 ; 3" part their first cells by spaces, and only the last by a sign."""
    firsts = [str(row.get(0, "")).split(maxsplit=100) for row in sheet.rows.values()]
    if firsts and all(words[1:] and re.fullmatch(r"[\d. ]+", "".join(words)) for words in firsts):
        shift = max(map(len, firsts)) - 1
        for words, (index, row) in zip(firsts, sheet.rows.items(), strict=True):
            others = {column + shift: cell for column, cell in row.items() if column}
            sheet.rows[index] = {**dict(enumerate(words)), **others}
