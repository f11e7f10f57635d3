"""Terms: numpy arrays whose arithmetic leaves a record.

A term holds one value per row. Rows are laid out as (..., combination, station), and terms broadcast as
arrays do. The record keeps only named values, so the intermediate arrays are freed.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from compliance.arrays import Array, Mask
from compliance.formula.steps import OPERATIONS, Expression, Provenance, Step

Row: TypeAlias = tuple[int, ...]
ROUNDING = 1e-9
"""A value exactly at its limit may come out this much beyond it in floating point."""


@dataclass(slots=True, eq=False)
class Number:
    value: Array
    provenance: Provenance | None = None


@dataclass(slots=True, eq=False)
class Operation:
    name: str
    operands: tuple["Node", ...]


@dataclass(slots=True, eq=False)
class Choice:
    """Each row takes one of the options. With a `test`, option 1 is where it holds."""

    index: NDArray[Any]
    options: tuple["Node", ...]
    test: Operation | None = None


@dataclass(slots=True, eq=False)
class Symbol:
    name: str
    value: Array
    unit: str
    label: str
    case: str = ""
    definition: "Node | None" = None
    provenance: Provenance | None = None
    rests_on: tuple["Node", ...] = ()
    worked: tuple[Step, Sequence[Expression]] | None = None
    """Of a symbol that is the same in every row, once known: its step, and what is listed ahead of it."""


Node: TypeAlias = Number | Operation | Choice | Symbol
Operand: TypeAlias = "Term | float"


@dataclass(frozen=True)
class Condition:
    mask: Mask
    node: Operation

    def __bool__(self) -> bool:
        raise TypeError("a condition holds row by row: use where(), or its mask")

    # Joined with others, or handed to numpy, it is its mask.
    __array_ufunc__ = None

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Mask:
        return self.mask

    def __and__(self, other: "Condition | Mask | bool") -> Mask:
        return np.asarray(self.mask & np.asarray(other))

    def __or__(self, other: "Condition | Mask | bool") -> Mask:
        return np.asarray(self.mask | np.asarray(other))

    def __invert__(self) -> Mask:
        return np.asarray(~self.mask)

    __rand__, __ror__ = __and__, __or__


class Uneven(ValueError):
    """One number was asked of a term that has several."""

    def __init__(self, values: Array) -> None:
        super().__init__("the term differs from row to row, so it is no single number")
        self.values = values


class Term:
    __slots__ = ("node", "value")
    # A bare array has no name to print, so numpy must not absorb a term.
    __array_ufunc__ = None

    def __init__(self, value: Array, node: Node) -> None:
        self.value = value
        self.node = node

    def __float__(self) -> float:
        if self.value.size > 1 and (self.value != self.value.flat[0]).any():
            raise Uneven(self.value)
        return float(self.value.flat[0])

    def __add__(self, other: Operand) -> "Term":
        return _apply("+", self, other)

    def __radd__(self, other: float) -> "Term":
        return _apply("+", other, self)

    def __sub__(self, other: Operand) -> "Term":
        return _apply("-", self, other)

    def __rsub__(self, other: float) -> "Term":
        return _apply("-", other, self)

    def __mul__(self, other: Operand) -> "Term":
        return _apply("*", self, other)

    def __rmul__(self, other: float) -> "Term":
        return _apply("*", other, self)

    def __truediv__(self, other: Operand) -> "Term":
        return _apply("/", self, other)

    def __rtruediv__(self, other: float) -> "Term":
        return _apply("/", other, self)

    def __pow__(self, other: Operand) -> "Term":
        return _apply("^", self, other)

    def __neg__(self) -> "Term":
        return _apply("neg", self)

    def __abs__(self) -> "Term":
        return _apply("abs", self)

    def __lt__(self, other: Operand) -> Condition:
        return _compare("<", self, other)

    def __le__(self, other: Operand) -> Condition:
        return _compare("<=", self, other)

    def __gt__(self, other: Operand) -> Condition:
        return _compare(">", self, other)

    def __ge__(self, other: Operand) -> Condition:
        return _compare(">=", self, other)


def number(value: ArrayLike, provenance: Provenance | None = None) -> Term:
    """A term without a name, printed as its digits."""
    array = np.asarray(value, dtype=float)
    return Term(array, Number(array, provenance))


ZERO, ONE = number(0), number(1)
PI = Term(np.asarray(np.pi), Symbol("pi", np.asarray(np.pi), "", ""))


def given(
    name: str,
    value: ArrayLike,
    unit: str = "",
    label: str = "",
    *,
    case: str = "",
    provenance: Provenance | None = None,
    rests_on: Iterable[Term] = (),
) -> Term:
    """Name an input, or the outcome of a solver that used the terms it `rests_on`.

    `value` is in N and mm, and `unit` is the one to print. `sigma_c_max` prints as σ with "c,max" below.
    """
    array = np.asarray(value, dtype=float)
    basis = tuple([term.node for term in rests_on]) if rests_on else ()
    return Term(array, Symbol(name, array, unit, label, case, None, provenance, basis))


def let(name: str, expression: Operand, unit: str = "", label: str = "", *, case: str = "") -> Term:
    """Name an expression. It becomes one printed line: symbol, formula, numbers, result."""
    term = _term(expression)
    return Term(term.value, Symbol(name, term.value, unit, label, case, term.node))


def magnitude(term: Term) -> Term:
    """The size of a named term, printed between bars without a line of its own."""
    if term is ZERO:
        return ZERO
    if not isinstance(term.node, Symbol):
        raise TypeError("name the expression with let() first")
    return given(f"|{term.node.name}|", np.abs(term.value), term.node.unit, rests_on=[term])


def sqrt(x: Operand) -> Term:
    return _apply("sqrt", x)


def exp(x: Operand) -> Term:
    return _apply("exp", x)


def ln(x: Operand) -> Term:
    return _apply("ln", x)


def largest(*terms: Operand) -> Term:
    return reduce(lambda a, b: _apply("max", a, b), map(_term, terms))


def smallest(*terms: Operand) -> Term:
    return reduce(lambda a, b: _apply("min", a, b), map(_term, terms))


def total(terms: Iterable[Term]) -> Term:
    first, *rest = list(terms) or [ZERO]
    if len(rest) > 32:
        # In halves, since a chain of hundreds would be too deep to print.
        return total([first, *rest[: len(rest) // 2]]) + total(rest[len(rest) // 2 :])
    return sum(rest, first)


def where(condition: Condition | Mask, then: Operand, otherwise: Operand) -> Term:
    """Only the branch taken is printed, with its condition unless that is a bare mask."""
    a, b = _term(then), _term(otherwise)
    mask, test = (condition.mask, condition.node) if isinstance(condition, Condition) else (condition, None)
    return Term(np.where(mask, a.value, b.value), Choice(np.asarray(mask), (b.node, a.node), test))


def select(condition: Condition | Mask, then: Operand, otherwise: Operand) -> Term:
    """As `where`, for a condition that is not worth printing."""
    return where(np.asarray(condition), then, otherwise)


def choose(index: NDArray[Any], options: Sequence[Operand]) -> Term:
    terms = [_term(option) for option in options]
    value = np.full(np.shape(index), np.nan)
    for i, term in enumerate(terms):
        value = np.where(index == i, term.value, value)
    return Term(value, Choice(index, tuple(term.node for term in terms)))


def values_of(values: Term | Array) -> Array:
    return values.value if isinstance(values, Term) else values


def at_row(values: ArrayLike, row: Row) -> Any:
    """The element that broadcasting would put at `row`."""
    array = np.asarray(values)
    return array.item() if array.size == 1 else array.item(place_of(row, array.shape))


@lru_cache(maxsize=4096)
def place_of(row: Row, shape: tuple[int, ...]) -> Row:
    """What a term merely rests on may have another leading axis than the row. Beyond its reach, it gives the first."""
    padded = ((0,) * len(shape) + row)[len(row) :]
    return tuple([i if i < size else 0 for i, size in zip(padded, shape, strict=True)])


def _term(operand: Operand) -> Term:
    if isinstance(operand, Term):
        return operand
    if isinstance(operand, np.ndarray):
        raise TypeError("name an array with given() before computing with it")
    return number(operand)


def _apply(name: str, left: Operand, right: "Operand | None" = None) -> Term:
    # A branch not taken may divide by zero. The engine lets it, and tests what reaches a verdict for NaN.
    a = left if type(left) is Term else _term(left)
    if right is None:
        return Term(np.asarray(OPERATIONS[name](a.value)), Operation(name, (a.node,)))
    b = right if type(right) is Term else _term(right)
    return Term(np.asarray(OPERATIONS[name](a.value, b.value)), Operation(name, (a.node, b.node)))


def _compare(name: str, left: Term, right: Operand) -> Condition:
    other = _term(right)
    # Values that are equal but for rounding count as equal, so that no branch hangs on the last digit.
    leeway = ROUNDING if name in ("<=", ">") else -ROUNDING
    mask = np.asarray(OPERATIONS[name](left.value, other.value * (1 + leeway * np.sign(other.value))))
    return Condition(mask, Operation(name, (left.node, other.node)))
