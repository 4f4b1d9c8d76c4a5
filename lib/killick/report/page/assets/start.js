// Bring a row into the dot plot, with some of its surroundings, and show its alignment above that.
async function visit(element, headings) {
  const cells = Array.from(element.cells, (cell) => cell.textContent.trimEnd());
  const places = {};
  showAll();
  headings.forEach(({ dataset: { kind } }, column) => {
    if (!Object.hasOwn(view, kind)) return;
    places[kind] = parsePlace(cells[column]);
    const stretch = places[kind] && stretchOf(kind, places[kind]);
    const margin = stretch && Math.max(3000, (stretch[1] - stretch[0]) / 2);
    if (stretch) setView(kind, stretch[0] - margin, stretch[1] + margin);
  });
  const isShown = await showAlignment(`${headings[0].textContent}: ${cells[0]}`, places);
  document.getElementById(isShown ? "alignment" : "dots").scrollIntoView();
}

for (const section of document.querySelectorAll(".listing:has(table)")) startTable(section, visit);
for (const link of document.querySelectorAll(".save")) link.href = link.closest("section").querySelector("img").src;
startDotplot(document.querySelector("#dots canvas"));
startRibbons(document.querySelector("#ribbons canvas"));
addEventListener("resize", repaint);
showAll();
