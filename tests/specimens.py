"""One ordinary, well-made member of each kind, and between them every key that a model can have."""

from support import area, bars, mat, polygon, profile, rectangle, row, single, stirrups, tee, uniform

CASES = {
    "g": {"kind": "permanent"},
    "p": {"kind": "variable", "category": "B"},
}
COMMON = {"concrete": "C30/37", "exposure": "XC1"}
SIMPLE = {"length": "6 m", "system": "simple"}
LOADS = [uniform("g", 14), uniform("p", 9)]


def at(station, **forces):
    """The rows of a station, where the variable case is half the permanent one."""
    return [row("g", station, **forces), row("p", station, **{key: value / 2 for key, value in forces.items()})]


BEAM = COMMON | {
    "kind": "beam",
    "section": rectangle(300, 550),
    "bars": [bars(4, 20, from_bottom=50), bars(2, 14, from_top=50)],
    "stirrups": stirrups(8, 150),
}
SLAB = COMMON | {
    "kind": "slab",
    "section": rectangle(1000, 220),
    "bars": [mat(12, 125, from_bottom=30), mat(10, 200, from_top=30)],
    "cross_bars": mat(8, 200),
}
STRANDS = {
    "method": "pretensioned",
    "concrete_at_transfer": "C35/45",
    "strand": "Y1860S7 12.5",
    "tendons": [{"strands": 4, "force": "115 kN", "from_bottom": "150 mm"}],
}
TENDON = {"strands": 4, "force": "190 kN", "duct": "55 mm", "anchor": {"width": "200 mm", "height": "200 mm"}}
POST_TENSIONED = {
    "method": "post-tensioned",
    "concrete_at_transfer": "C35/45",
    "strand": "Y1860S7 15.7",
    "friction": 0.2,
    "wobble": "0.002 1/m",
    "draw_in": "5 mm",
    "least_cover": "50 mm",
    "end_block": {"stirrups": {"count": 5, "legs": 2, "diameter": "12 mm", "steel": "B500B"}},
    "tendons": [TENDON | {"profile": profile((0, 350), (5, 200, True), (10, 350))}],
}
PRESTRESSED = BEAM | {
    "concrete": "C40/50",
    "section": rectangle(350, 700),
    "bars": [bars(3, 14, from_bottom=50), bars(3, 14, from_top=50)],
    "spans": ["10 m"],
    "loads": [uniform("g", 2), uniform("p", 2)],
    "response": False,
}
KINDS = {
    "beam on spans": BEAM | {"spans": ["6 m"], "loads": LOADS},
    "beam by forces": BEAM
    | {"span": SIMPLE, "checked_elsewhere": ["deflection"], "forces": at("mid", M=80) + at("end", V=55)},
    "slab": SLAB | {"spans": ["4.5 m"], "loads": [uniform("g", 2), uniform("p", 3)]},
    "column": COMMON
    | {
        "kind": "column",
        "section": rectangle(400, 400),
        "bars": [bars(3, 18, from_bottom=50), bars(3, 18, from_top=50)],
        "stirrups": stirrups(8, 200),
        "buckling": {"length": "5 m", "braced": True},
        "forces": at("head", N=-300, M=55, V=13) + at("foot", N=-320, M=-10, V=13),
    },
    "flat slab": SLAB
    | {
        "kind": "flat_slab",
        "bars": [mat(16, 125, from_top=35)],
        "cross_bars": mat(16, 125),
        "punching": {"position": "interior", "column": {"width": "450 mm", "depth": "450 mm"}},
        "forces": at("column", V=150),
    },
    "pretensioned": PRESTRESSED | {"prestress": STRANDS},
    "post-tensioned": PRESTRESSED | {"prestress": POST_TENSIONED},
}

OWN_STEEL = {
    "yield_strength": "500 MPa",
    "modulus": "200 GPa",
    "ribbed": True,
    "family": "MA",
    "hardening": 1.1,
    "ultimate_strain": "6 %",
}
OWN_STRAND = {
    "diameter": "12.5 mm",
    "area": "93 mm2",
    "strength": "1860 MPa",
    "proof_stress": "1600 MPa",
    "modulus": "195 GPa",
    "ultimate_strain": "3.5 %",
    "relaxation_class": 2,
    "relaxation": "2.5 %",
}
FLANGE = {"width": "700 mm", "thickness": "120 mm", "haunch": "30 mm", "side": "both"}
ON_SPANS, BY_FORCES, COLUMN = (KINDS[name] for name in ("beam on spans", "beam by forces", "column"))
FURTHER = {
    "continuous": ON_SPANS
    | {
        "concrete": {"f_ck": "30 MPa", "f_bk": "35 MPa", "modulus": "32 GPa", "unit_weight": "25 kN/m3", "cement": "N"},
        "humidity": "60 %",
        "section": tee(1200, 120, 300, 550),
        "cross_bars": mat(8, 200) | {"corrosion": "1 %"},
        "spans": ["6 m", "5 m"],
        "ends": ["pinned", "fixed"],
        "redistribution": "10 %",
        "self_weight": True,
        "end_anchorage": "300 mm",
        "response": False,
        "bars": [
            bars(3, 20, from_bottom=50)
            | {"anchorage": "800 mm", "lap": "1200 mm", "hooked": False, "corrosion": "2 %"},
            bars(3, 20, from_top=50) | {"from": "4 m", "to": "11 m"},
        ],
        "stirrups": stirrups(8, 150) | {"close_spacing": "100 mm", "closed": True},
        "loads": [
            {"case": "g", "uniform": "4 kN/m2", "width": "4 m", "eccentricity": "100 mm"},
            uniform("p", 15, span=1, **{"from": "1 m", "to": "5 m"}),
            {"case": "p", "point": "30 kN", "at": "8 m"},
        ],
    },
    "bent-up bars": ON_SPANS
    | {
        "loads": [uniform("g", 60)],
        "stirrups": [stirrups(8, 200) | {"from": "0 m", "to": "6 m", "corrosion": "3 %"}],
        "bent_bars": mat(12, 400) | {"count": 1, "angle": "45°", "from": "0 m", "to": "6 m", "corrosion": "3 %"},
    },
    "single bent-up bars": ON_SPANS
    | {
        "loads": [{"case": "g", "point": "420 kN", "at": "0.7 m"}],
        "bent_bars": [{"count": 1, "diameter": "12 mm", "at": "0.8 m", "steel": "B500B"}],
    },
    "marks": ON_SPANS | {"bars": [{"mark": "4RØ19", "from_bottom": "50 mm"}], "stirrups": {"mark": "URØ8/15"}},
    "overhang": ON_SPANS | {"spans": ["3 m", "3.5 m"], "ends": ["pinned", "free"], "held_down": True, "dynamic": True},
    "own steel": KINDS["slab"]
    | {
        "bars": [
            mat(10, 125, OWN_STEEL, from_bottom=30),
            mat(8, 250, {"yield_strength": "500 MPa", "ductility": "B", "family": "MA"}, from_bottom=45),
        ],
        "concrete": {"name": "C30/37", "creep": 2.0, "shrinkage": "0.4 ‰"},
    },
    "edge beam": BY_FORCES
    | {
        "section": {
            "shape": "i",
            "height": "550 mm",
            "web": "300 mm",
            "top_flange": FLANGE | {"side": "left"},
            "bottom_flange": FLANGE,
        },
        "laterally_restrained": True,
        "bars": [area(1200, from_bottom=50), bars(2, 14, from_top=50, from_left=400)],
    },
    "inverted tee": BY_FORCES
    | {"section": {"shape": "tee", "height": "550 mm", "web": "300 mm", "bottom_flange": FLANGE}},
    "box": BY_FORCES
    | {
        "section": {
            "shape": "box",
            "width": "600 mm",
            "height": "550 mm",
            "web": "120 mm",
            "top": "110 mm",
            "bottom": "110 mm",
        },
        "forces": at("end", V=60, M_T=15, M=40),
    },
    "polygon": BY_FORCES
    | {
        "section": polygon([(0, 0), (400, 0), (400, 550), (0, 550)], [(150, 200), (250, 200), (250, 350), (150, 350)]),
        "bars": [single(20, (50, 50), (350, 50))],
    },
    "round": COLUMN
    | {
        "section": {"shape": "circle", "diameter": "500 mm", "inner_diameter": "150 mm"},
        "bars": [bars(8, 18, from_surface=55)],
    },
    "two axes": COLUMN
    | {
        "stirrups": stirrups(8, 100) | {"legs_y": 2},
        "buckling": {"length": "6 m", "length_z": "7 m", "braced": True, "ends": ["head", "foot"]},
        "forces": at("head", N=-700, M=90, M_z=70, V=8, V_y=120) + at("foot", N=-700, M=-10, M_z=5, V=8, V_y=120),
    },
    "punching steel": KINDS["flat slab"]
    | {
        "forces": at("column", V=280),
        "punching": {
            "position": "interior",
            "column": {"diameter": "450 mm"},
            "beta": 1.2,
            "steel": {
                "legs": 14,
                "diameter": "10 mm",
                "rings": 4,
                "first": "70 mm",
                "spacing": "120 mm",
                "corrosion": "2 %",
                "steel": "B500B",
            },
        },
    },
    "own strand": KINDS["pretensioned"]
    | {
        "concrete": {"name": "C40/50", "curing": "2 days"},
        "prestress": STRANDS
        | {
            "strand": OWN_STRAND,
            "age_at_transfer": "7 days",
            "release": "gradual",
            "bond": "good",
            "end_projection": "150 mm",
        },
    },
    "wires by forces": {key: value for key, value in KINDS["pretensioned"].items() if key not in ("spans", "loads")}
    | {
        "forces": [row("g", M=100, V=30) | {"x": "0.6 m"}],
        "prestress": STRANDS
        | {
            "strand": {"wire": "indented", "diameter": "7 mm", "strength": "1670 MPa"},
            "losses": {"immediate": "5 %", "long_term": "15 %"},
            "tendons": [{"strands": 10, "force": "40 kN", "from_top": "550 mm"}],
        },
    },
    "plain wires": KINDS["pretensioned"]
    | {
        "prestress": STRANDS
        | {
            "strand": {"wire": "plain", "diameter": "5 mm", "strength": "1670 MPa"},
            "transmission_length": "600 mm",
            "tendons": [{"strands": 20, "force": "22 kN", "from_bottom": "150 mm"}],
        },
    },
    "weaving": KINDS["post-tensioned"]
    | {
        "laterally_restrained": True,
        "prestress": POST_TENSIONED
        | {
            "duct_material": "plastic",
            "least_radius": "5 m",
            "end_block": {
                "section": rectangle(450, 700),
                "stirrups": POST_TENSIONED["end_block"]["stirrups"] | {"corrosion": "2 %"},
            },
            "tendons": [
                TENDON
                | {
                    "stressed_from": "start",
                    "corrosion": "2 %",
                    "profile": [
                        {"x": "0 m", "from_top": "350 mm", "offset": "40 mm"},
                        {"x": "5 m", "from_bottom": "200 mm", "vertex": True},
                        {"x": "10 m", "from_top": "350 mm"},
                    ],
                }
            ],
        },
    },
}
