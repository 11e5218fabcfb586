"""The public function for REXS models."""

import os
import warnings

from optsel.exchange.importing import import_rexs
from optsel.study.schema import Study


def from_rexs(path: str | os.PathLike[str], keep_bearings: bool = False) -> Study:
    """Return a REXS model as a study. A warning lists what is to state, left out and assumed.

    `keep_bearings` fixes the model's own bearings, where they can be rated. No file is written.
    """
    imported = import_rexs(path, keep_bearings)
    sections = imported.notes.sections().items()
    lines = [f"{heading}: {sentence}" for heading, own in sections for sentence in own]
    warnings.warn("\n".join([f"{os.fspath(path)} was imported.", *lines]), stacklevel=2)
    return imported.study
