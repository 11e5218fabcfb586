"""Going on with a sweep file of format 1, under the rules that it was begun with."""

from typing import Any

from optsel.catalogue.editions.files import BUILTIN, FIRST
from optsel.study.schema import Study, origin_of, variant

NOTICE = (
    f"This sweep was begun in format 1, so it goes on as it was begun: on catalogue {FIRST}, "
    "and with no rules of practice. To sweep anew, use another file, or --force without --resume."
)


def as_released(study: Study) -> Study:
    """Return a study that means today what this one meant in format 1."""
    values: dict[str, Any] = {"practice": "none"}
    if any(entry.path == BUILTIN for entry in study.catalogue):
        written = origin_of(study).data.get("catalogue") or BUILTIN
        listed = written if isinstance(written, list) else [written]
        entries = zip(study.catalogue, listed, strict=True)
        values["catalogue"] = [FIRST if entry.path == BUILTIN else own for entry, own in entries]
    return variant(study, values)
