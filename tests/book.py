"""Members designed as a textbook does it, by hand formulas that share nothing with the program. In N and mm."""

import math
import random
from dataclasses import dataclass

from support import bars, mat, rectangle, row, stirrups, tee, uniform

SPARE = 1.05


@dataclass(frozen=True)
class Book:
    concrete: str
    steel: str
    f_c: float
    f_y: float
    gamma_g: float
    gamma_p: float
    least: float
    """Tension steel, over the whole section."""
    tau: float
    """The shear stress that needs no steel."""
    cot_theta: float
    widest_stirrups: float
    """Over the effective depth."""

    def load(self, g, p):
        return self.gamma_g * g + self.gamma_p * p

    def tension_steel(self, M, b, d):
        """With a rectangular block of stress."""
        z = d * min((1 + math.sqrt(1 - 2 * M / (b * d**2 * self.f_c))) / 2, 0.95)
        return SPARE * M / (z * self.f_y)


BOOKS = {
    "ec2": Book("C30/37", "B500B", 20, 500 / 1.15, 1.35, 1.5, 0.0016, 0, 2.0, 0.75),
    "bab87": Book("MB30", "RA 400/500", 20.5, 400, 1.6, 1.8, 0.0021, 1.1, 1.0, 0.5),
}


def _area(diameter):
    return math.pi * diameter**2 / 4


def _row(A_s, b):
    """The thinnest bars that fit in one row, no more than 15 cm apart."""
    for diameter in (12, 14, 16, 20, 25, 28):
        count = max(math.ceil(A_s / _area(diameter)), math.ceil((b - 100) / 150) + 1)
        if (b - 100) / (count - 1) >= diameter + 32:
            return count, diameter
    raise ValueError("the beam is too narrow")


def _rounded(value, step, up=True):
    return step * (math.ceil if up else math.floor)(value / step)


def _statics(system, L, q, q_p):
    """The sagging and hogging moments and the shear, with q_p of the load q on the worse spans."""
    if system == "simple":
        return q * L**2 / 8, 0, q * L / 2
    if system == "overhang":
        return q * L**2 / 8, q * (L / 5) ** 2 / 2, q * L * (1 / 2 + 1 / 50)
    return (0.0703 * (q - q_p) + 0.096 * q_p) * L**2, q * L**2 / 8, 5 * q * L / 8


def _spans(system, L):
    lengths = {"simple": [L], "two spans": [L, L], "overhang": [L, L / 5]}[system]
    return {
        "spans": [f"{length} mm" for length in lengths],
        "ends": ["pinned", "free" if system == "overhang" else "pinned"],
    }


def beam(book, pick):
    L, system = pick.randrange(4000, 8001, 500), pick.choice(["simple", "two spans", "overhang"])
    h, b, flanged = _rounded(L / 11, 50), pick.choice([300, 350, 400]), pick.random() < 0.4
    g, p, d = pick.randrange(8, 22), pick.randrange(4, 14), h - 50
    weight = 25e-6 * (b * h + flanged * (1500 - b) * 150)
    sagging, hogging, V = _statics(system, L, book.load(g + weight, p), book.gamma_p * p)
    below = _row(max(book.tension_steel(sagging, b, d), book.least * b * h), b)
    # A flange in tension needs its least steel too.
    above = _row(max(book.tension_steel(hogging, b, d), book.least * b * h * (2.5 if flanged and hogging else 1)), b)
    needed = max(SPARE * V / (0.9 * d * book.f_y * book.cot_theta), 0.002 * b if book.tau else 0.001 * b)
    spacing = _rounded(min(2 * _area(8) / needed, book.widest_stirrups * d, 250), 25, up=False)
    legs = 4 if b - 70 > 0.75 * d else 2
    return (
        _spans(system, L)
        | {
            "kind": "beam",
            "section": tee(1500, 150, b, h) if flanged else rectangle(b, h),
            "bars": [bars(*below, book.steel, from_bottom=50), bars(*above, book.steel, from_top=50)],
            "stirrups": stirrups(8, spacing, book.steel, legs),
            "loads": [uniform("g", g), uniform("p", p)],
        }
        | ({"cross_bars": mat(8, 150, book.steel)} if flanged else {})
    )


def slab(book, pick):
    L, system = pick.randrange(3000, 6001, 250), pick.choice(["simple", "two spans", "overhang"])
    h = _rounded(L / (26 if system == "two spans" else 22) + 30, 10)
    g, p, d = pick.uniform(1, 2.5), pick.choice([2, 3, 4]), h - 30
    sagging, hogging, _ = _statics(system, L, book.load(g + 25e-3 * h, p), book.gamma_p * p)

    def mesh(A_s, **place):
        A_s = max(A_s, book.least * 1000 * h)
        diameter = next(size for size in (8, 10, 12, 14, 16) if _area(size) * 10 >= A_s)
        return mat(diameter, _rounded(min(1000 * _area(diameter) / A_s, 200), 25, up=False), book.steel, **place)

    main = [book.tension_steel(M, 1000, d) for M in (sagging, hogging)]
    return _spans(system, L) | {
        "kind": "slab",
        "section": rectangle(1000, h),
        "bars": [mesh(main[0], from_bottom=30), *([mesh(main[1], from_top=30)] if hogging else [])],
        "cross_bars": mesh(max(main) / 3),
        "loads": [uniform("g", g), uniform("p", p)],
    }


def column(book, pick):
    """Stocky, sized so that the concrete alone nearly carries it, with steel for the moment on top."""
    g = pick.randrange(300, 1800, 50)
    p, e = g * pick.uniform(0.2, 0.5), pick.randrange(0, 60)
    # A brittle failure takes BAB87's highest factors.
    N = 1e3 * book.load(g, p) * (1.2 if book.tau else 1)
    b = max(_rounded(math.sqrt(N / (0.75 * book.f_c)), 50), 300)
    each_face = max(N * max(e + 10, 20) / ((b - 100) * book.f_y), 0.003 * b**2)
    count = 3 if b > 350 else 2
    diameter = next(size for size in (14, 16, 20, 25, 28, 32) if count * _area(size) >= each_face)
    cage = [bars(count, diameter, book.steel, **{side: 55}) for side in ("from_bottom", "from_top")]
    cage += [bars(2, diameter, book.steel, from_bottom=b / 2)] * (count == 3)
    return {
        "kind": "column",
        "section": rectangle(b, b),
        "bars": cage,
        "stirrups": stirrups(8, _rounded(min(12 * diameter, 250), 25, up=False), book.steel, count),
        "buckling": {"length": "2.1 m", "braced": True, "ends": ["head", "foot"]},
        "forces": [
            row(case, at, N=-size, M=share * size * e / 1e3, V=1.5 * size * e / 3e3)
            for case, size in (("g", g), ("p", p))
            for at, share in (("head", 1), ("foot", -0.5))
        ],
    }


def members(code, count):
    book, kinds = BOOKS[code], (beam, beam, slab, column)
    return [
        {"id": str(seed), "concrete": book.concrete, "exposure": "XC1", "response": False}
        | kinds[seed % 4](book, random.Random(seed))
        for seed in range(count)
    ]
