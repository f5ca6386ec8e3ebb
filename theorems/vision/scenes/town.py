"""A generated town, for benchmarks and tests."""

from __future__ import annotations

import random

from theorems.vision.scenes.model import Scene


def town(objects: int, seed: int = 0) -> tuple[Scene, int]:
    """A scene of exactly this many objects, with shuffled constraints, and its degrees of freedom.

    Houses stand on one ground plane. Each has a flat, gabled or pyramid roof, and is turned freely, or
    lined up with the street of the house before it. Points on the ground make up the count.
    """
    rng = random.Random(seed)
    points: list[str] = []
    lines: list[str] = []
    planes = ["ground"]
    constraints: list[tuple[str, str, str]] = []
    dof = 3
    street = ""

    def through(names: list[str], name: str, *members: str) -> str:
        names.append(name)
        constraints.extend(("on", member, name) for member in members)
        return name

    while len(points) + len(lines) + len(planes) + 34 <= objects:
        house = f"h{len(planes)}_"
        feet, eaves = ([through(points, f"{house}{row}{i}") for i in range(4)] for row in "ab")
        constraints.extend(("on", foot, "ground") for foot in feet)
        walls, sills, gutters = [], [], []
        for i in range(4):
            walls.append(through(planes, f"{house}wall{i}", feet[i - 1], feet[i], eaves[i - 1], eaves[i]))
            sills.append(through(lines, f"{house}sill{i}", feet[i - 1], feet[i]))
            gutters.append(through(lines, f"{house}gutter{i}", eaves[i - 1], eaves[i]))
            through(lines, f"{house}corner{i}", feet[i], eaves[i])
            constraints += [("perpendicular", walls[i], "ground"), ("parallel", gutters[i], sills[i])]
        constraints += [("parallel", walls[0], walls[2]), ("parallel", sills[1], sills[3])]
        constraints.append(("perpendicular", walls[0], walls[1]))
        dof += 6
        roof = rng.choice(["flat", "gabled", "pyramid"])
        if roof == "flat":
            constraints.append(("parallel", through(planes, f"{house}roof", *eaves), "ground"))
        elif roof == "gabled":
            ends = [through(points, f"{house}top{i}") for i in range(2)]
            ridge = through(lines, f"{house}ridge", *ends)
            constraints += [
                ("on", ends[0], walls[1]),
                ("on", ends[1], walls[3]),
                ("parallel", ridge, "ground"),
            ]
            for i in (0, 2):
                through(planes, f"{house}roof{i}", gutters[i], *ends)
            dof += 2
        else:
            apex = through(points, f"{house}apex")
            for i in range(4):
                through(planes, f"{house}roof{i}", eaves[i - 1], eaves[i], apex)
            dof += 3
        if street and rng.random() < 0.7:
            constraints.append(("parallel", walls[0], street))
            dof -= 1
        street = walls[0]
    while len(points) + len(lines) + len(planes) < objects:
        constraints.append(("on", through(points, f"post{len(points)}"), "ground"))
        dof += 2
    for listing in (points, lines, planes, constraints):
        rng.shuffle(listing)
    return Scene(points, lines, planes, constraints), dof
