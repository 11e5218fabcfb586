"""A table file before it is read."""

import json
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Source:
    """A table file, and what the user has said about its layout."""

    name: str
    data: bytes = field(repr=False)
    columns: tuple[tuple[str, str | int], ...] = ()
    sheet: str | None = None
    decimal: str | None = None
    key: str = ""  # of the study that names the file; none on the command line

    def decimal_advice(self) -> str:
        """Say how to state the decimal mark, in the place where the file was named."""
        if not self.key:
            return 'State the decimal mark, with --decimal "," or --decimal ".".'
        entry = f'{{path: {json.dumps(self.name, ensure_ascii=False)}, decimal: ","}}'
        return f'State the decimal mark, "," or ".", in the study: `{self.key}: {entry}`.'
