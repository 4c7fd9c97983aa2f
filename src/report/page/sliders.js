"use strict";
// The bounds and strategies are looked up. Only the matrix's powers of β are worked out here.
const byId = (id) => document.getElementById(id);
const curves = JSON.parse(byId("data").textContent);
// In the order of the data, and of the table below the curves. Each is a class in the style sheet.
const BOUNDS = ["theorem4", "tight", "greedy", "a2"];
// The frames of the two pictures, within their view boxes.
const CHART = { left: 40, top: 8, width: 308, height: 204 };
const MATRIX = { left: 62, top: 8, side: 272 };
// The darkest shade on which the text is still easy to read.
const DARKEST = 0.7;

// The points at this k, one for each hundredth of β.
function pointsAt(k) {
  return curves.find((curve) => curve.k === k).points.map((line, index) => {
    const words = line.split(" ");
    const bounds = words.slice(0, BOUNDS.length);
    return { beta: (index + 1) / 100, bounds, strategy: words.slice(BOUNDS.length) };
  });
}

function draw(svg, name, attributes) {
  const element = svg.appendChild(document.createElementNS(svg.namespaceURI, name));
  for (const [key, value] of Object.entries(attributes)) {
    element.setAttribute(key, value);
  }
  return element;
}

function label(svg, x, y, text, attributes = {}) {
  draw(svg, "text", { x, y, "text-anchor": "middle", ...attributes }).textContent = text;
}

function upwardLabel(svg, x, y, text) {
  label(svg, x, y, text, { transform: `rotate(-90 ${x} ${y})` });
}

function drawCurves(svg, points, chosen) {
  const x = (beta) => CHART.left + CHART.width * beta;
  const y = (ratio) => CHART.top + CHART.height * (1 - ratio);
  svg.replaceChildren();
  for (const tick of [0, 0.2, 0.4, 0.6, 0.8, 1]) {
    const lines = `M${x(0)} ${y(tick)}H${x(1)}M${x(tick)} ${y(0)}V${y(1)}`;
    draw(svg, "path", { class: "rule", d: lines });
    label(svg, x(tick), y(0) + 12, tick);
    label(svg, x(0) - 5, y(tick), tick, { "text-anchor": "end" });
  }
  label(svg, x(0.5), y(0) + 28, "β");
  upwardLabel(svg, 7, y(0.5), "competitive ratio");
  draw(svg, "path", { class: "chosen", d: `M${x(chosen.beta)} ${y(0)}V${y(1)}` });
  BOUNDS.forEach((name, index) => {
    const corners = points.map((point) => `${x(point.beta)},${y(point.bounds[index])}`);
    draw(svg, "polyline", { class: name, points: corners.join(" ") });
    draw(svg, "circle", { class: name, cx: x(chosen.beta), cy: y(chosen.bounds[index]), r: 4 });
  });
}

function drawMatrix(svg, k, beta) {
  const { left, top, side } = MATRIX;
  const cell = side / k;
  svg.replaceChildren();
  for (let release = 1; release <= k; release++) {
    const y = top + (release - 1) * cell;
    label(svg, left - 5, y + cell / 2, release < k ? release : "never", { "text-anchor": "end" });
    for (let start = 0; start < k; start++) {
      const x = left + start * cell;
      const ratio = start < release ? beta ** (k - release + start) : 1;
      draw(svg, "rect", { x, y, width: cell, height: cell, "fill-opacity": DARKEST * ratio });
      const digits = ratio === 1 ? "1" : ratio.toFixed(2).replace(/^0/, "");
      label(svg, x + cell / 2, y + cell / 2, digits, { class: "entry" });
    }
  }
  for (let start = 0; start < k; start++) {
    label(svg, left + (start + 0.5) * cell, top + side + 12, start);
  }
  label(svg, left + side / 2, top + side + 30, "start of the long job");
  upwardLabel(svg, 12, top + side / 2, "release of the short job");
}

// A row for each move: its name, its probability, and then a bar in a cell of its own.
function listMoves(body, names, probabilities) {
  body.replaceChildren();
  names.forEach((name, index) => {
    const row = body.insertRow();
    const heading = row.appendChild(document.createElement("th"));
    heading.scope = "row";
    heading.textContent = name;
    row.insertCell().textContent = probabilities[index];
    const bar = row.insertCell().appendChild(document.createElement("div"));
    bar.className = "bar";
    bar.style.width = `${100 * probabilities[index]}%`;
  });
}

function show() {
  const k = byId("k").valueAsNumber;
  const points = pointsAt(k);
  const chosen = points[Math.round(100 * byId("beta").valueAsNumber) - 1];
  byId("k-value").textContent = k;
  byId("beta-value").textContent = chosen.beta.toFixed(2);
  drawCurves(byId("curves"), points, chosen);
  drawMatrix(byId("matrix"), k, chosen.beta);
  byId("bounds").querySelectorAll("td").forEach((cell, index) => {
    cell.textContent = chosen.bounds[index];
  });
  const starts = chosen.strategy.map((_, time) => `at ${time}`);
  listMoves(byId("algorithm"), starts, chosen.strategy);
  // The adversary's best strategy is the algorithm's in reverse.
  listMoves(byId("adversary"), [...starts.slice(1), "never"], [...chosen.strategy].reverse());
}

byId("panel").addEventListener("input", show);
window.addEventListener("pageshow", show);
show();
byId("panel").hidden = false;
