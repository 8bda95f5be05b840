// Reads the heatmap at the pointer, from the same CSV that the figure offers for download.
const readout = document.getElementById("readout");
const hint = readout.textContent;
const { page, panels, limits, columns, rows } = JSON.parse(readout.dataset.layout);
const image = document.querySelector("#heatmap img");
const csv = atob(document.querySelector('a[download="heatmap.csv"]').href.split(",")[1]);
const [header, ...cells] = csv.trim().split("\n").map((line) => line.split(","));

function read(event) {
  const box = image.getBoundingClientRect();
  const x = ((event.clientX - box.left) * page) / box.width;
  const y = ((event.clientY - box.top) * page) / box.width;
  readout.textContent = hint;
  for (const panel of panels) {
    const gamma = ((x - panel.left) / panel.width) * limits[0];
    const lambda = (1 - (y - panel.top) / panel.height) * limits[1];
    const up = lambda / (4 - 2 * gamma);
    if (gamma > 0 && gamma < 2 && up > 0 && up < 1) {
      const cell = cells[Math.floor(up * rows) * columns + Math.floor((gamma / 2) * columns)];
      const value = (name) => Number(cell[header.indexOf(name)]).toPrecision(4);
      readout.textContent = `γ = ${value("gamma")}, λ = ${value("lambda")}, μ₀ = ${value("mu0")}, q = ${value("q")}`;
    }
  }
}
image.addEventListener("pointermove", read);
image.addEventListener("pointerdown", read);

// Paper cannot be unfolded, so everything is open in print.
let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("details:not([open])")];
  folded.forEach((details) => (details.open = true));
});
addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)));
