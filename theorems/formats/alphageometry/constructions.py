"""The language's constructions, each as a composition of euclid_ring's."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from euclid_ring import (
    Locus,
    Point,
    angle_bisector,
    angle_circle,
    angle_trisector,
    centroid,
    circle,
    circumcenter,
    circumcircle,
    collinear,
    compass_circle,
    diameter_circle,
    equal_lengths,
    equilateral_vertex,
    excenter,
    foot,
    incenter,
    line,
    line_at_angle,
    line_at_equal_angle,
    midpoint,
    mirror,
    orthocenter,
    parallel_line,
    parallelogram_vertex,
    perpendicular,
    perpendicular_bisector,
    perpendicular_line,
    point_along,
    point_on,
    reflect,
    rotate,
    segment,
    sqrt,
)
from euclid_ring.plane.angles import acute
from euclid_ring.plane.lines import Line
from euclid_ring.plane.shapes import (
    apollonius_circle,
    isosceles_trapezoid_vertex,
    right_isosceles_vertex,
    similar_vertex,
)
from euclid_ring.plane.tangents import (
    common_tangent_end,
    common_tangent_point,
    contact_point,
    thebault_center,
)
from euclid_ring.point import define
from euclid_ring.words import Phrase
from theorems.formats.alphageometry.use import Construction, Use

# A name has two entries where the two dialects order its arguments differently.
CONSTRUCTIONS: dict[str, list[Construction]] = {}


def _add(usages: str, new: str, build: Callable[..., object], recipe: bool) -> None:
    for usage in usages.split(","):
        name, *signature = usage.split()
        CONSTRUCTIONS.setdefault(name, []).append(Construction(tuple(signature), tuple(new), build, recipe))


def _recipe(usages: str, new: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    def register(build: Callable[..., None]) -> Callable[..., None]:
        _add(usages, new, build, recipe=True)
        return build

    return register


def _opposite_ray(a: Point, b: Point) -> Locus:
    whole = line(a, b)
    words = Phrase("{}{} extended beyond {}", b, a, a)
    return Line(a, a - b, words, whole.contains, whole.conditions).forward()


def _proportional_circle(a: Point, b: Point, c: Point, d: Point, e: Point, f: Point, g: Point) -> Locus:
    return circle(g, radius=abs(f - e) * abs(d - c) / abs(b - a))


def _ratio_locus(a: Point, c: Point, e: Point, f: Point, g: Point, h: Point) -> Locus:
    same = {e.term, f.term} == {g.term, h.term}
    return apollonius_circle(a, c, 1 if same else abs(f - e) / abs(h - g))


def _mirrored_arm(a: Point, b: Point, c: Point) -> Locus:
    return line_at_equal_angle(b, b, c, b, a, b, c)


_ONE_POINT: dict[str, Callable[..., object]] = {
    "on_line x a b": line,
    "on_opline x a b": _opposite_ray,
    "between_bound x a b": segment,
    "on_pline x a b c, on_pline0 x a b c": parallel_line,
    "on_tline x a b c": perpendicular_line,
    "on_bline x a b, iso_triangle_vertex x a b, iso_triangle_vertex_angle x a b": perpendicular_bisector,
    "lc_tangent x a o": lambda a, o: perpendicular_line(a, a, o),
    "angle_bisector x a b c": angle_bisector,
    "angle_mirror x a b c": _mirrored_arm,
    "on_aline x a b c d e": lambda a, b, c, d, e: line_at_equal_angle(a, a, b, d, e, d, c),
    "on_aline0 x a b c d e f g": lambda a, b, c, d, e, f, g: line_at_equal_angle(g, e, f, a, b, c, d),
    "s_angle a b x ANGLE": lambda a, b, size: line_at_angle(b, b, a, size),
    "aconst a b c x ANGLE": lambda a, b, c, size: line_at_angle(c, a, b, size),
    "on_circle x o a": circle,
    "on_circum x a b c": circumcircle,
    "on_dia x a b": diameter_circle,
    "eqdistance x a b c": compass_circle,
    "on_aline2 x a b c d e": angle_circle,
    "eqangle3 x a b d e f": lambda a, b, d, e, f: angle_circle(a, b, e, d, f),
    "lconst x a LENGTH": lambda a, length: circle(a, radius=length),
    "l2const x a LENGTH": lambda a, square: circle(a, radius=sqrt(square)),
    "rconst a b c x RATIO": lambda a, b, c, ratio: circle(c, radius=1 / ratio * abs(b - a)),
    "r2const a b c x RATIO": lambda a, b, c, square: circle(c, radius=sqrt(1 / square) * abs(b - a)),
    "rconst2 x a b RATIO": apollonius_circle,
    "eqratio x a b c d e f g": _proportional_circle,
    "eqratio6 x a c e f g h": _ratio_locus,
    "intersection_ll x a b c d": lambda a, b, c, d: (line(a, b), line(c, d)),
    "intersection_lp x a b c m n": lambda a, b, *rest: (line(a, b), parallel_line(*rest)),
    "intersection_lt x a b c d e": lambda a, b, *rest: (line(a, b), perpendicular_line(*rest)),
    "intersection_pp x a b c d e f": lambda *p: (parallel_line(*p[:3]), parallel_line(*p[3:])),
    "intersection_tt x a b c d e f": lambda *p: (perpendicular_line(*p[:3]), perpendicular_line(*p[3:])),
    "intersection_lc x a o b": lambda a, o, b: (line(b, a), circle(o, b)),
    "intersection_cc x o w a": lambda o, w, a: (circle(o, a), circle(w, a)),
    "midpoint x a b": midpoint,
    "mirror x a b": mirror,
    "foot x a b c": foot,
    "reflect x a b c": reflect,
    "circle x a b c, circumcenter x a b c": circumcenter,
    "orthocenter x a b c": orthocenter,
    "incenter x a b c": incenter,
    "excenter x a b c": excenter,
    "eq_triangle x b c": equilateral_vertex,
    "parallelogram a b c x, parallelogram x a b c": parallelogram_vertex,
    "shift x b c d": lambda b, c, d: parallelogram_vertex(b, d, c),
    "psquare x a b": lambda a, b: rotate(b, a, 90),
    "nsquare x a b": lambda a, b: rotate(b, a, -90),
    "iso_trapezoid2 x a b c": isosceles_trapezoid_vertex,
    "simtri x a b c p q": similar_vertex,
    "simtrir x a b c p q": partial(similar_vertex, reversed=True),
}
for _usages, _build in _ONE_POINT.items():
    _add(_usages, "x", _build, recipe=False)

for _usage in ("free a", "segment a b", "triangle a b c", "quadrangle a b c d", "pentagon a b c d e"):
    _letters = "".join(_usage.split()[1:])
    _add(_usage, _letters, partial(Use.free, letters=_letters), recipe=True)


@_recipe("between c a b", "cab")
def _between(use: Use) -> None:
    use.on("c", segment(*use.free("ab")))


@_recipe("acute_triangle a b c", "abc")
def _acute_triangle(use: Use) -> None:
    a, b, c = use.free("abc")
    use.given += [acute(c, a, b), acute(a, b, c), acute(b, c, a)]


@_recipe("r_triangle a b c", "abc")
def _right_triangle(use: Use) -> None:
    a, b = use.free("ab")
    use.on("c", perpendicular_line(a, a, b))


@_recipe("iso_triangle a b c, iso_triangle0 a b c", "abc")
def _isosceles_triangle(use: Use) -> None:
    use.on("a", perpendicular_bisector(*use.free("bc")))


@_recipe("risos a b c", "abc")
def _right_isosceles_triangle(use: Use) -> None:
    use.put("c", right_isosceles_vertex(*use.free("ab")))


@_recipe("ieq_triangle a b c", "abc")
def _equilateral_triangle(use: Use) -> None:
    use.put("c", equilateral_vertex(*use.free("ab")))


@_recipe("triangle12 a b c", "abc")
def _triangle_with_a_side_doubled(use: Use) -> None:
    a, b = use.free("ab")
    use.on("c", circle(a, radius=2 * abs(b - a)))


@_recipe("test_r20 o a b c", "oabc")
def _triangle_on_a_diameter(use: Use) -> None:
    a, b = use.free("ab")
    use.put("o", midpoint(a, use.on("c", perpendicular_line(b, a, b))))


@_recipe("test_r25 a b c d m", "abcdm")
def _segments_that_bisect_each_other(use: Use) -> None:
    a, b, c = use.free("abc")
    use.put("d", mirror(c, use.put("m", midpoint(a, b))))


@_recipe("trapezoid a b c d", "abcd")
def _trapezoid(use: Use) -> None:
    a, b, c = use.free("abc")
    use.on("d", parallel_line(c, a, b))


@_recipe("r_trapezoid a b c d", "abcd")
def _right_trapezoid(use: Use) -> None:
    a, b, c = use.free("abc")
    use.on("d", parallel_line(c, a, b), perpendicular_line(a, a, b))


@_recipe("eq_trapezoid a b c d, iso_trapezoid a b c d", "abcd")
def _isosceles_trapezoid(use: Use) -> None:
    use.put("d", isosceles_trapezoid_vertex(*use.free("abc")))


@_recipe("eq_quadrangle a b c d", "abcd")
def _quadrangle_with_equal_sides(use: Use) -> None:
    use.on("d", compass_circle(*use.free("abc")))


@_recipe("eqdia_quadrangle a b c d", "abcd")
def _quadrangle_with_equal_diagonals(use: Use) -> None:
    a, b, c = use.free("abc")
    use.on("d", compass_circle(b, a, c))


@_recipe("rectangle a b c d", "abcd")
def _rectangle(use: Use) -> None:
    a, b = use.free("ab")
    use.put("d", parallelogram_vertex(a, b, use.on("c", perpendicular_line(b, a, b))))


@_recipe("isquare a b c d", "abcd")
def _square(use: Use) -> None:
    a, b = use.free("ab")
    use.put("d", parallelogram_vertex(a, b, use.put("c", right_isosceles_vertex(b, a))))


@_recipe("square a b x y, square x y a b", "xy")
def _square_on(use: Use, a: Point, b: Point) -> None:
    use.put("x", rotate(a, b, -90))
    use.put("y", rotate(b, a, 90))


@_recipe("trisegment x y a b", "xy")
def _trisect_segment(use: Use, a: Point, b: Point) -> None:
    use.put("x", point_along(a, b, Fraction(1, 3)))
    use.put("y", point_along(a, b, Fraction(2, 3)))


@_recipe("trisect x y a b c", "xy")
def _trisect_angle(use: Use, a: Point, b: Point, c: Point) -> None:
    x = use.on("x", angle_trisector(a, b, c), line(a, c))
    use.on("y", _mirrored_arm(a, b, x), line(a, c))


def _touching_circle(center: Callable[..., Point], use: Use, a: Point, b: Point, c: Point) -> None:
    i = use.put("i", center(a, b, c))
    for letter, side in zip("xyz", ((b, c), (c, a), (a, b)), strict=True):
        use.put(letter, foot(i, *side))


_add("incenter2 x y z i a b c", "xyzi", partial(_touching_circle, incenter), recipe=True)
_add("excenter2 x y z i a b c", "xyzi", partial(_touching_circle, excenter), recipe=True)


def _side_midpoints(use: Use, a: Point, b: Point, c: Point) -> list[Point]:
    return [use.put("x", midpoint(b, c)), use.put("y", midpoint(c, a)), use.put("z", midpoint(a, b))]


@_recipe("centroid x y z i a b c", "xyzi")
def _centroid(use: Use, *corners: Point) -> None:
    _side_midpoints(use, *corners)
    use.put("i", centroid(*corners))


@_recipe("ninepoints x y z i a b c", "xyzi")
def _nine_point_center(use: Use, *corners: Point) -> None:
    use.put("i", circumcenter(*_side_midpoints(use, *corners)))


def _congruent_triangle(reverse: bool, use: Use, a: Point, b: Point, c: Point, p: Point) -> None:
    use.put("r", similar_vertex(a, b, c, p, use.on("q", compass_circle(p, a, b)), reversed=reverse))


_add("contri q r a b c p", "qr", partial(_congruent_triangle, False), recipe=True)
_add("contrir q r a b c p", "qr", partial(_congruent_triangle, True), recipe=True)


@_recipe("eqangle2 x a b c", "x")
def _equal_angles_at_the_ends(use: Use, a: Point, b: Point, c: Point) -> None:
    guide = point_on(line(b, c))
    use.on("x", line(a, guide), line_at_equal_angle(c, c, b, a, guide, a, b))


@_recipe("3peq x y z a b c", "xyz")
def _bisected_transversal(use: Use, a: Point, b: Point, c: Point) -> None:
    z = use.on("z", line(b, c))
    use.put("y", mirror(use.on("x", line(a, b), parallel_line(mirror(c, z), a, c)), z))


@_recipe("tangent x y a o b", "xy")
def _tangents(use: Use, a: Point, o: Point, b: Point) -> None:
    use.put("y", reflect(use.on("x", circle(o, b), diameter_circle(a, o)), a, o))


@_recipe("cc_tangent0 x y o a w b", "xy")
def _common_tangent(use: Use, *circles: Point) -> None:
    use.put("y", common_tangent_end(use.put("x", common_tangent_point(*circles)), *circles))


def _common_tangents(internal: bool, use: Use, o: Point, a: Point, w: Point, b: Point) -> None:
    x = use.put("x", common_tangent_point(o, a, w, b, internal=internal))
    use.put("y", common_tangent_end(x, o, a, w, b, internal=internal))
    use.put("i", common_tangent_end(use.put("z", reflect(x, o, w)), o, a, w, b, internal=internal))


_add("cc_tangent x y z i o a w b", "xyzi", partial(_common_tangents, False), recipe=True)
_add("cc_itangent x y z i o a w b", "xyzi", partial(_common_tangents, True), recipe=True)


def _contact(o: Point, a: Point, i: Point, y: Point) -> Point:
    """Where two circles touch. That they do is known here, so the point is defined as lying on both."""
    point = contact_point(o, a, i, y)
    definition = point.definition
    assert definition is not None
    return define(
        "known_contact",
        Point(point.term.args[0], 2),
        definition.words,
        lambda z: [collinear(o, i, z), equal_lengths(o, a, o, z), equal_lengths(i, y, i, z)],
        definition.conditions,
        args=definition.args,
    )


@_recipe("2l1c x y z i a b c o", "xyzi")
def _circle_touching_two_lines_and_a_circle(use: Use, a: Point, b: Point, c: Point, o: Point) -> None:
    use.given.append(equal_lengths(o, a, o, b))
    i = use.put("i", thebault_center(a, b, c, o))
    use.put("x", foot(i, a, c))
    use.put("z", _contact(o, a, i, use.put("y", foot(i, b, c))))


@_recipe("e5128 x y a b c d", "xy")
def _secant_at_an_equal_angle(use: Use, a: Point, b: Point, c: Point, d: Point) -> None:
    use.given += [equal_lengths(c, b, c, d), perpendicular(b, c, b, a)]
    x = use.on("x", circle(c, d), angle_circle(a, d, b, a, d))
    use.on("y", line(a, b), line(d, x))
