"""The cases of a member that have several sets of forces."""

from dataclasses import replace

import numpy as np

from compliance.importing.sheets import Findings
from compliance.model.force_table import MAX, MIN, ForceTable
from compliance.text import Verbatim, say


def with_variants(table: ForceTable, findings: Findings) -> ForceTable:
    """Each envelope as exactly two bounds that enclose all its rows, so that a missing bound loses no row."""
    sets: dict[str, list[int]] = {}
    for i, case in enumerate(table.cases):
        sets.setdefault(case, []).append(i)
    kept, gaps = [], list(table.gaps)
    for case, rows in sets.items():
        kinds, values, stated = [table.variants[i] for i in rows], table.values[rows], table.stated[rows]
        if MAX not in kinds and MIN not in kinds:
            if len(rows) > 1:
                findings.add(say("These cases have several steps or sets of forces, and each is taken in turn:"), case)
            kept += [(case, kinds[i] if len(rows) > 1 else "", values[i], stated[i]) for i in range(len(rows))]
            continue
        text = say(
            "These cases give largest and least forces, which need not act together, so they are checked at every "
            "corner of their envelope, on the safe side:"
        )
        findings.add(text, case)
        anywhere = stated.any(axis=0)
        for bound, extreme, neutral in ((MAX, np.max, -np.inf), (MIN, np.min, np.inf)):
            reach = extreme(np.where(stated[:, None], values, neutral), axis=0)
            kept.append((case, bound, np.where(anywhere, reach, 0.0), anywhere))
            if (lacking := anywhere & ~stated[kinds.index(bound)] if bound in kinds else anywhere).any():
                gaps.append(
                    say(
                        'The envelope "{case}" has no {bound} row at "{at}". Export both its Max and its Min rows.',
                        case=Verbatim(case),
                        bound=Verbatim(bound),
                        at=Verbatim(table.stations[int(lacking.argmax())]),
                    )
                )
    cases, variants, all_values, all_stated = zip(*kept, strict=True)
    return replace(
        table,
        cases=list(cases),
        variants=list(variants),
        values=np.array(all_values),
        stated=np.array(all_stated),
        gaps=tuple(gaps),
    )
