"""Opening a model file, which is XML, JSON or a zip of either, whatever its name."""

import io
import re
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path

from optsel.exchange.rexs import entries, json_form, xml_form
from optsel.exchange.rexs.model import Model
from optsel.inputs import files, limits
from optsel.inputs.errors import InputError

_ENDINGS = (".rexs", ".rexsj", ".rexs.xml", ".rexs.json")
_DECLARED = re.compile(rb"<\?xml[^>]{0,80}encoding=.([\w-]{1,20})")
_TOO_LARGE = "Export it without results or meshes."


def read_model(path: Path) -> Model:
    """Return the model in a file. No other file is opened."""
    data = files.read_bytes(path, limits.TABLE_BYTES, "")
    if data.startswith(b"PK"):
        data = _unpacked(data)
    text = _text(data).lstrip("\ufeff")
    if text.lstrip().startswith("<"):
        return xml_form.parse(text)
    if text.lstrip().startswith("{"):
        return json_form.parse(text)
    raise InputError(entries.NO_MODEL)


def _text(data: bytes) -> str:
    """A declared encoding counts only if the text is no UTF-8, as editors leave it unchanged."""
    text, code_page = files.decode(data, "")
    if code_page and (declared := _DECLARED.match(data)):
        with suppress(LookupError, ValueError):
            return data.decode(declared[1].decode())
    return text


def _unpacked(data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            member = _model_in(archive)
            limits.enforce(member.file_size, limits.TABLE_BYTES, "bytes unpacked", _TOO_LARGE)
            with archive.open(member) as stream:
                return stream.read(member.file_size + 1)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(f"cannot be unpacked ({error}). Export it again.") from None


def _model_in(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    members = [one for one in archive.infolist() if not one.filename.startswith("__MACOSX/")]
    models = [one for one in members if one.filename.lower().endswith(_ENDINGS)]
    if len(models) != 1:
        raise InputError(f"holds {len(models)} REXS models. Unpack it, and name the one to import.")
    return models[0]
