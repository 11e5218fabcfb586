"""Text whose columns are set apart by spaces, as simulation programs and loggers write it."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

# Two spaces part the cells, or else any space that does not precede a unit or a time of day.
WIDE = re.compile(r'"[^"]*"|\S+(?: (?!-\d)\S+)*')
NARROW = re.compile(
    r'"[^"]*"|[\[(][^\])]*[\])]|\S+[-/.]\d+[-/.]\d+ \d+:\d\S*|\S+(?: [\[(][^\])]*[\])])?'
)
RAGGED = (
    "its cells do not line up with the columns. Part them by two spaces or more, with a dash "
    "for no value, or save the table as CSV."
)
_NUMBER = re.compile(r"(?<!\S)[-+]?[.,]?\d")


def _first_data(text: str) -> list[str]:
    lines = [line for line in text[:100_000].split("\n")[:200] if _NUMBER.search(line)]
    return lines[(len(lines) - 1) // 2 :]


def is_likely(text: str) -> bool:
    """Tell whether most lines of numbers hold spaces and no other separator."""
    lines = _first_data(text)
    spaced = [x for x in lines if " " in x.strip() and not re.search(r"[;\t|]|,\D|\D,", x.strip())]
    return 2 * len(spaced) > len(lines)


def split(text: str, cell: re.Pattern[str]) -> Iterator[tuple[int, list[str]]]:
    """Yield each line's cells. A title stays whole, and a short row is set by its positions."""
    counts = Counter(len(cell.findall(line)) for line in _first_data(text))
    width = max(counts, key=lambda count: (counts[count], count))
    above = ""
    for number, raw in enumerate(io.StringIO(text), 1):
        line = raw.rstrip() if above else re.sub(r"^[#%](?= *\w)", " ", raw.rstrip())
        cells = cell.findall(line)
        if len(cells) == width:
            above = line
        elif cells and above and (placed := _placed(line, above, cell)):
            cells = placed
        elif not above or not _NUMBER.search(line):
            cells = [line.strip()]
        yield number, [one.strip('"') for one in cells]


def is_loose(heading: list[str]) -> bool:
    """Tell whether a line of a heading holds units that could not be set under their columns."""
    return not any(heading[1:]) and bool(re.search(r"[\[(]|\b(kN|lbf|rpm|Nm)\b", heading[0]))


def _placed(line: str, above: str, cell: re.Pattern[str]) -> list[str]:
    """Return a row with its gaps, if each cell starts or ends where one above it does."""
    spans = [found.span() for found in cell.finditer(above)]
    cells = [""] * len(spans)
    for found in islice(cell.finditer(line), len(spans) + 1):
        under = [i for i, (a, b) in enumerate(spans) if a < found.end() and found.start() < b]
        if len(under) != 1 or cells[under[0]] or not set(found.span()) & set(spans[under[0]]):
            return []
        cells[under[0]] = found[0]
    return cells if "  " in line else []
