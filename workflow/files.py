"""Writing files so that none is ever seen half written, and text so that it stays text."""

import csv
import hashlib
import json
import os
import re
import shutil
import stat
import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count
from math import isnan
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError

PACKAGE = Path(__file__).resolve().parents[1]
PARTIAL = re.compile(r"\.partial-[0-9a-f]{32}")


def check_not_protected(path: Path) -> None:
    """Renaming over a file ignores its protection, and so does root."""
    if path.is_file() and not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise InputError(f"{path} is write-protected; choose another name, or lift the protection")


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turns the system's refusal into an error that names the file."""
    try:
        yield
    except OSError as error:
        may_be_open = isinstance(error, PermissionError) and path.is_file()
        hint = "; if another program has it open, close it there and try again" * may_be_open
        raise InputError(f"{path} cannot be written: {error.strerror or error}{hint}") from error


def check_not_locked(path: Path) -> None:
    """Windows does not move a file that Excel has open, not even onto itself."""
    if path.is_file():
        with writing(path):
            path.replace(path)


def set_aside(path: Path, label: str) -> Path:
    """Gives the file the first free name of the form NAME-LABEL-1.SUFFIX."""
    names = (path.with_name(f"{path.stem}-{label}-{n}{path.suffix}") for n in count(1))
    return path.rename(next(name for name in names if not os.path.lexists(name)))


@contextmanager
def atomic(path: Path, named_by_content: bool = False) -> Iterator[Path]:
    """A temporary path that replaces `path` when the block ends without an error.

    A file that is `named_by_content` may stay, if another job has written it and holds it open.
    """
    if path.exists() and not path.is_file() and not path.is_dir():
        yield path  # a pipe or device, which must be written to and not replaced
        return
    check_not_protected(path)
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".partial-{uuid.uuid4().hex}{path.suffix}")
    with writing(path):
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield partial
            if target.is_file():
                shutil.copymode(target, partial)
            partial.replace(target)
        except PermissionError:
            if not (named_by_content and target.is_file()):
                raise
        finally:
            partial.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with atomic(path) as partial:
        partial.write_bytes(text.encode())  # the same line ends on every system


def json_text(data: Any) -> str:
    return json.dumps(data, indent=1, allow_nan=False) + "\n"


def read_json(path: Path) -> Any:
    return json.loads(path.read_bytes())


def digest(data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:20]


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def cell(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if isinstance(value, float):
        return "" if isnan(value) else f"{value:.9g}"
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value


def write_csv(path: Path, columns: Sequence[str], rows: Iterable[Mapping[str, object]]) -> None:
    with atomic(path) as partial:
        write_rows(partial, columns, rows)


def write_rows(path: Path, columns: Sequence[str], rows: Iterable[Mapping[str, object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        plain = csv.writer(file, lineterminator="\n")
        # Spreadsheets that split on semicolons would otherwise start a new cell inside a name.
        quoted = csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL)
        plain.writerow(columns)
        for row in rows:
            cells = [cell(row.get(column, "")) for column in columns]
            (quoted if ";" in str(row.get("case", "")) else plain).writerow(cells)
