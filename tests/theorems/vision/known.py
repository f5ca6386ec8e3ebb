"""Scenes whose answers are known."""

import itertools

from theorems.vision import Scene


def incidence(lines="", planes="", *extra):
    """Lines and planes named by their one-letter points, as in "ABC AD"."""
    constraints = [
        ("on", point, name) for name in f"{lines} {planes}".split() for point in name if point != "_"
    ]
    return Scene(sorted({point for _, point, _ in constraints}), lines, planes, [*constraints, *extra])


PAPPUS = "ABC abc AXb BXa AYc CYa BZc CZb"
DESARGUES = "OAa OBb OCc ABZ abZ ACY acY BCX bcX"
HEXAHEDRON = "ABCD EFGH ABEF CDGH ADEH BCFG"


def right_angled_quadrilateral():
    sides = ["AB", "BC", "CD", "DA"]
    return incidence(" ".join(sides), "", *(("perpendicular", sides[k - 1], sides[k]) for k in range(4)))


def altitudes():
    """Three altitudes through one point, which the third need not be told."""
    right = [("perpendicular", "AH", "BC"), ("perpendicular", "BH", "CA"), ("perpendicular", "CH", "AB")]
    return incidence("AB BC CA AH BH CH", "ABCH", *right)


def transversals():
    """A line that meets four given lines: it is built first."""
    return incidence("ABCD AE BF CG DH")


def cyclic_configuration(n):
    """n points and n lines in a plane, three on each: line k holds points k, k + 1 and k + 3."""
    letters = "ABCDEFGHIJKLMNOP"[:n]
    return incidence(" ".join("".join(letters[(k + d) % n] for d in (0, 1, 3)) for k in range(n)), letters)


def two_by_two():
    constraints = [("perpendicular", a, b) for a, b in itertools.product("ab", "cd")]
    return Scene(lines="a b c d", constraints=constraints)


# True positions for examples/scenes/house.json, by POINT3D_ID.
_CORNERS = [(x, y, z) for z in (0, 3) for x, y in ((0, 0), (8, 0), (8, 5), (0, 5))]
HOUSE = dict(enumerate([*_CORNERS, (0, 2, 5), (8, 2, 5), (3, 0, 0), (4, 0, 0), (4, 0, 2), (3, 0, 2)], 1))
