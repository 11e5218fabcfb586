"""What an import could not take from the model."""

from dataclasses import dataclass, field


@dataclass
class Notes:
    """Sentences for the user, by what they ask of them."""

    to_state: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)

    def sections(self) -> dict[str, list[str]]:
        """Return the sentences under their headings, each once."""
        named = {
            "Still to state": self.to_state,
            "Left out": self.left_out,
            "Assumed": self.assumed,
        }
        return {heading: list(dict.fromkeys(own)) for heading, own in named.items() if own}


def tidy(value: float, decimals: int = 4) -> float:
    """Return a number as a person would write it.

    >>> tidy(16.799999999999997), tidy(-0.0), tidy(80.0), tidy(0.00123456789)
    (16.8, 0, 80, 0.0012)
    """
    short = round(float(value), decimals)
    return int(short) if short.is_integer() else short
