// A figure that follows a drag. Its outlines are those of strokes.py; places on the page are [x, y, 0].

const CURVE_SAMPLES = 360, FARTHEST = 9600, LONGEST_JUMP = 400;
const SETTLING_STRIDE = 12; // pixels that a point moves before the hypotheses are met again
const unit = (v) => times(1 / Math.hypot(...v), v);
const turned = (v, turn) => plus(times(Math.cos(turn), v), times(Math.sin(turn), perp(v)));
const pair = (z) => `${z[0].toFixed(2)} ${z[1].toFixed(2)}`;
const polyline = (places) => `M${places.map(pair).join("L")}`;

function circleOutline(centre, radius) {
  const rim = [0, 1, 2, 3, 4].map((k) => pair(plus(centre, turned(scalar(radius), (-k * Math.PI) / 2))));
  return `M${rim.join(`A${radius} ${radius} 0 0 0 `)}`;
}

function triangles(corners) {
  return corners.flatMap((a, i) =>
    corners.slice(i + 1).flatMap((b, j) =>
      corners.slice(i + j + 2).map((c) => (cross(minus(b, a), minus(c, a))[2] > 0 ? [a, b, c] : [a, c, b]))));
}

function setOutline(path, outline) {
  path.setAttribute("d", /NaN|Infinity/.test(outline) ? "" : outline);
}

function placeOf(dot) {
  const { e, f } = dot.transform.baseVal.getItem(0).matrix;
  return [e, f, 0];
}

class Figure {
  constructor(element) {
    Object.assign(this, JSON.parse(element.dataset.motion));
    this.element = element;
    this.dots = [...element.querySelectorAll(".point")];
    this.paths = [...element.querySelectorAll(".shapes path")];
    this.labels = this.dots.map((dot) => dot.querySelector("text"));
    this.homes = this.labels.map((label) => label && [+label.getAttribute("x"), +label.getAttribute("y"), 0]);
    this.caption = element.querySelector("figcaption");
    this.firstCaption = this.caption.textContent;
    this.start = this.draws = this.program.map(([, , own = [null]]) =>
      [0, 1, 2].map((k) => (k >= this.dimension || k >= own.length ? 0 : own[k] ?? NaN)));
    [this.origin, ...this.axes] = this.view.map(([x, y]) => [x, y, 0]);
  }

  way(vector) {
    return this.axes.reduce((sum, axis, k) => plus(sum, times(vector[k], axis)), [0, 0, 0]);
  }

  place(point) {
    return plus(this.origin, this.way(point));
  }

  unknowns(registers) {
    return registers.flatMap((register) => {
      const [op] = this.program[register], own = this.draws[register];
      const ownSize = op === "radial" ? Math.hypot(...own) : 0.5 + Math.abs(own[0]);
      const unit = op.startsWith("free") ? 200 / this.scale : ownSize;
      const count = op === "along" || op === "symbol" ? 1 : this.dimension;
      return [0, 1, 2].slice(0, count).map((axis) => ({ register, axis, unit }));
    });
  }

  // Bring a point as near the target as the hypotheses allow.
  move(index, target) {
    if (this.binding.length || !this.tryMove(index, target)) {
      const from = placeOf(this.dots[index]), gap = minus(target, from);
      const strides = Math.ceil(Math.hypot(...gap) / (this.binding.length ? SETTLING_STRIDE : 4));
      for (let k = 1; k <= strides && this.tryMove(index, plus(from, times(k / strides, gap))); k++);
    }
    this.paint();
  }

  tryMove(index, target) {
    const [point, ...leaves] = this.points[index], needed = this.program.slice(0, point + 1);
    const miss = (draws) => minus(this.place(run(needed, draws)[point][0]), target).slice(0, 2);
    let draws = aimed(miss, this.draws, this.unknowns(leaves));
    if (leaves.length === 1 && this.program[leaves[0]][0] === "along") {
      // The parameter of a conic passes through infinity, where no short step can follow it.
      for (const start of [-3, 3]) {
        const trial = this.draws.map((own, register) => (register === leaves[0] ? scalar(start) : own));
        const other = aimed(miss, trial, this.unknowns(leaves));
        if (Math.hypot(...miss(other)) < Math.hypot(...miss(draws)) - 0.01) draws = other;
      }
    }
    if (this.binding.length) {
      // The other points give way, and this one only if they cannot.
      const unknowns = this.unknowns([...new Set([...this.sliding, ...leaves])]);
      for (const unknown of unknowns) unknown.unit /= leaves.includes(unknown.register) ? 30 : 1;
      draws = settled(this.program, draws, this.binding, unknowns);
    }
    const values = run(this.program, draws);
    const exists = this.points.every(([register]) => Number.isFinite(taxicab(values[register][0])));
    if (!exists || !hold(this.needed, values)) return false;
    this.draws = draws;
    return true;
  }

  reset() {
    this.draws = this.start;
    this.paint();
  }

  paint() {
    const values = run(this.program, this.draws), moved = this.draws !== this.start;
    const places = this.points.map(([register]) => this.place(values[register][0]));
    places.forEach((at, k) => this.dots[k].setAttribute("transform", `translate(${pair(at)})`));
    this.shapes.forEach(([kind, ...registers], k) => {
      const parts = registers.map((register) => values[register][0]);
      setOutline(this.paths[k], kind === "curve" ? this.curve(...registers) : this.outline(kind, parts));
    });
    this.separateLabels(places, moved);
    if (this.firstCaption) {
      const seems = `Moved: the claim seems to ${hold(this.claimed, values) ? "hold" : "fail"} here`;
      this.caption.textContent = moved ? seems : this.firstCaption;
    }
    this.resetButton().hidden = !moved;
  }

  resetButton() {
    if (!this.button) {
      this.button = this.element.appendChild(document.createElement("button"));
      this.button.textContent = "Reset";
      this.button.addEventListener("click", () => this.reset());
    }
    return this.button;
  }

  // A label keeps its side of its point unless something is in the way.
  separateLabels(places, moved) {
    this.widths ??= this.labels.map((label) => label?.getComputedTextLength());
    const { width, height } = this.element.querySelector("svg").viewBox.baseVal;
    const taken = places.map((at) => [at, 4, 4]);
    this.labels.forEach((label, k) => {
      if (!label) return;
      const half = this.widths[k] / 2 + 1, drop = [0, this.baseline, 0];
      const around = [0, 1, 2, 3, 4, 5, 6, 7].map((step) => {
        const [x, y] = turned(scalar(1), (step * Math.PI) / 4).map(Math.round);
        return [x * (half + 5), y * 14, 0];
      });
      const isInside = ([x, y]) => x >= half && x <= width - half && y >= 9 && y <= height - 9;
      const isClear = (offset) =>
        isInside(plus(places[k], offset)) &&
        taken.every(([at, across, down], j) => {
          const [x, y] = minus(plus(places[k], offset), at);
          return j === k || Math.abs(x) >= across + half || Math.abs(y) >= down + 9;
        });
      const home = minus(this.homes[k], drop);
      const fixed = !moved || this.dots[k].querySelector("path");
      const offset = fixed ? home : [home, ...around].find(isClear) ?? home;
      taken.push([plus(places[k], offset), half, 9]);
      label.setAttribute("x", offset[0]);
      label.setAttribute("y", offset[1] + this.baseline);
    });
  }

  outline(kind, parts) {
    const at = this.place(parts[0]);
    if (kind === "circle") return circleOutline(at, this.scale * Math.sqrt(parts[1][0]));
    if (kind === "polygon") return triangles(parts.map((part) => this.place(part))).map(polyline).join("");
    const u = unit(this.way(parts[1]));
    if (kind === "line") {
      const reach = parts.slice(2).map((part) => inner(minus(this.place(part), at), u)).filter(Number.isFinite);
      const ends = [Math.max(Math.min(...reach), -FARTHEST), Math.min(Math.max(...reach), FARTHEST)];
      return polyline(ends.map((end) => plus(at, times(end, u))));
    }
    const v = parts[2] ? unit(this.way(parts[2])) : perp(u);
    if (kind === "arc") {
      const turn = Math.atan2(cross(u, v)[2], inner(u, v));
      const rim = Array.from({ length: 13 }, (_, k) => plus(at, times(this.radius, turned(u, (turn * k) / 12))));
      return polyline([at, ...rim, at]);
    }
    const corner = ([x, y]) => plus(at, plus(times(x, u), times(y, v)));
    return this.marks[kind].map((path) => polyline(path.map(corner))).join("");
  }

  curve(place, leaf) {
    const program = this.program.slice(0, place + 1), draws = this.draws.slice();
    const pieces = [];
    for (let k = 0; k <= CURVE_SAMPLES; k++) {
      const turn = ((k + 0.5) * 2 * Math.PI) / CURVE_SAMPLES;
      draws[leaf] = program[leaf][0] === "radial" ? turned(scalar(1), turn) : scalar(Math.tan(turn / 2));
      const at = this.place(run(program, draws)[place][0]), last = pieces.at(-1)?.at(-1);
      const joined = last && Math.hypot(...minus(at, last)) < LONGEST_JUMP && Math.hypot(...at) <= FARTHEST;
      if (joined) pieces.at(-1).push(at);
      else pieces.push([at]);
    }
    return pieces.filter((piece) => piece.length > 1).map(polyline).join("");
  }
}
