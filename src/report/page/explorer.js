"use strict";
// Looks up what the Rust core computed. No bound is worked out here.
const curves = JSON.parse(document.getElementById("data").textContent);
const [kInput, betaInput] = ["k", "beta"].map((id) => document.getElementById(id));
const BOUNDS = [
  "Theorem 4, the paper's ceiling",
  "c(k), the tight ratio",
  "greedy (A1), guarantee",
  "A2, guarantee",
];

function fill(id, names, numbers) {
  const rows = names.map((name, index) => {
    const row = document.createElement("tr");
    const heading = row.appendChild(document.createElement("th"));
    heading.scope = "row";
    heading.textContent = name;
    const cell = row.insertCell();
    cell.textContent = numbers[index];
    cell.style.setProperty("--share", `${100 * Number(numbers[index])}%`);
    return row;
  });
  document.getElementById(id).replaceChildren(...rows);
}

function show() {
  const curve = curves[kInput.selectedIndex];
  const point = curve.points.find(({ beta }) => Number(beta) === Number(betaInput.value));
  document.getElementById("beta-value").textContent = point.beta;
  fill("bounds", BOUNDS, point.bounds);
  fill("algorithm", curve.starts, point.algorithm);
  fill("adversary", curve.releases, point.adversary);
}

kInput.addEventListener("change", show);
betaInput.addEventListener("input", show);
window.addEventListener("pageshow", show);
show();
document.getElementById("panel").hidden = false;
