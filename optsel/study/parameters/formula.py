"""An expression in a study's data: its text as written, which also knows what it comes to.

Only the keys that take numbers ask for that, so a name or a path stays the text that it is.
"""

from collections.abc import Mapping
from typing import Any

from optsel.inputs.units import Dimension
from optsel.study.parameters.amounts import Amount, amount_of


class Formula(str):
    """It has an `amount`, or else a `problem`. It never changes once it is made."""

    amount: Amount | None = None
    problem = ""

    @classmethod
    def of(cls, text: str, parameters: Mapping[str, Amount]) -> "Formula":
        """Return a text with what it comes to for these parameters."""
        formula = cls(text)
        try:
            formula.amount = amount_of(str(text), parameters)
        except ValueError as error:
            formula.problem = str(error)
        return formula

    def rests_on(self, dimension: Dimension) -> bool:
        """Tell whether a unit of this dimension went into it."""
        return self.amount is not None and dimension.name in self.amount.kinds

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Formula) and vars(self) != vars(other):
            return False
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


def worked_out(value: Any) -> Any:
    """Return what a formula comes to, and any other value as it is."""
    if not isinstance(value, Formula):
        return value
    if value.amount is None:
        raise ValueError(value.problem)
    return value.amount.value


def outcome(value: Any) -> str:
    """Return a sentence to follow a message on a formula's value, or else nothing."""
    if not isinstance(value, Formula) or value.amount is None:
        return ""
    own = value.amount.value
    return f" It comes to {own if isinstance(own, str) else format(own, '.13g')}."
