"""The one compiled kernel that samples figures of any program.

Each value is computed three times, twice with noise added at every step. A value no larger than its
own noise counts as zero, so there is no tolerance to scale. This only guides the exact methods.

This file is imported only to compile it; `loading.py` calls the machine code.
"""

from __future__ import annotations

import math
from typing import TypeVar

import numpy as np
from numba import carray, cfunc, types
from numba.extending import register_jitable
from numpy.typing import NDArray

from ga.numeric.machine_code import CFunction

# The order of the table OPERATORS, repeated because a cached kernel is rebuilt only when this file changes.
FREE_POINT, FREE_VECTOR, SYMBOL, SIGN, ALONG, RADIAL, EITHER = range(7)
NUMBER, COS, ORIGIN, AXIS, POINT, ADD, SUB, MUL, DIV, SQRT, DOT, BRACKET = range(7, 19)
PLUS, MINUS, SCALE, PERP, CROSS, TRISECTOR = range(19, 25)
NEGATIVE, ZERO, POSITIVE = 1, 2, 4
NOISE = 1e-13
MARGIN = 30.0
LANES = 3
MAX_COMPARED = 200  # points checked against each other for coincidence

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Signs = NDArray[np.int8]
Counts = NDArray[np.int64]
State = NDArray[np.uint64]  # of the random generator
Code = tuple[Indices, Indices, Floats]  # operands, where each register's operands start, and constants
Extremes = tuple[Floats, NDArray[np.bool_]]
Function = TypeVar("Function")
# Nothing here allocates, so reference counts, which would cost more than the arithmetic, are left out.
# Passing arrays to a helper costs more than most helpers do, so all are inlined.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "forceinline": True}


def _helper(function: Function) -> Function:
    compiled: Function = register_jitable(**_OPTIONS)(function)
    return compiled


@_helper
def _uniform(state: State) -> float:
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(np.int64(state[0] >> np.uint64(11))) * 2.0**-52 - 1.0


@_helper
def _sign(work: Floats, i: int, lanes: int) -> int:
    size = abs(work[i, 0, 0]) + abs(work[i, 0, 1]) + abs(work[i, 0, 2])
    noise = 0.0
    for lane in range(1, lanes):
        for k in range(3):
            noise += abs(work[i, lane, k] - work[i, 0, k])
    if not size + noise < 1e300:
        return 0
    if size <= MARGIN * noise:
        return ZERO
    return NEGATIVE if work[i, 0, 0] < 0 else POSITIVE


@_helper
def _coincide(work: Floats, i: int, j: int) -> bool:
    size = noise = 0.0
    for k in range(3):
        gap = work[i, 0, k] - work[j, 0, k]
        size += abs(gap)
        for lane in range(1, LANES):
            noise += abs(work[i, lane, k] - work[j, lane, k] - gap)
    return bool(size <= MARGIN * noise)


@_helper
def _draw(
    code: int, i: int, draw: Floats, guide: Floats, spread: float, size: float, dimension: int, state: State
) -> None:
    """Choose a leaf's own numbers: near the guide if there is one, else anywhere."""
    for k in range(3):
        value = _uniform(state)
        guided = not math.isnan(guide[i, k])
        if code in (SIGN, EITHER) and guided:
            value = guide[i, k]
        elif code in (SIGN, EITHER):
            value = 1.0 if value > 0 else -1.0
        elif guided:
            value = guide[i, k] + value * spread * (size if code <= FREE_VECTOR else 1.0)
        elif code <= FREE_VECTOR:
            value *= size
        elif code == RADIAL:
            value += _uniform(state) + _uniform(state)
        else:
            value = 0.4 + 0.7 * math.tan(1.45 * value)
        draw[i, k] = value if k < dimension else 0.0


@_helper
def _position(count: int, state: State) -> int:
    return int((_uniform(state) + 1) / 2 * count)


@_helper
def _magnitude(landmarks: Floats, state: State) -> float:
    """A size some orders of magnitude from a landmark, or else very near one."""
    landmark: float = landmarks[_position(len(landmarks), state)]
    side = _uniform(state)
    depth = _uniform(state)
    if side > -0.5:
        return landmark * math.exp(9 * depth * abs(depth))
    return landmark * (1 + math.copysign(math.exp(-16 * abs(depth)), depth))


@_helper
def _stray(
    code: int,
    i: int,
    draw: Floats,
    work: Floats,
    points: Indices,
    extremes: Extremes,
    side: float,
    state: State,
) -> None:
    """Make a leaf's draw extreme: a number huge or tiny, a point far from another or close by.

    Open choices all take one `side`. The other point is an earlier one, or a constant one, whose place
    is left over from the last attempt.
    """
    landmarks, constant = extremes
    if code in (SIGN, EITHER):
        draw[i, 0] = side
    elif code in (SYMBOL, ALONG):
        draw[i, 0] = math.copysign(_magnitude(landmarks, state), _uniform(state))
    elif code <= FREE_VECTOR:
        base = points[_position(len(points), state)] if code == FREE_POINT else i
        stretch = _magnitude(landmarks, state) / np.sqrt(draw[i, 0] ** 2 + draw[i, 1] ** 2 + draw[i, 2] ** 2)
        for k in range(3):
            draw[i, k] = draw[i, k] * stretch + (work[base, 0, k] if base < i or constant[base] else 0.0)


@_helper
def _product(work: Floats, operands: Indices, start: int, stop: int, lane: int) -> complex:
    total = 1.0 + 0.0j
    for k in range(start, stop, 2):
        u, v = operands[k], operands[k + 1]
        total *= complex(work[u, lane, 0], -work[u, lane, 1]) * complex(work[v, lane, 0], work[v, lane, 1])
    return total


@_helper
def _step(
    code: int,
    i: int,
    work: Floats,
    signs: Signs,
    draw: Floats,
    program: Code,
    dimension: int,
    lanes: int,
    state: State,
) -> None:
    """Compute register i in so many lanes."""
    operands, starts, constants = program
    start, stop = starts[i], starts[i + 1]
    a = operands[start] if stop > start else i
    b = operands[start + 1] if stop > start + 1 else i
    c = operands[start + 2] if stop > start + 2 else i
    for lane in range(lanes):
        ux, uy, uz = work[a, lane, 0], work[a, lane, 1], work[a, lane, 2]
        vx, vy, vz = work[b, lane, 0], work[b, lane, 1], work[b, lane, 2]
        x = y = z = 0.0
        if code in (MINUS, SUB):
            x, y, z = ux - vx, uy - vy, uz - vz
        elif code in (PLUS, ADD):
            x, y, z = ux + vx, uy + vy, uz + vz
        elif code in (SCALE, MUL):
            x, y, z = ux * vx, ux * vy, ux * vz
        elif code == POINT:
            x, y, z = ux, uy, uz
        elif code == DOT:
            x = (
                ux * vx + uy * vy + uz * vz
                if stop == start + 2
                else _product(work, operands, start, stop, lane).real
            )
        elif code == BRACKET and dimension == 2:
            x = _product(work, operands, start, stop, lane).imag
        elif code in (CROSS, BRACKET):
            x, y, z = uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx
            if code == BRACKET:
                x, y, z = x * work[c, lane, 0] + y * work[c, lane, 1] + z * work[c, lane, 2], 0.0, 0.0
        elif code == DIV:
            x = math.nan if signs[b] == ZERO else ux / vx
        elif code == PERP:
            x, y = -uy, ux
        elif code in (NUMBER, COS):
            x = constants[i]
        elif code <= FREE_VECTOR:
            x, y, z = draw[i, 0], draw[i, 1], draw[i, 2]
        elif code <= SIGN:
            x = draw[i, 0]
        elif code == ALONG:
            x, y, z = draw[i, 0] * ux, draw[i, 0] * uy, draw[i, 0] * uz
        elif code == SQRT:
            x = 0.0 if signs[a] == ZERO else np.sqrt(ux)
        elif code == RADIAL:
            length = np.sqrt(ux / (draw[i, 0] ** 2 + draw[i, 1] ** 2 + draw[i, 2] ** 2))
            x, y, z = length * draw[i, 0], length * draw[i, 1], length * draw[i, 2]
        elif code == EITHER:
            root = 0.0 if signs[c] == ZERO else draw[i, 0] * np.sqrt(work[c, lane, 0])
            x, y, z = ux + root * vx, uy + root * vy, uz + root * vz
        elif code == AXIS:
            x, y, z = 1.0 * (constants[i] == 0), 1.0 * (constants[i] == 1), 1.0 * (constants[i] == 2)
        elif code == TRISECTOR:
            turn = math.atan2(ux * vy - uy * vx, ux * vx + uy * vy) * 2 / 3
            real, imag = 1 + math.cos(turn), math.sin(turn)
            x, y = ux * real - uy * imag, ux * imag + uy * real
        if lane:
            x, y = x * (1 + NOISE * _uniform(state)), y * (1 + NOISE * _uniform(state))
            z = z * (1 + NOISE * _uniform(state)) if dimension == 3 else z
        work[i, lane, 0], work[i, lane, 1], work[i, lane, 2] = x, y, z


@_helper
def _sample(
    codes: Indices,
    program: Code,
    allowed: Signs,
    points: Indices,
    guide: Floats,
    extremes: Extremes,
    spread: float,
    size: float,
    dimension: int,
    state: State,
    work: Floats,
    steps: int,
    replayed: int,
    out: tuple[Floats, Signs, Floats, Indices, Indices, Counts],
) -> int:
    """Fill `out` with as many figures as `steps` allow, and return how many.

    `state` holds the random generator, and `work` is scratch space of shape (registers, LANES, 3).
    `extremes` is `Program.extremes()`, for half of the leaves to take extreme values, or else empty arrays.
    If `replayed` is not 0, the draws already in `out` are computed in so many lanes, and none is refused:
    a register that has no value gets the sign 0.
    """
    lanes = replayed if replayed else LANES
    landmarks = extremes[0]
    values, all_signs, draws, others, twins, failures = out
    operands, starts, _ = program
    count = len(codes)
    for figure in range(len(values)):
        signs, draw, other = all_signs[figure], draws[figure], others[figure]
        extent = size if spread > 0 else size * math.exp(2.5 * _uniform(state) ** 3)
        side, bias = 1.0 - 2 * (figure % 2), 0.5 - figure // 2 % 3 * 0.75
        if len(landmarks):
            extent = _magnitude(landmarks, state)
        i = furthest = setbacks = 0
        while i < count:
            steps -= 1
            if steps < 0:
                return figure
            code = codes[i]
            if code <= EITHER and not replayed:
                _draw(code, i, draw, guide, spread, extent, dimension, state)
                if len(landmarks) and _uniform(state) > (bias if code in (SIGN, EITHER) else 0.0):
                    _stray(code, i, draw, work, points, extremes, side, state)
            other[i] = -1
            fits = True
            if code == EITHER and lanes == LANES:
                # Look at the opposite root first, so that the last one computed is the one kept.
                for turn in range(3):
                    draw[i, 0] = -draw[i, 0]
                    _step(code, i, work, signs, draw, program, dimension, lanes, state)
                    old = -1
                    for k in range(starts[i] + 3, starts[i + 1]):
                        if old < 0 and _coincide(work, i, operands[k]):
                            old = operands[k]
                    fits = old < 0
                    if fits and (turn > 0 or other[i] >= 0):
                        break
                    other[i] = max(old, other[i])
            else:
                _step(code, i, work, signs, draw, program, dimension, lanes, state)
            signs[i] = _sign(work, i, lanes)
            if not fits:
                signs[i] = 0
            if replayed or signs[i] & allowed[i]:
                i += 1
                if i > furthest:
                    furthest, setbacks = i, 0
                continue
            # Draw again from a recent leaf, reaching further back the more often this step fails.
            failures[i] += 1
            setbacks += 1
            back = 1 + int((_uniform(state) + 1) * setbacks * setbacks / 8)
            while i > 0 and back > (codes[i] <= EITHER):
                back -= codes[i] <= EITHER
                i -= 1
            if i == 0 and spread == 0:
                extent = size * math.exp(5 * _uniform(state) ** 3)
                if len(landmarks):
                    extent = _magnitude(landmarks, state)
        for i in range(count):
            for k in range(3):
                values[figure, i, k] = work[i, 0, k]
        for later in range(min(len(points), MAX_COMPARED if lanes == LANES else 0)):
            for earlier in range(later):
                twins[figure] += _coincide(work, points[later], points[earlier])
    return len(values)


def _entry(
    codes: int,
    operands: int,
    starts: int,
    constants: int,
    allowed: int,
    points: int,
    guide: int,
    landmarks: int,
    constant: int,
    state: int,
    work: int,
    values: int,
    signs: int,
    draws: int,
    others: int,
    twins: int,
    failures: int,
    registers: int,
    operand_count: int,
    point_count: int,
    landmark_count: int,
    figures: int,
    dimension: int,
    steps: int,
    replayed: int,
    spread: float,
    size: float,
) -> int:
    """`_sample` with a C signature: the addresses of its arrays, then their lengths and its numbers."""
    program = (
        carray(operands, operand_count, np.int32),
        carray(starts, registers + 1, np.int32),
        carray(constants, registers, np.float64),
    )
    out = (
        carray(values, (figures, registers, 3), np.float64),
        carray(signs, (figures, registers), np.int8),
        carray(draws, (figures, registers, 3), np.float64),
        carray(others, (figures, registers), np.int32),
        carray(twins, figures, np.int32),
        carray(failures, registers, np.int64),
    )
    return _sample(
        carray(codes, registers, np.int32),
        program,
        carray(allowed, registers, np.int8),
        carray(points, point_count, np.int32),
        carray(guide, (registers, 3), np.float64),
        (carray(landmarks, landmark_count, np.float64), carray(constant, registers, np.bool_)),
        spread,
        size,
        dimension,
        carray(state, 1, np.uint64),
        carray(work, (registers, LANES, 3), np.float64),
        steps,
        replayed,
        out,
    )


def compile_entry() -> CFunction:
    signature = types.int64(*[types.voidptr] * 17, *[types.int64] * 8, types.float64, types.float64)
    compiled: CFunction = cfunc(signature, error_model="numpy")(_entry)
    return compiled
