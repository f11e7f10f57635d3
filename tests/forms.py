"""The same physical member, described in another way. Each function takes and gives the fields of a member."""

import copy

from compliance import Model
from compliance.engine.analysis import analyse
from compliance.units import parse_quantity
from support import document

ALONG = {"from": "to", "to": "from"}
OPPOSITE = {"from_bottom": "from_top", "top_flange": "bottom_flange", "top": "bottom", "left": "right", "start": "end"}
OPPOSITE |= {second: first for first, second in OPPOSITE.items()}


def mm(length):
    return parse_quantity(length, "length")


def negated(quantity):
    return quantity[1:] if quantity.startswith("-") else f"-{quantity}"


def built(fields, cases):
    return Model.model_validate(document({"id": "M"} | fields, cases=cases))


def _each(fields, key):
    items = fields.get(key, [])
    return items if isinstance(items, list) else [items]


def _negate(rows, *keys):
    for row in rows:
        row.update({key: negated(row[key]) for key in keys if key in row})


def end_for_end(fields):
    fields = copy.deepcopy(fields)
    if "punching" not in fields:  # there V is the column's reaction
        _negate(_each(fields, "forces"), "V", "V_y")
    if "spans" not in fields:
        return fields
    spans = [mm(span) for span in fields["spans"]]
    fields |= {"spans": fields["spans"][::-1], "ends": fields.get("ends", ["pinned", "pinned"])[::-1]}
    for item in (item for key in ("bars", "stirrups", "bent_bars", "loads") for item in _each(fields, key)):
        length = spans[item["span"] - 1] if "span" in item else sum(spans)
        item.update(
            {ALONG.get(key, key): f"{length - mm(item.pop(key))} mm" for key in [*item.keys() & {*ALONG, "at"}]}
        )
        item.update({"span": len(spans) + 1 - item["span"]} if "span" in item else {})
    for tendon in fields.get("prestress", {}).get("tendons", []):
        if "profile" in tendon:
            tendon["profile"] = [
                point | {"x": f"{sum(spans) - mm(point['x'])} mm"} for point in tendon["profile"][::-1]
            ]
            tendon["stressed_from"] = OPPOSITE[tendon.get("stressed_from", "start")]
    return fields


def _mirrored(fields, cases, axis):
    """The points of a polygon and of single bars, across the axis 0 or up the axis 1."""
    outline = built(fields, cases).members[0].outline
    size, fields = (outline.width, outline.height)[axis], copy.deepcopy(fields)
    section = fields["section"]
    for ring in [
        section.get("points", []),
        *section.get("holes", []),
        *(bars.get("at", []) for bars in fields["bars"]),
    ]:
        for point in ring:
            point[axis] = f"{size - mm(point[axis])} mm"
    return fields, size


def left_for_right(fields, cases):
    fields, width = _mirrored(fields, cases, 0)
    for bars in fields["bars"]:
        bars.update({"from_left": f"{width - mm(bars['from_left'])} mm"} if "from_left" in bars else {})
    for key in fields["section"].keys() & {"top_flange", "bottom_flange"}:
        side = fields["section"][key].get("side", "both")
        fields["section"][key] = fields["section"][key] | {"side": OPPOSITE.get(side, side)}
    _negate(_each(fields, "forces"), "M_z", "V_y", "M_T")
    _negate(_each(fields, "loads"), "eccentricity")
    _negate(
        [point for tendon in fields.get("prestress", {}).get("tendons", []) for point in tendon.get("profile", [])],
        "offset",
    )
    return fields


def upside_down(fields, cases):
    """Of a reinforced member that is given by its forces."""
    fields, _ = _mirrored(fields, cases, 1)
    fields["section"] = {OPPOSITE.get(key, key): value for key, value in fields["section"].items()}
    fields["bars"] = [{OPPOSITE.get(key, key): value for key, value in bars.items()} for bars in fields["bars"]]
    _negate(fields["forces"], "M", "V", "M_T")
    return fields


def turned(fields):
    """A rectangular column with single bars, laid on its left side."""
    section, links = fields["section"], fields["stirrups"]
    swapped = {"M": "M_z", "M_z": "M", "V": "V_y", "V_y": "V"}
    forces = [{swapped.get(key, key): value for key, value in row.items()} for row in fields["forces"]]
    _negate(forces, "M_z")
    return fields | {
        "section": section | {"width": section["height"], "height": section["width"]},
        "bars": [
            bars | {"at": [[f"{mm(section['height']) - mm(z)} mm", y] for y, z in bars["at"]]}
            for bars in fields["bars"]
        ],
        "stirrups": links | {"legs": links["legs_y"], "legs_y": links["legs"]},
        "forces": forces,
    }


def by_forces(fields, cases):
    """One span whose steel runs through, as the rows that another program would give."""
    model = built(fields, cases)
    member = model.members[0]
    stations, effects = analyse(model, member)
    ((system, length),) = member.systems
    rows = [
        {
            "at": str(i),
            "case": effect.name,
            "V": f"{effect.V[i]} N",
            "M": f"{effect.M[i]} Nmm",
            "M_T": f"{effect.M_T[i]} Nmm",
        }
        | ({"x": f"{stations.from_end[i]} mm"} if member.prestress else {})
        for i in range(len(stations))
        for effect in effects
    ]
    kept = {key: value for key, value in fields.items() if key not in ("spans", "ends", "loads", "self_weight")}
    return kept | {"span": {"length": f"{length} mm", "system": system}, "forces": rows}


def as_table(fields):
    """The member without its forces, and a table of them."""
    units = {"N": "force", "V": "force", "M": "moment", "M_z": "moment", "M_T": "moment", "V_y": "force"}
    lines = [
        "member,at,case," + ",".join(f"{key} [{'N' if kind == 'force' else 'Nmm'}]" for key, kind in units.items())
    ]
    for row in fields["forces"]:
        values = (f"{parse_quantity(row[key], kind):.4f}" if key in row else "0" for key, kind in units.items())
        lines.append(",".join(["M", row["at"], row["case"], *values]))
    return {key: value for key, value in fields.items() if key != "forces"}, "\n".join(lines)
