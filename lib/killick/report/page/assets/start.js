for (const section of document.querySelectorAll(".listing:has(table)")) startTable(section);
for (const link of document.querySelectorAll(".save")) link.href = link.closest("section").querySelector("img").src;
startDotplot(document.querySelector("#dots canvas"));
startRibbons(document.querySelector("#ribbons canvas"));
addEventListener("resize", repaint);
showAll();
