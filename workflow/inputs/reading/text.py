"""Bytes to text, and text to numbers, as people's editors and spreadsheets save them."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import isfinite
from pathlib import Path

from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.limits import MAX_FILE_BYTES

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3,}|Ã[^\x00-\x7f]|\ufffd|\w[¹³¿œŸ]")
LONGEST_NUMBER = 1000  # characters
PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")


_inputs: set[tuple[int, ...]] = set()  # every file that this process has read
_allowed = ContextVar[frozenset[Path] | None]("allowed", default=None)


def _identity(status: os.stat_result) -> tuple[int, ...]:
    """The same under any name or link, for as long as the file is unchanged."""
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns


def was_read(path: Path) -> bool:
    return _identity(path.stat()) in _inputs


@contextmanager
def reading_only(*files: Path) -> Iterator[None]:
    """For input from a browser, which must not reach any other file by naming it."""
    token = _allowed.set(frozenset(files))
    try:
        yield
    finally:
        _allowed.reset(token)


def read_bytes(path: Path) -> bytes:
    if (allowed := _allowed.get()) is not None and path not in allowed:
        raise InputError(
            "is not among the files that were opened; select the case and its tables together, "
            "and let the case name no folder"
        )
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
        _inputs.add(_identity(path.stat()))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}; check the path") from error
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"is larger than the limit of {MAX_FILE_BYTES >> 20} MB; split it")
    return data


def decode(data: bytes, encoding: str | None = None) -> str:
    """Without a mark or a stated encoding: UTF-8, or else Windows-1252.

    Keys and numbers are ASCII, so a wrong guess at the code page can only misspell a name.
    """
    encoding = next((name for mark, name in MARKS if data.startswith(mark)), encoding)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 5:
        encoding = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError as error:
        raise InputError(f"encoding = {encoding!r} is unknown; try cp1250 or cp1251") from error
    except UnicodeError as error:
        if encoding:
            raise InputError(f"is not {encoding} text; save it as UTF-8") from error
        text = data.decode("cp1252", errors="replace")
        if garbled := NOT_WESTERN.search(text):
            warn(diagnostic("guessed-encoding", sample=garbled[0][:20]))
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    # In pieces, since the time to sort a run of accents grows with its square.
    pieces = re.findall(r"[^\n]{1,1000}\n*|\n+", re.sub(r"\r+\n?", "\n", text))
    return "".join(unicodedata.normalize("NFC", piece) for piece in pieces)


def parse_number(value: object, decimal: str | None = None) -> float:
    """`decimal` is the decimal mark, where the file has shown which one it uses."""
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        if not isinstance(value, str):
            raise InputError("is not a number")
        if len(value := value.strip()) > LONGEST_NUMBER:
            raise InputError(f"is not a number: it is {len(value):,} characters long")
        text = _without_grouping(unicodedata.normalize("NFKC", value).strip(), decimal)
        if not PLAIN.fullmatch(text):
            raise InputError(
                "is not a number; write the number alone, since the key names the unit"
            )
        value = text
    try:
        number = float(value)
    except OverflowError:
        number = float("inf")
    if not isfinite(number):
        raise InputError("is not a finite number")
    return number


def could_be_thousands(text: str, mark: str) -> bool:
    return bool(re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}[{mark}]\d{{3}}", text.strip()))


def _without_grouping(text: str, decimal: str | None) -> str:
    text = text.replace("\u2212", "-")
    for group, point in ((" '\u2019", "[.,]"), (",", r"\."), (".", ",")):
        whole = rf"[+-]?[1-9]\d{{0,2}}([{group}]\d{{3}})"
        least = "+" if len(group) > 1 else "{2,}"
        if re.fullmatch(rf"{whole}+{point}\d+|{whole}{least}", text):
            return re.sub(f"[{group}]", "", text).replace(",", ".")
    for mark, in_doubt in ((",", decimal != ","), (".", decimal == ",")):
        if in_doubt and could_be_thousands(text, mark):
            raise InputError(
                f"is ambiguous: '{mark}' may mark decimals or thousands; write "
                f"{text.replace(mark, '')} or {text}0"
            )
    return text.replace(",", ".")
