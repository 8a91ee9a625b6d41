"""The zip file around a workbook, read within the limits."""

import io
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from ....line import InputError
from ..grid import Progress

MAX_UNPACKED_BYTES = 500 * 2**20

_CHUNK_BYTES = 2**18
_MOST_TREE_BYTES = 16 * 2**20


class Archive:
    def __init__(self, data: bytes, progress: Progress) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._members = {
            member.filename.replace("\\", "/").lower(): member for member in self._zip.infolist()
        }
        self._size = sum(member.file_size for member in self._zip.infolist())
        self._done = 0
        self._progress = progress
        if self._size > MAX_UNPACKED_BYTES:
            raise InputError(
                f"The workbook unpacks to {self._size / 2**20:,.0f} MB; "
                f"the limit is {MAX_UNPACKED_BYTES // 2**20} MB."
            )

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def chunks(self, name: str) -> Iterator[bytes]:
        with self._zip.open(self._members[name.lower()]) as part:
            while chunk := part.read(_CHUNK_BYTES):
                self._done += len(chunk)
                self._progress(min(1.0, self._done / self._size))
                yield chunk

    def read(self, name: str, most_bytes: int = _MOST_TREE_BYTES) -> bytes:
        if self._members[name.lower()].file_size > most_bytes:
            raise too_large_part(name)
        return b"".join(self.chunks(name))

    def tree(self, name: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.read(name))


def too_large_part(name: str) -> InputError:
    return InputError(
        f"The workbook's part {name} is too large to read. Copy the tasks into a new workbook."
    )
