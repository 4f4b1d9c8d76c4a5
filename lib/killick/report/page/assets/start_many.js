for (const section of document.querySelectorAll(".listing:has(table)")) {
  startTable(section, (row) => row.classList.toggle("unfolded"));
}
