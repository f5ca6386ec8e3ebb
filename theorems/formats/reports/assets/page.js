// The page listens once for all its problems, and reads a figure's program when it is first touched.

const REACH = { mouse: 14, touch: 26 }; // screen pixels within which a press takes a point
const figures = new WeakMap();
const indices = (text) => (text ? text.split(" ").map(Number) : []);
const groups = (text) => (text ? text.split(",").map(indices) : []);
let drag = null, litLine = null;

function figureOf(svg) {
  if (!figures.has(svg)) figures.set(svg, new Figure(svg.parentNode));
  return figures.get(svg);
}

function pointerIn(svg, { clientX, clientY }) {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
  return [x, y, 0];
}

function nearestHandle(target, pointer, reach) {
  const svg = target.closest?.("figure[data-motion] svg");
  if (!svg) return null;
  const at = pointerIn(svg, pointer);
  let nearest = null, least = reach / svg.getScreenCTM().a;
  for (const dot of svg.querySelectorAll(".free")) {
    const gap = Math.hypot(...minus(placeOf(dot), at));
    if (gap <= least) [nearest, least] = [dot, gap];
  }
  return nearest;
}

function moveTo(dot, target) {
  const svg = dot.ownerSVGElement, figure = figureOf(svg), { width, height } = svg.viewBox.baseVal;
  const within = (x, size) => Math.min(Math.max(x, 8), size - 8);
  light(null);
  figure.move(figure.dots.indexOf(dot), [within(target[0], width), within(target[1], height), 0]);
}

function lightUp(svg, line) {
  const spoken = new Set(indices(line.dataset.of)), dots = [...svg.querySelectorAll(".point")];
  const places = (group) => group.map((k) => placeOf(dots[k]));
  const outlines = groups(line.dataset.joins).map((group) => polyline(places(group)));
  for (const [a, b, c] of groups(line.dataset.circles).map(places)) {
    const [real, imag] = product([minus(b, a), minus(c, a)]), chord = minus(c, b);
    const centre = plus(b, times(0.5, plus(chord, times(real / imag, perp(chord)))));
    outlines.push(circleOutline(centre, Math.hypot(...minus(a, centre))));
  }
  const overlay = document.createElementNS(svg.namespaceURI, "path");
  overlay.classList.add("overlay");
  setOutline(overlay, outlines.join(""));
  svg.querySelector(".shapes").after(overlay);
  svg.classList.add("lighting");
  spoken.forEach((k) => dots[k].classList.add("lit"));
  for (const path of svg.querySelectorAll(".shapes path")) {
    const members = indices(path.dataset.of), shared = members.filter((k) => spoken.has(k)).length;
    // Where the text names its own segments or circles, other shapes on the same points stay dim.
    const whole = shared === members.length && shared >= (outlines.length ? 3 : 2);
    const round = path.matches(".circle, .curve") && shared >= 3 && !outlines.length;
    if (whole || round) path.classList.add("lit");
  }
}

function light(line) {
  if (line === litLine) return;
  const section = litLine?.closest("section");
  section?.querySelectorAll(".overlay").forEach((overlay) => overlay.remove());
  section?.querySelectorAll(".lit, .lighting").forEach((part) => part.classList.remove("lit", "lighting"));
  litLine = line;
  line?.classList.add("lit");
  line?.closest("section").querySelectorAll("figure svg").forEach((svg) => lightUp(svg, line));
}

document.addEventListener("pointerover", ({ target }) => light(target.closest("li[data-of]")));

document.addEventListener("pointerdown", (event) => {
  const dot = nearestHandle(event.target, event, REACH[event.pointerType] ?? REACH.mouse);
  if (!dot || event.button || drag) return;
  const svg = dot.ownerSVGElement;
  drag = { dot, svg, id: event.pointerId, offset: minus(placeOf(dot), pointerIn(svg, event)) };
  svg.setPointerCapture(event.pointerId);
  svg.classList.add("grabbed");
});

document.addEventListener("pointermove", (event) => {
  if (drag?.id === event.pointerId) return moveTo(drag.dot, plus(pointerIn(drag.svg, event), drag.offset));
  event.target.closest("svg")?.classList.toggle("grabbable", !!nearestHandle(event.target, event, REACH.mouse));
});

for (const ending of ["pointerup", "pointercancel"]) {
  document.addEventListener(ending, (event) => {
    if (drag?.id !== event.pointerId) return;
    drag.svg.classList.remove("grabbed");
    drag = null;
  });
}

// A touch on a point drags it, and anywhere else it scrolls.
document.addEventListener("touchstart", (event) => drag && event.preventDefault(), { passive: false });

document.addEventListener("keydown", (event) => {
  const way = { ArrowLeft: [-1, 0, 0], ArrowRight: [1, 0, 0], ArrowUp: [0, -1, 0], ArrowDown: [0, 1, 0] }[event.key];
  if (!way || !event.target.matches(".free")) return;
  event.preventDefault();
  moveTo(event.target, plus(placeOf(event.target), times(6, way)));
});

document.querySelector(".filters").addEventListener("input", ({ currentTarget: filters }) => {
  const verdicts = [...filters.querySelectorAll(":checked")].map((box) => box.value);
  const wanted = filters.querySelector("[type=search]").value.toLowerCase();
  const sections = document.querySelectorAll("section");
  document.querySelectorAll("tbody tr").forEach((row, k) => {
    const found = [1, 3].some((column) => row.cells[column].textContent.toLowerCase().includes(wanted));
    row.hidden = sections[k].hidden = !(found && verdicts.includes(row.dataset.verdict));
  });
});
