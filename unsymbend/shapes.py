"""Standard shapes, with exact arcs.

`circle` and `tube` are centred on the origin. Every other shape has the lower left corner of its
bounding box there, with `h` along z and `b` along y.
"""

import cmath
import math
from collections.abc import Sequence

from .errors import GeometryError, located
from .geometry.region import Region
from .geometry.ring import Ring
from .materials import Material
from .properties.summary import Part
from .section import Section, of_parts
from .validate import finite, non_negative, positive

__all__ = ["angle", "box", "cee", "channel", "circle", "i_section", "rectangle", "tee", "tube", "zed"]

_Corners = Sequence[tuple[float, float, float]]


def rectangle(*, b: float, h: float, material: Material | None = None) -> Section:
    _sizes(b=b, h=h)
    return _solid(Ring.rounded([(0, 0, 0), (b, 0, 0), (b, h, 0), (0, h, 0)], {}), material)


def circle(*, d: float, material: Material | None = None) -> Section:
    _sizes(d=d)
    return _solid(Ring.circle(0, d / 2), material)


def tube(*, d: float, t: float, material: Material | None = None) -> Section:
    """A round tube of outside diameter `d` and wall `t`."""
    _sizes(d=d, t=t)
    _thinner("t", t, "d/2", d / 2)
    return _solid(Ring.circle(0, d / 2), material, Ring.circle(0, d / 2 - t).reversed())


def box(*, b: float, h: float, t: float, r_out: float = 0.0, material: Material | None = None) -> Section:
    """A rectangular tube. The inside corners have radius `r_out - t`, or are sharp."""
    _sizes(b=b, h=h, t=t)
    _thinner("t", t, "half of b and of h", min(b, h) / 2)
    radii = _radii(r_out=r_out)

    def loop(inset: float) -> Ring:
        y, z, r = b - inset, h - inset, max(r_out - inset, 0)
        return Ring.rounded([(inset, inset, r), (y, inset, r), (y, z, r), (inset, z, r)], radii)

    return _solid(loop(0), material, loop(t).reversed())


def angle(
    *, h: float, b: float, t: float, r_root: float = 0.0, r_toe: float = 0.0, material: Material | None = None
) -> Section:
    """An L with its heel at the origin. `r_toe` rounds the inner corner of each leg's tip."""
    _sizes(h=h, b=b, t=t)
    _thinner("t", t, "b and h", min(b, h))
    corners = [(0, 0, 0), (b, 0, 0), (b, t, r_toe), (t, t, r_root), (t, h, r_toe), (0, h, 0)]
    return _solid(Ring.rounded(corners, _radii(r_root=r_root, r_toe=r_toe)), material)


def channel(
    *, h: float, b: float, tw: float, tf: float, r_root: float = 0.0, material: Material | None = None
) -> Section:
    """A channel with parallel flanges, open toward +y."""
    _flanged(h, b, tw, tf, flanges=2)
    lower = [(0, 0, 0), (b, 0, 0), (b, tf, 0), (tw, tf, r_root)]
    return _solid(
        Ring.rounded([*lower, *((y, h - z, r) for y, z, r in lower[::-1])], _radii(r_root=r_root)), material
    )


def tee(
    *, h: float, b: float, tw: float, tf: float, r_root: float = 0.0, material: Material | None = None
) -> Section:
    """A tee with its flange on top."""
    _flanged(h, b, tw, tf, flanges=1)
    web = (b + tw) / 2
    right = [(web, 0, 0), (web, h - tf, r_root), (b, h - tf, 0), (b, h, 0)]
    return _solid(
        Ring.rounded([*right, *((b - y, z, r) for y, z, r in right[::-1])], _radii(r_root=r_root)), material
    )


def i_section(
    *, h: float, b: float, tw: float, tf: float, r_root: float = 0.0, material: Material | None = None
) -> Section:
    _flanged(h, b, tw, tf, flanges=2)
    web = (b + tw) / 2
    right = [(b, 0, 0), (b, tf, 0), (web, tf, r_root), (web, h - tf, r_root), (b, h - tf, 0), (b, h, 0)]
    return _solid(
        Ring.rounded([*right, *((b - y, z, r) for y, z, r in right[::-1])], _radii(r_root=r_root)), material
    )


def zed(
    *,
    h: float,
    b: float,
    t: float,
    lip: float = 0.0,
    lip_angle: float = 90.0,
    r_in: float = 0.0,
    material: Material | None = None,
) -> Section:
    """A Z with its top flange toward +y. `b` is one flange, web included.

    `b` and `lip` are measured on the outside, to the sharp corner. `lip_angle` is the lip's bend
    from the flange in degrees. Bends have radius `r_in` inside and `r_in + t` outside; 0 is sharp.
    """
    outer, inner = _folded_flange(h, b, t, lip, lip_angle, r_in)
    top = [*inner, *outer[::-1]]
    return _cold_formed([*top, *((t - y, h - z, r) for y, z, r in top)], r_in, material)


def cee(
    *,
    h: float,
    b: float,
    t: float,
    lip: float = 0.0,
    lip_angle: float = 90.0,
    r_in: float = 0.0,
    material: Material | None = None,
) -> Section:
    """A cold-formed C, open toward +y, measured as `zed` is."""
    outer, inner = _folded_flange(h, b, t, lip, lip_angle, r_in)
    top = [*inner, *outer[::-1]]
    return _cold_formed([*top, *((y, h - z, r) for y, z, r in top[::-1])], r_in, material)


def _folded_flange(
    h: float, b: float, t: float, lip: float, lip_angle: float, r_in: float
) -> tuple[_Corners, _Corners]:
    """The outer and inner faces of a top flange, from the web to the tip."""
    _sizes(h=h, b=b, t=t)
    _thinner("t", t, "b and h/2", min(b, h / 2))
    r_out = r_in + t if non_negative("r_in", r_in) else 0.0
    if not 0 < finite("lip_angle", lip_angle) <= 135:
        raise GeometryError(f"lip_angle = {lip_angle:g} must be above 0 and at most 135 degrees")
    outer, inner = [(0.0, h, r_out)], [(t, h - t, r_in)]
    if not non_negative("lip", lip):
        return [*outer, (b, h, 0)], [*inner, (b, h - t, 0)]
    way = cmath.rect(1, -math.radians(lip_angle))
    setback = t * math.tan(math.radians(lip_angle) / 2)
    if lip <= setback * (1 + 1e-9) or b - setback <= t:
        raise GeometryError(f"lip = {lip:g} or b = {b:g} is too short for a bend in a sheet with t = {t:g}")
    tip = complex(b, h) + lip * way
    back = tip - 1j * t * way
    outer += [(b, h, r_out), (tip.real, tip.imag, 0)]
    inner += [(b - setback, h - t, r_in), (back.real, back.imag, 0)]
    return outer, inner


def _cold_formed(corners: _Corners, r_in: float, material: Material | None) -> Section:
    with located("the lips don't fit"):
        Region.checked(Ring.rounded([(y, z, 0) for y, z, _ in corners], {}))
    ring = Ring.rounded(corners, _radii(r_in=r_in))
    return _solid(ring.placed(shift=-complex(*ring.bounds[:2])), material)


def _sizes(**sizes: float) -> None:
    for name, size in sizes.items():
        positive(name, size)
    if min(sizes.values()) < 1e-9 * max(sizes.values()):
        listed = ", ".join(f"{name} = {size:g}" for name, size in sizes.items())
        raise GeometryError(f"{listed} differ by more than a factor of 1e9; check their units")


def _radii(**radii: float) -> dict[str, float]:
    for name, radius in radii.items():
        non_negative(name, radius)
    return radii


def _thinner(name: str, thickness: float, other: str, limit: float) -> None:
    if thickness >= limit * (1 - 1e-12):
        raise GeometryError(f"{name} = {thickness:g} must be less than {other} ({limit:g})")


def _flanged(h: float, b: float, tw: float, tf: float, flanges: int) -> None:
    _sizes(h=h, b=b, tw=tw, tf=tf)
    _thinner("tw", tw, "b", b)
    _thinner("tf", tf, "h" if flanges == 1 else "h/2", h / flanges)


def _solid(outline: Ring, material: Material | None, *holes: Ring) -> Section:
    return of_parts([Part(Region(outline, holes), material)])
