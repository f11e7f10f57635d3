"""What a result carries beside its verdicts, for figures and tables. Units are kN, kNm, m and MPa unless stated."""

from dataclasses import dataclass

from compliance.formula import Step

Series = tuple[float, ...]
Band = tuple[Series, Series]
"""The least and the greatest value at each station."""


@dataclass(frozen=True)
class InnerForce:
    """The concrete's resultant or one layer of steel, in N and mm. `lever` is its height above the centroid."""

    label: str
    lever: float
    force: float
    area: float | None = None
    strain: float | None = None
    stress: float | None = None


@dataclass(frozen=True)
class SectionState:
    """Concrete stress from the bottom edge to the top one, in N and mm; for a solved plane, its balance too."""

    levers: Series
    stresses: Series
    edge_strains: tuple[float, float] | None = None
    forces: tuple[InnerForce, ...] = ()
    N: float = 0.0
    M: float = 0.0
    skew: float = 0.0
    """The neutral axis's angle to the horizontal, in radians. Levers and M are taken square to it."""
    rings: tuple[tuple[tuple[float, float], ...], ...] = ()
    steel: tuple[tuple[float, float], ...] = ()
    """The outline and the steel, along and across the neutral axis from the centroid."""


@dataclass(frozen=True)
class Envelope:
    title: str
    x: Series
    names: tuple[str, ...]
    """Of stations that were given by name, in which case x means nothing."""
    M: Band
    V: Band


@dataclass(frozen=True)
class MomentResistance:
    x: Series
    demand: Band
    resistance: Band


@dataclass(frozen=True)
class Interaction:
    """Points are (N, M) for the diagram, and (M, M_z) for its contour at the axial force `N`."""

    diagram: tuple[tuple[float, float], ...]
    loads: tuple[tuple[float, float], ...]
    N: float
    contour: tuple[tuple[float, float], ...]
    load: tuple[float, float]


@dataclass(frozen=True)
class EdgeStressLines:
    title: str
    bottom: Band
    top: Band
    limits: tuple[float, float]


@dataclass(frozen=True)
class TendonZone:
    """Heights in mm between which the resultant keeps the edge stresses within their limits."""

    x: Series
    resultant: Series
    zone: Band
    stresses: tuple[EdgeStressLines, ...]


@dataclass(frozen=True)
class EquivalentLoad:
    """What a tendon does to the concrete, positive downward: a line load, or a point load where start is end."""

    tendon: int
    start: float
    end: float
    load: float
    moment: float = 0.0


@dataclass(frozen=True)
class PrestressForces:
    """The force of all tendons by station. x is None at a station that has only a name."""

    x: tuple[float | None, ...]
    after_friction: Series
    after_draw_in: Series
    initial: Series
    final: Series
    primary_moment: Series
    secondary_moment: Series
    elongations: tuple[Series, ...]
    """In mm, by tendon and jack."""
    equivalent_loads: tuple[EquivalentLoad, ...]
    location: str
    steps: tuple[Step, ...]
    """The computed losses, worked at that location."""


@dataclass(frozen=True)
class PlaneMoments:
    """On horizontal planes of an end block, by height in mm."""

    location: str
    z: Series
    M: Series


@dataclass(frozen=True)
class CurvatureCurve:
    """Curvatures in rad/km."""

    location: str
    N: float
    curvature: Series
    M: Series
    yield_point: tuple[float, float] | None
    ductility: float | None
    failure: str


@dataclass(frozen=True)
class LoadDeflection:
    """The factor on the service loads against the deflection in mm."""

    location: str
    factor: Series
    deflection: Series


@dataclass(frozen=True)
class PlasticHinge:
    """Rotations in mrad."""

    x: float
    M: float
    factor: float
    rotation: float
    rotation_capacity: float


@dataclass(frozen=True)
class Collapse:
    loading: str
    first_hinge: float
    mechanism: float
    hinges: tuple[PlasticHinge, ...]
    can_rotate: bool


@dataclass(frozen=True)
class Response:
    """How the member behaves up to collapse. It informs, and gives no verdict."""

    laws: str
    curves: tuple[CurvatureCurve, ...]
    uniform_load: float | None = None
    """In kN/m, where that is all the service load there is."""
    load_deflection: LoadDeflection | None = None
    collapse: Collapse | None = None
