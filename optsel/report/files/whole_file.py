"""Writing a file whole or not at all."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from optsel.inputs.errors import Fault, InputError
from optsel.inputs.files import held_open


def cannot_write(
    path: Path, error: OSError, advice: str = "Check the folder, and the free space."
) -> InputError:
    """Return the error for a file that could not be written."""
    advice = held_open(path, error) or advice
    return InputError(
        Fault(f"cannot be written ({error.strerror or error}). {advice}", file=str(path))
    )


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Yield a draft beside `path`, which replaces it only if the block ends well."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{uuid.uuid4().hex[:12]}.draft{path.suffix}")
    try:
        if target.exists() and not target.is_file():
            raise OSError("it is no plain file")
        yield draft
        with draft.open("rb+") as stream:
            os.fsync(stream.fileno())
        draft.replace(target)
    except OSError as error:
        raise cannot_write(path, error) from None
    finally:
        if os.path.exists(draft):
            draft.unlink()


def write_text(path: Path, text: str) -> None:
    """Write text as UTF-8."""
    with whole_file(path) as draft:
        draft.write_text(text, encoding="utf-8")
