"""The bytes of an input, read once and within the limit on size."""

import os
import stat
import sys
import zlib
from dataclasses import dataclass, field
from typing import BinaryIO, TypeAlias

from capcenter.model import limits
from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown

FilePath: TypeAlias = str | os.PathLike[str]

_GZIP = b"\x1f\x8b"
_BEFORE_TEXT = b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n"  # byte-order marks and spaces, in any UTF


@dataclass(frozen=True, slots=True)
class Source:
    name: str
    data: bytes = field(repr=False)
    packed_size: int | None = None  # of the gzip file that it came from

    @property
    def suffix(self) -> str:
        return os.path.splitext(self.name.lower().removesuffix(".gz"))[1]

    @property
    def is_json(self) -> bool:
        return self.data[:4096].lstrip(_BEFORE_TEXT).startswith((b"{", b"["))


def path_text(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {shown(path)}")
    text = os.fsdecode(path)
    if not text or "\0" in text:
        raise InputError(f"{shown(text)} cannot be the name of a file")
    return text


def open_source(path: FilePath, *, may_be_result: bool = False) -> Source:
    """A file, or standard input for "-". A gzip file is unpacked.

    A result repeats ids many times, so on disk it may be larger than any input.
    """
    text = path_text(path)
    name = "standard input" if path == "-" else text
    try:
        if path == "-":
            data = _read(_standard_input(), name, limits.FILE_BYTES)
        else:
            with open(text, "rb") as file:
                status, limit = os.fstat(file.fileno()), limits.FILE_BYTES
                if stat.S_ISREG(status.st_mode):
                    if may_be_result and Source(name, file.peek()).is_json:
                        limit = limits.RESULT_BYTES
                    limit.check(status.st_size, name)
                data = _read(file, name, limit)
    except FileNotFoundError:
        raise InputError(f"{name}: no such file") from None
    except IsADirectoryError:
        raise InputError(f"{name}: this is a folder, not a file") from None
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror or error}") from None
    if data.startswith(_GZIP):
        return Source(name, _unpacked(data, name), packed_size=len(data))
    return Source(name, data)


def _standard_input() -> BinaryIO:
    stream: BinaryIO | None = getattr(sys.stdin, "buffer", None)
    if stream is None or stream.closed:
        raise InputError("standard input is closed")
    return stream


def _read(file: BinaryIO, name: str, limit: limits.Limit) -> bytes:
    """In pieces, since a pipe or a device has no size and may never end."""
    pieces, size = [], 0
    while piece := file.read(2**22):
        checkpoint()
        size += len(piece)
        limit.check(size, name)
        pieces.append(piece)
    return b"".join(pieces)


def _unpacked(data: bytes, name: str) -> bytes:
    import gzip
    from io import BufferedReader, BytesIO

    try:
        return _read(BufferedReader(gzip.GzipFile(fileobj=BytesIO(data))), name, limits.FILE_BYTES)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: this gzip file is damaged: {error}") from None


def is_workbook(source: Source) -> bool:
    return source.data.startswith(b"PK\x03\x04")
