"""From bytes to text: the one place that knows about encodings and line ends."""

import codecs
import re

from capcenter.io.text.source import Source
from capcenter.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook; save it as xlsx or CSV",
    b"PK\x03\x04": "a zip archive or a workbook, not text",
    b"%PDF-": "a PDF file; export the table as CSV",
    b"PAR1\x15": "a Parquet file; export it as CSV",
    b"SQLite format 3\x00": "a SQLite or GeoPackage database; export the table as CSV",
    b"\x93NUMPY": "a NumPy file; save it as CSV, or load it and call Instance.from_matrix",
    b"\x00\x00\x27\x0a": "a shapefile; export it as CSV with x, y or lat, lon",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_CONTROL = re.compile(r"[\x00-\x08]")


def decode(source: Source, notices: list[str]) -> str:
    """The text, with "\\n" at the end of each line. It holds no NUL character."""
    for start, kind in _NOT_TEXT.items():
        if source.data.startswith(start):
            raise InputError(f"{source.name}: this is {kind}")
    encoding = _marked_encoding(source)
    try:
        text = source.data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is not None:
            line = source.data.count(b"\n", 0, error.start) + 1
            raise InputError(f"{source.name}, line {line}: this is not valid {encoding}") from None
        text = _from_code_page(source, error.start, notices)
    except (LookupError, ValueError):
        raise InputError(f"{source.name}: the encoding {encoding!r} is not known") from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # DOS ends a file with Ctrl-Z
    if "\0" in text or _CONTROL.search(text, 0, 8):
        raise InputError(f"{source.name}: this is a binary or damaged file, not text")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise InputError(f"{source.name}: the file is empty")
    return text


def line_of(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _marked_encoding(source: Source) -> str | None:
    for mark, encoding in _MARKS:
        if source.data.startswith(mark):
            return encoding
    head = source.data[:4096]
    zeros = [head[i::4].count(0) * 4 / max(1, len(head)) for i in range(4)]
    if zeros[1] > 0.5 and zeros[2] > 0.9 and (zeros[0] < 0.1 or zeros[3] < 0.1):
        return "utf-32-le" if zeros[0] < 0.1 else "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if max(even, odd) > 0.4 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    declared = _DECLARED.match(head)
    name = declared[1].decode().lower() if declared else None
    # A declaration that can be read byte by byte is not in UTF-16, whatever it says, and an
    # editor leaves "utf-8" standing when it saves in a code page.
    return None if name is None or re.match(r"utf|.*(escape|punycode|idna)", name) else name


def _from_code_page(source: Source, first_fault: int, notices: list[str]) -> str:
    """No file says which code page it has. The guess decides only how ids are spelt."""
    if _CONTROL.search(source.data[:4096].decode("latin-1")):
        raise InputError(f"{source.name}: this is a binary or damaged file, not text")
    line = source.data.count(b"\n", 0, first_fault) + 1
    notices.append(
        f"{source.name} is not UTF-8 (line {line}) and was read as Windows-1252; "
        "if names look wrong, save it as UTF-8"
    )
    # Windows keeps the five bytes that the code page leaves out, so different ids stay different.
    table = "".join(bytes([i]).decode("cp1252", "ignore") or chr(i) for i in range(256))
    mixed = source.data.decode("utf-8", "surrogateescape")
    valid = len(mixed.encode("utf-8", "ignore").decode())
    strays, accented = len(mixed) - valid, valid - len(mixed.encode("ascii", "ignore"))
    if accented >= strays:  # UTF-8 into which some text of a code page was pasted
        return mixed.translate({0xDC00 + i: table[i] for i in range(128, 256)})
    return source.data.decode("latin-1").translate(table)
