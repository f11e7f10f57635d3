"""Effective width of flanges."""

from compliance.formula import Term, smallest
from compliance.plugin import Tables


def overhang(tables: Tables, available: Term, d_p: Term, l_0: Term, one_sided: bool) -> Term:
    c = tables.constants("flange.one_side" if one_sided else "flange.both_sides")
    return smallest(c.thicknesses * d_p, l_0 / c.of_length, available)
