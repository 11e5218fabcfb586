"""Reading the files that a study names, and decoding their text."""

import codecs
import os
import re
import stat
from collections.abc import Container
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from optsel.inputs import limits
from optsel.inputs.errors import Fault, InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp932", "gbk", "cp949", "cp950", "cp1252"]
_SHARING_VIOLATIONS = (32, 33)  # Windows error numbers


class InputFile(NamedTuple):
    """A file that an answer was made from. `stamp` tells it again after it has been renamed."""

    path: str
    stamp: str

    @classmethod
    def at(cls, path: str | os.PathLike[str]) -> "InputFile":
        """Return the file that is now at a path."""
        return cls(os.path.abspath(path), _stamp(path))

    def is_at(self, path: Path) -> bool:
        """Tell whether a path leads to this file, under whatever name."""
        if not (stamp := _stamp(path)):
            return False
        with suppress(OSError, ValueError):
            if path.samefile(self.path):
                return True
        return stamp == self.stamp


def _stamp(path: str | os.PathLike[str]) -> str:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return ""
    return f"{status.st_dev}:{status.st_ino}:{status.st_size}:{status.st_mtime_ns}"


def held_open(path: Path, error: BaseException) -> str:
    """Return advice if an error may mean that a spreadsheet program holds the file."""
    violation = getattr(error, "winerror", None) in _SHARING_VIOLATIONS
    if not violation and not (isinstance(error, PermissionError) and os.path.isfile(path)):
        return ""
    lock_names = (f"~${path.name}", f"~${path.name[2:]}", f".~lock.{path.name}#")
    if violation or any(os.path.exists(path.with_name(name)) for name in lock_names):
        return "It is open in Excel or another program. Close it there, and try again."
    return "If it is open in Excel or another program, close it there; or check its permissions."


def read_bytes(path: Path, most_bytes: int, name: str) -> bytes:
    """Read a file or a pipe; `name` is how the user wrote its path."""
    try:
        status = path.stat()
        size = status.st_size if stat.S_ISREG(status.st_mode) else 0
        limits.enforce(size, most_bytes, "bytes", "Split or trim the file.", name)
        with path.open("rb") as stream:
            data = stream.read((size or most_bytes) + 1)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        advice = held_open(path, error) or "Check the path."
        raise InputError(Fault(f"cannot be read ({reason}). {advice}", file=name)) from None
    limits.enforce(len(data), most_bytes, "bytes", "Split or trim the file.", name)
    return data


@dataclass
class Folder:
    """The files beside a study. Each is read once, and then travels with the study."""

    path: Path = field(default_factory=Path.cwd)
    contents: dict[str, bytes] = field(default_factory=dict, repr=False)
    opened: list[InputFile] = field(default_factory=list, repr=False)  # the study's file too

    def path_of(self, name: str) -> Path:
        """Return where a file lies. Windows separators are understood everywhere."""
        return self.path / os.path.expanduser(name.replace("\\", "/"))

    def read(self, name: str) -> bytes:
        """Return a file's content."""
        if name not in self.contents:
            self.contents[name] = read_bytes(self.path_of(name), limits.TABLE_BYTES, name)
            self.opened.append(InputFile.at(self.path_of(name)))
        return self.contents[name]

    def without(self, names: Container[str]) -> "Folder":
        """Return a folder of its own, in which some files are yet to be read."""
        kept = {name: data for name, data in self.contents.items() if name not in names}
        return Folder(self.path, kept, list(self.opened))


def decode(data: bytes, name: str) -> tuple[str, str | None]:
    """Return a file's text with plain line ends, and the code page if one had to be assumed."""
    encoding = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    assumed = None
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        assumed = encoding or _code_page(data)
        text = data.decode(assumed, errors="replace")
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError(Fault("is not a text file. Save it as UTF-8.", file=name))
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), assumed


def _code_page(data: bytes) -> str:
    """Western text has accents only here and there; other scripts are worth detecting."""
    damaged = data.decode("utf-8", errors="replace")
    if 3 * damaged.count("\ufffd") <= len(damaged) - len(damaged.encode("ascii", "ignore")):
        return "utf-8"  # with a stray byte or two
    if not re.search(rb"[\x80-\xff]{4}", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else "cp1252"
