"""Arithmetic on `$name`. Simpleeval works it out, in floats, with the functions listed here."""

import ast
import math
import operator
import re
import threading
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from optsel.inputs.errors import nearest
from optsel.inputs.numbers import tidy
from optsel.inputs.units import LARGEST

MOST_CHARACTERS = 200
NAME = re.compile(r"[^\W\d]\w*")
REFERENCE = re.compile(rf"(?<!\w)\$({NAME.pattern})")
_WORD = re.compile(rf"(?<![\w$.])({NAME.pattern})(\s*\()?")
_WITH_UNIT = re.compile(r"(.*?(?:[)\d]|\$\w+))\s+((?:[^\W\d]|[°%]|1/)[^$()]*)")
_SYNTAX = "is no arithmetic. Use numbers, $name, + - * / ^, round brackets and functions."
_UNCLOSED = "has an open bracket. Inside { } or [ ] a comma ends a value, so put it in quotes."
_per_thread = threading.local()


def _cleaned(number: float) -> float:
    """Drop the noise of binary fractions, so that 0.1 * 30 is whole and 1.15 * 10 is a half."""
    return float(f"{number:.13g}")


def _round(number: float, digits: float = 0.0) -> float:
    """Round halves away from zero, as spreadsheets do."""
    if digits % 1:
        raise ValueError
    scale = math.pow(10, digits)
    return math.copysign(math.floor(_cleaned(abs(number) * scale) + 0.5), number) / scale


def _sin(degrees: float) -> float:
    return 0.0 if degrees % 180 == 0 else math.sin(math.radians(degrees))


def _cos(degrees: float) -> float:
    return _sin(degrees + 90)


FUNCTIONS: dict[str, Callable[..., float]] = {
    "round": _round,
    "floor": lambda x: float(math.floor(_cleaned(x))),
    "ceil": lambda x: float(math.ceil(_cleaned(x))),
    "abs": math.fabs,
    "min": min,
    "max": max,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": lambda x: math.log(x),
    "log10": math.log10,
    "sin": _sin,
    "cos": _cos,
    "tan": lambda x: _sin(x) / _cos(x),
    "asin": lambda x: math.degrees(math.asin(x)),
    "acos": lambda x: math.degrees(math.acos(x)),
    "atan": lambda x: math.degrees(math.atan(x)),
    "atan2": lambda y, x: math.degrees(math.atan2(y, x)),
}
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,  # overflows at once, where Python's integers would grow without bound
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_NODES = (ast.BinOp, ast.UnaryOp, ast.Call, ast.Name, ast.Load, ast.Constant, *_OPERATORS)


class Expression(NamedTuple):
    """Parsed arithmetic, the parameters that it names, and any unit that follows it."""

    tree: ast.expr
    names: tuple[str, ...]
    unit: str

    @property
    def is_reference(self) -> bool:
        """Whether it is one `$name` and nothing more."""
        return isinstance(self.tree, ast.Name) and bool(self.names) and not self.unit


def is_expression(value: object) -> bool:
    """Tell whether a value names a parameter. A price such as `500 $` names none."""
    return isinstance(value, str) and "$" in value and REFERENCE.search(value) is not None


@lru_cache(maxsize=4096)
def parse(text: str) -> Expression:
    """Read an expression; ValueError says what is wrong with it."""
    if len(text) > MOST_CHARACTERS:
        raise ValueError(f"is longer than {MOST_CHARACTERS} characters. Make a part a parameter.")
    text = " ".join(tidy(text).split())
    if text.count("(") > text.count(")"):
        raise ValueError(_UNCLOSED)
    split = _WITH_UNIT.fullmatch(text)
    text, unit = split.groups() if split else (text, "")
    _check_words(text)
    names = tuple(dict.fromkeys(REFERENCE.findall(text)))
    tree = _tree(REFERENCE.sub(lambda found: f"_{names.index(found[1])}", text))
    is_sum = isinstance(tree, ast.BinOp) and isinstance(tree.op, ast.Add | ast.Sub)
    if unit and is_sum and tree.col_offset == 0:
        raise ValueError(f"has a unit on one term. A unit is that of the whole: ({text}) {unit}.")
    return Expression(tree, names, unit)


def _check_words(text: str) -> None:
    for word, called in _WORD.findall(text):
        if called and word not in FUNCTIONS:
            raise ValueError(f"has no function {word}. {nearest(word, FUNCTIONS)}")
        if not called and word != "pi":
            fix = f"A parameter is written ${word}, a function takes ( ), and a unit comes last."
            raise ValueError(f'has the bare word "{word}". {fix}')


def _tree(source: str) -> ast.expr:
    if not re.fullmatch(r"[\w .,()+*/^-]*", source, re.ASCII):
        raise ValueError(_SYNTAX)
    try:
        tree = ast.parse(source.replace("^", "**"), mode="eval").body
    except SyntaxError:
        raise ValueError(_SYNTAX) from None
    for node in ast.walk(tree):
        if isinstance(node, ast.Tuple):
            raise ValueError("has a stray comma. In arithmetic, the decimal mark is a point.")
        if not isinstance(node, _NODES):
            raise ValueError(_SYNTAX)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") not in FUNCTIONS:
            raise ValueError("lacks a * before a bracket.")
        if isinstance(node, ast.Constant):
            if not isinstance(node.value, int | float):
                raise ValueError(_SYNTAX)
            node.value = float(node.value)
    return tree


def _evaluator() -> Any:
    if not hasattr(_per_thread, "evaluator"):
        from simpleeval import SimpleEval

        _per_thread.evaluator = SimpleEval(operators=_OPERATORS, functions=FUNCTIONS)
    return _per_thread.evaluator


def evaluate(expression: Expression, arguments: Sequence[float]) -> float:
    """Return the value of an expression, given a number for each of its names.

    >>> evaluate(parse("round(3.7 * $z1)"), [15.0])
    56.0
    """
    evaluator = _evaluator()
    evaluator.names = {f"_{i}": number for i, number in enumerate(arguments)} | {"pi": math.pi}
    try:
        number = float(evaluator.eval("", expression.tree))
    except ZeroDivisionError:
        raise ValueError("divides by zero.") from None
    except TypeError:
        raise ValueError("gives a function too many values, or too few.") from None
    except ValueError:
        raise ValueError("takes a function or a power outside its range.") from None
    except OverflowError:
        number = math.inf
    if not abs(number) < LARGEST:
        raise ValueError("must come to a finite number, below 1e15.")
    return _cleaned(number) + 0.0  # never -0
