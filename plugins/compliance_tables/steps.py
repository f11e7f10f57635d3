"""What the rows of a case are: a mode, a spectrum, the bounds of an envelope, steps, or sets."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from compliance.arrays import Indices, Mask
from compliance.plugin import Labels, TableFile
from compliance.text import Verbatim, listed, matches, say
from compliance_tables.cells import Cells
from compliance_tables.header import Header
from compliance_tables.indices import blank, compact, joined, paired, turns
from compliance_tables.layouts import places_of
from compliance_tables.stations import positions_of, rank_of

MAX, MIN = "Max", "Min"
_BOUNDS = {MAX: r"(?:max|maks)(?:imum|imal\w*)?", MIN: r"min(?:imum|imal\w*)?"}
_SUFFIXED = re.compile(r"(.+?)(?:[ _]+(max|min)| ?\((max|min)\))", re.IGNORECASE)
# A modal history is a load.
_NO_LOADS = {"a mode": r"^(?!.*(hist|spec|fna)).*(modal|eigen|ritz)", "a buckling mode": "buckl"}


@dataclass
class Steps:
    case: Labels
    variant: Labels | None = None
    no_loads: dict[str, str] = field(default_factory=dict)
    spectrum: Mask | None = None
    """By row, whether it holds sizes without a sign."""
    columns: Sequence[int] = ()
    gaps: Sequence[str] = ()

    @property
    def series(self) -> Indices:
        return joined(self.case.index, self.variant.index) if self.variant else self.case.index


def read_steps(file: TableFile, header: Header, cells: Cells, piece: Indices, case: Labels) -> Steps:
    unnamed = [*header.columns.get("other", ()), *header.columns.get("ignored", ())]
    columns = [*header.columns.get("step", ()), *(i for i in unnamed if _holds_bounds(header, cells.names[i].names))]
    steps = Steps(case, _of_columns([cells.names[i] for i in columns]), columns=columns)
    if header.layout.name == "SAF":
        steps.variant = paired(steps.variant or blank(len(piece)), _sets(header, cells, piece, steps.series), ", ")
    if header.layout.name != "plain":
        _join_suffixed(file, steps)
    _tell_kinds(header, cells, steps)
    return steps


def _bound(text: str, tail: str = r"\.?") -> str:
    return next((bound for bound, word in _BOUNDS.items() if re.fullmatch(word + tail, text, re.IGNORECASE)), "")


def _holds_bounds(header: Header, names: Sequence[str]) -> bool:
    found = {_bound(name) for name in names if name[:1] in ("m", "M")} - {""}
    # In a table that was typed by hand, one such word is a remark.
    return len(found) == 2 or (bool(found) and header.layout.name != "plain")


def _of_columns(columns: Sequence[Labels]) -> Labels | None:
    if not columns:
        return None
    step = bound = blank(len(columns[0].index))
    for labels in columns:
        # "Max M3" beside "Min M3" is an envelope. Beside "Max P" it is one of several sets that each act together.
        loose = [_bound(name, r"\b.*") for name in labels.names]
        bounds = loose if max(loose.count(MAX), loose.count(MIN)) == 1 else list(map(_bound, labels.names))
        names = ["" if is_bound else name for name, is_bound in zip(labels.names, bounds, strict=True)]
        step, bound = paired(step, Labels(names, labels.index), " "), paired(bound, Labels(bounds, labels.index), " ")
    step = Labels([f"step {name}" if name[:1].isdigit() else name for name in step.names], step.index)
    return _overlaid(step, Labels([name[:3] for name in bound.names], bound.index))


def _overlaid(under: Labels, over: Labels) -> Labels:
    filled = np.array(list(map(bool, over.names)))[over.index]
    return compact([*under.names, *over.names], np.where(filled, over.index + len(under.names), under.index))


def _sets(header: Header, cells: Cells, piece: Indices, series: Indices) -> Labels:
    """SAF names the sets of a combination by a key, or lists one after another along the member."""
    count, columns = len(piece), places_of(["Load combination"], header.cells)
    if not columns:
        return blank(count)
    labels = cells.names[columns[0]]
    combined = np.array(list(map(bool, labels.names)))[labels.index]
    key = cells.names[header.columns["key"][0]] if "key" in header.columns else blank(count)
    key = compact(["", *key.names], np.where(combined, key.index + 1, 0))
    run, rank = joined(joined(piece, series), key.index), rank_of(header, cells)
    # The index runs on from set to set, or begins anew with each.
    lap = turns(joined(run, np.unique(rank, return_inverse=True)[1]), np.zeros(count))
    order = np.lexsort((rank, lap, run))
    run, step = run[order], np.sign(np.diff(positions_of(cells)[order], prepend=0))
    starts = np.flatnonzero(np.diff(run, prepend=-1))
    step[starts] = 0
    # Some programs walk from the end backward.
    moves, way = np.flatnonzero(step), np.zeros(len(starts))
    moving, first = np.unique(run[moves], return_index=True)
    way[moving] = step[moves[first]]
    returns = ((step * way[run] < 0) & combined[order]).cumsum()
    earlier, number = returns - returns[starts][run], np.empty(count, dtype=np.intp)
    number[order] = np.where((np.bincount(run, earlier) > 0)[run], earlier + 1, 0)
    return paired(key, Labels(["", *(f"set {n + 1}" for n in range(number.max()))], number), ", ")


def _join_suffixed(file: TableFile, steps: Steps) -> None:
    """Some programs write the bounds of the envelope E as the cases "E Max" and "E Min"."""
    case, found = steps.case, dict[str, dict[str, str]]()
    for name in case.names:
        if (match := _SUFFIXED.fullmatch(name)) and (
            file.is_case(name) or not matches(name, file.settings.ignore_cases)
        ):
            found.setdefault(match[1], {})[name] = _bound(match[2] or match[3])
    pairs = {stem: names for stem, names in found.items() if len(set(names.values())) == 2}
    if apart := [stem for stem, names in pairs.items() if any(map(file.is_case, names))]:
        steps.gaps = [
            say(
                "The model takes the Max and Min of these envelopes as cases, but their forces need not act together: "
                "{names}. Put each in [cases] once, under this name.",
                names=listed(map(Verbatim, apart)),
            )
        ]
    if renamed := {name: (stem, pairs[stem][name]) for stem in pairs if stem not in apart for name in pairs[stem]}:
        stems, bounds = zip(*(renamed.get(name, (name, "")) for name in case.names), strict=True)
        steps.case = compact(stems, case.index)
        steps.variant = _overlaid(steps.variant or blank(len(case.index)), Labels(bounds, case.index))


def _tell_kinds(header: Header, cells: Cells, steps: Steps) -> None:
    if "type" not in header.columns and not steps.variant:
        return
    case, nothing = steps.case, blank(len(cells.lines))
    kind = cells.names[header.columns["type"][0]] if "type" in header.columns else nothing
    variant = steps.variant or nothing

    def fit(labels: Labels, pattern: str) -> Mask:
        return np.array([bool(re.search(pattern, name, re.IGNORECASE)) for name in labels.names])[labels.index]

    def in_every_row(rows: Mask) -> Mask:
        """By case. One stray cell must not make a mode of a load."""
        return np.asarray(np.bincount(case.index, ~rows) == 0)

    for what, pattern in _NO_LOADS.items():
        rows = fit(kind, pattern) | (fit(kind, "^$") & fit(variant, r"^mode\b") & (what == "a mode"))
        steps.no_loads |= {case.names[i]: what for i in np.flatnonzero(in_every_row(rows)).tolist()}
    sizes = in_every_row(fit(variant, f"^({MAX})?$")) & ~in_every_row(~fit(kind, "spec"))
    steps.spectrum = sizes[case.index] if sizes.any() else None
