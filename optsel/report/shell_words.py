"""Options that paste into any shell."""

import json
import os
import re
import shlex
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from optsel.inputs.errors import InputError
from optsel.study import overrides


def set_options(values: Mapping[str, Any]) -> str:
    """Return `--set` options that sh, cmd.exe and PowerShell all read alike.

    >>> print(set_options({"require.life": 900, "positions.a.exclude": ["6208", "NU 208"]}))
    --set require.life=900 --set "positions.a.exclude=['6208', NU 208]"
    """
    return " ".join(f"--set {_quoted(f'{key}={_yaml(value)}')}" for key, value in values.items())


def _yaml(value: Any) -> str:
    """Return a value as YAML with no double quotes, which the shells treat differently."""
    if isinstance(value, list):
        return f"[{', '.join(map(_yaml, value))}]"
    if not isinstance(value, str):
        return json.dumps(value)
    with suppress(InputError):
        if overrides.value_of(f"[{value}]") == [value]:
            return value
    return "'" + value.replace("'", "''") + "'"


def _quoted(text: str) -> str:
    """Only double quotes work in cmd.exe. Where shells would differ, this system's decides."""
    if re.fullmatch(r"[\w.=+/-]+", text):
        return text
    if not re.search(r'["$`%!\\]', text):
        return f'"{text}"'
    return subprocess.list2cmdline([f"{text} "]) if os.name == "nt" else shlex.quote(text)
