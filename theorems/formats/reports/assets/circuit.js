"use strict";
// The straight-line program of a figure, run as in floats.py. A value is three lanes, two of them with noise,
// and a lane is [x, y, z]; a scalar uses x alone.

const plus = (u, v) => [u[0] + v[0], u[1] + v[1], u[2] + v[2]];
const minus = (u, v) => [u[0] - v[0], u[1] - v[1], u[2] - v[2]];
const times = (k, v) => [k * v[0], k * v[1], k * v[2]];
const inner = (u, v) => u.reduce((sum, x, k) => sum + x * v[k], 0);
const cross = (u, v) => [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
const scalar = (x) => [x, 0, 0];
const perp = (v) => [-v[1], v[0], 0];
const taxicab = (v) => Math.abs(v[0]) + Math.abs(v[1]) + Math.abs(v[2]);

function product(factors) {
  let real = 1, imag = 0;
  for (let k = 0; k < factors.length; k += 2) {
    const a = inner(factors[k], factors[k + 1]), b = cross(factors[k], factors[k + 1])[2];
    [real, imag] = [real * a - imag * b, real * b + imag * a];
  }
  return [real, imag];
}

function isZero([plain, first, second]) {
  return taxicab(plain) <= 30 * (taxicab(minus(first, plain)) + taxicab(minus(second, plain)));
}

// Each takes one lane of its operands, and the step's own numbers.
const OPERATORS = {
  number: (_, own) => scalar(own[0]),
  cos: (_, own) => scalar(own[0]),
  symbol: (_, own) => scalar(own[0]),
  sign: (_, own) => scalar(own[0]),
  origin: () => [0, 0, 0],
  axis: (_, own) => [0, 1, 2].map((k) => +(k === own[0])),
  free_point: (_, own) => own,
  free_vector: (_, own) => own,
  point: ([place]) => place,
  add: ([x, y]) => plus(x, y),
  plus: ([u, v]) => plus(u, v),
  sub: ([x, y]) => minus(x, y),
  minus: ([u, v]) => minus(u, v),
  mul: ([x, y]) => times(x[0], y),
  scale: ([x, v]) => times(x[0], v),
  div: ([x, y]) => scalar(x[0] / y[0]),
  sqrt: ([x]) => scalar(Math.sqrt(x[0])),
  dot: (factors) => scalar(product(factors)[0]),
  bracket: (factors) =>
    scalar(factors.length === 3 ? inner(cross(factors[0], factors[1]), factors[2]) : product(factors)[1]),
  perp: ([v]) => perp(v),
  cross: ([u, v]) => cross(u, v),
  along: ([v], own) => times(own[0], v),
  radial: ([x], own) => times(Math.sqrt(x[0] / inner(own, own)), own),
  either: ([middle, v, x], own) => plus(middle, times(own[0] * Math.sqrt(x[0]), v)),
  trisector([u, v]) {
    const [real, imag] = product([u, v]), turn = (Math.atan2(imag, real) * 2) / 3;
    return plus(times(1 + Math.cos(turn), u), times(Math.sin(turn), perp(u)));
  },
};
const DELICATE = { div: 1, sqrt: 0, radial: 0, either: 2 }; // the operand for which being zero matters
const NOISE = Array.from({ length: 251 }, (_, k) => 1 + 1e-13 * Math.sin(1 + k * k));

// `draws` holds the numbers of each step. What cannot be constructed is NaN.
function run(program, draws) {
  const values = [];
  program.forEach(([op, operands], register) => {
    const args = operands.map((operand) => values[operand]);
    if (op in DELICATE && isZero(args[DELICATE[op]])) {
      args[DELICATE[op]] = [0, 1, 2].map(() => scalar(op === "div" ? NaN : 0));
    }
    const compute = (own) =>
      [0, 1, 2].map((lane) => {
        const value = OPERATORS[op](args.map((arg) => arg[lane]), own);
        return lane ? value.map((x, k) => x * NOISE[(7 * register + 3 * lane + k) % NOISE.length]) : value;
      });
    let value = compute(draws[register]);
    const isOld = (old) => isZero(value.map((lane, k) => minus(lane, old[k])));
    if (op === "either" && args.slice(3).some(isOld)) value = compute(times(-1, draws[register]));
    values.push(value);
  });
  return values;
}

function hold(atoms, values) {
  return atoms.every(([register, relation]) => {
    const value = values[register];
    if (!Number.isFinite(taxicab(value[0]))) return false;
    if (isZero(value)) return relation === "=" || relation === ">=";
    return relation === "!=" || (relation !== "=" && value[0][0] > 0);
  });
}
