// Solving for the leaves of a figure, as in solving.py. An unknown is {register, axis, unit}.

const NUDGE = 1e-7;

function shifted(draws, unknowns, steps) {
  const moved = draws.map((own) => own.slice());
  unknowns.forEach(({ register, axis, unit }, k) => (moved[register][axis] += unit * steps[k]));
  return moved;
}

// The misses that `measure` finds, and for each its slopes along the unknowns.
function linearised(measure, draws, unknowns) {
  const misses = measure(draws);
  const nudged = unknowns.map((unknown) => measure(shifted(draws, [unknown], [NUDGE])));
  return [misses, misses.map((miss, row) => nudged.map((after) => (after[row] - miss) / NUDGE))];
}

// The least change that would remove the misses. The system is positive definite, so needs no pivots.
function leastSteps(misses, slopes, damping) {
  const floor = 1e-10 * slopes.reduce((sum, row) => sum + inner(row, row), 1e-9);
  const rows = slopes.map((row, i) => [
    ...slopes.map((other, j) => inner(row, other) + (i === j ? damping + floor : 0)),
    misses[i],
  ]);
  rows.forEach((pivot, i) => {
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[i] / pivot[i];
      pivot.forEach((x, k) => (row[k] -= factor * x));
    }
  });
  const weights = rows.map((row, i) => -row.at(-1) / row[i]);
  return slopes[0].map((_, k) => inner(weights, slopes.map((row) => row[k])));
}

// Draws that make the misses as small as short steps can.
function aimed(measure, draws, unknowns) {
  for (let round = 0; round < 20; round++) {
    const [misses, slopes] = linearised(measure, draws, unknowns);
    const steps = leastSteps(misses, slopes, 1e-4 * inner(slopes.flat(), slopes.flat())), error = Math.hypot(...misses);
    let better = null;
    for (let share = 1; share > 1e-3 && !better; share /= 2) {
      const trial = shifted(draws, unknowns, steps.map((step) => share * step));
      if (Math.hypot(...measure(trial)) < error - 1e-4) better = trial;
    }
    if (!better) break;
    draws = better;
  }
  return draws;
}

// Draws near these at which the registers are zero.
function settled(program, draws, registers, unknowns) {
  const measure = (trial) => {
    const values = run(program, trial);
    return registers.flatMap((register) => values[register][0]);
  };
  const equations = registers.map((register) => [register, "="]);
  // One more round after they hold makes their consequences hold too.
  for (let round = 0, done = false; round < 14 && !done; round++) {
    done = hold(equations, run(program, draws));
    const [values, steep] = linearised(measure, draws, unknowns);
    const size = (row) => Math.hypot(...steep.slice(row - (row % 3), row - (row % 3) + 3).flat()) || 1;
    const misses = values.map((value, row) => value / size(row));
    const slopes = steep.map((slope, row) => slope.map((x) => x / size(row)));
    draws = shifted(draws, unknowns, leastSteps(misses, slopes, inner(misses, misses)));
  }
  return draws;
}
