"""Effective width of flanges: 5.3.2.1."""

from compliance.formula import Term, smallest
from compliance.plugin import Tables


def overhang(tables: Tables, b_i: Term, thickness: Term, l_0: Term, one_sided: bool) -> Term:
    """5.3.2.1(3): the effective overhang."""
    c = tables.constants("flange.width")
    return smallest(c.of_overhang * b_i + c.of_length * l_0, c.greatest * l_0, b_i)
