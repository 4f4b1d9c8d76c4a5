// The ribbon view of what the dot plot has in view.

function startRibbons(canvas) {
  const [MARGIN, BAR, GENE_ROW, MOST_RIBBONS] = [16, 5, 15, 6000];
  const width = () => canvas.clientWidth - 2 * MARGIN;
  const toX = (side, place) => MARGIN + ((place - view[side][0]) / spanOf(side)) * width();
  const genesDepth = (side) => BAR + 4 + (data[side].genes.name.length ? 2 * GENE_ROW : 0);
  const depth = (side) => genesDepth(side) + (data[side].records.name.length > 1 ? 18 : 3);
  // A height on a genome's track is measured outward from the ribbons.
  const toY = (side, height) =>
    side === "a" ? 46 + depth("a") - height : canvas.clientHeight - 46 - depth("b") + height;
  const rowOf = (side, gene) => BAR + 3 + GENE_ROW * (Boolean(data[side].genes.leftward[gene]) !== (side === "a"));

  const identities = data.lines.permille.filter((_, line) => data.lines.best[line]).sort((p, q) => p - q);
  const [palest, darkest] = [0.05, 0.95].map((share) => identities[Math.floor(share * identities.length)]);
  const opacityAt = (permille) =>
    palest < darkest ? 0.16 + 0.44 * clamp((permille - palest) / (darkest - palest), 0, 1) : 0.45;

  function paint() {
    const context = clearedContext(canvas);
    paintBands(context);
    for (const mark of marksInView()) paintMark(context, mark, toX("a", data.events.x[mark]), toY("a", -10));
    for (const side of "ab") {
      paintRecords(context, side);
      paintGenes(context, side);
      paintRuler(context, side);
    }
    if (!data.lines.x.length) write(context, "No matches", canvas.clientWidth / 2, canvas.clientHeight / 2, { size: 20 });
  }

  // Neighbours less than two pixels apart in both genomes become one band, which would otherwise look striped.
  const continues = ({ top, bottom }, next) =>
    Math.abs(next.top[0] - top[1]) < 2 &&
    Math.abs(next.bottom[0] - bottom[1]) < 2 &&
    (next.bottom[1] - next.bottom[0]) * (bottom[1] - bottom[0]) > 0;

  function bandsInView() {
    const parts = [];
    eachInView(data.lines, (line, x0, y0, x1, y1) => {
      const [top, bottom] = [[toX("a", x0), toX("a", x1)], [toX("b", y0), toX("b", y1)]];
      if (data.lines.best[line]) parts.push({ top, bottom, size: x1 - x0, same: (x1 - x0) * data.lines.permille[line] });
    });
    const bands = [];
    for (const part of parts.sort((p, q) => p.top[0] - q.top[0])) {
      const last = bands.slice(-8).findLast((band) => continues(band, part));
      if (last) {
        [last.top[1], last.bottom[1]] = [part.top[1], part.bottom[1]];
        last.size += part.size;
        last.same += part.same;
      } else bands.push(part);
    }
    bands.sort((p, q) => q.size - p.size);
    const isHair = ({ size }) => size < Math.min(spanOf("a") / 20000, bands[0].size / 10);
    return bands.slice(0, MOST_RIBBONS).filter((band) => !isHair(band));
  }

  function paintBands(context) {
    const [high, low] = [toY("a", 0), toY("b", 0)];
    const middle = (high + low) / 2;
    for (const { top, bottom, size, same } of bandsInView()) {
      context.beginPath();
      context.moveTo(top[0], high);
      context.bezierCurveTo(top[0], middle, bottom[0], middle, bottom[0], low);
      context.lineTo(bottom[1], low);
      context.bezierCurveTo(bottom[1], middle, top[1], middle, top[1], high);
      context.fillStyle = context.strokeStyle = bottom[0] < bottom[1] ? colours.forward : colours.reverse;
      context.globalAlpha = opacityAt(same / size);
      context.fill();
      context.lineWidth = 0.1;
      context.stroke();
    }
    context.globalAlpha = 1;
  }

  function paintRecords(context, side) {
    const [top, toPixel] = [Math.min(toY(side, 0), toY(side, BAR)), (place) => toX(side, place)];
    context.fillStyle = colours.gene;
    context.fillRect(MARGIN, top, width(), BAR);
    for (const { record, ends } of recordsInView(side, toPixel)) {
      context.fillStyle = record % 2 ? colours.noise : colours.backbone;
      context.fillRect(ends[0], top, ends[1] - ends[0], BAR);
    }
    paintNotSearched(context, side, toPixel, (x, size) => [x, top, size, BAR]);
    for (const { text, middle } of recordLabels(side, toPixel, (label) => textWidth(context, label.text, 11) + 5)) {
      write(context, text, middle, toY(side, genesDepth(side) + 8), { size: 11 });
    }
  }

  function paintGenes(context, side) {
    const { name, start, length, leftward, onlyHere, broken, notSearched } = data[side].genes;
    start.forEach((first, gene) => {
      if (first >= view[side][1] || first + length[gene] <= view[side][0]) return;
      const [left, right] = [first, first + length[gene]].map((place) => toX(side, clamp(place, ...view[side])));
      const top = Math.min(toY(side, rowOf(side, gene)), toY(side, rowOf(side, gene) + GENE_ROW - 2));
      const [middle, bottom] = [top + (GENE_ROW - 2) / 2, top + GENE_ROW - 2];
      const mark = onlyHere[gene] ? "lone_gene" : broken[gene] ? "broken_gene" : notSearched[gene] && "not_searched";
      context.fillStyle = colours[mark || "gene"];
      if (right - left < 3) return context.fillRect(left, top, right - left + 0.2, GENE_ROW - 2);
      const [tail, tip] = leftward[gene] ? [right, left] : [left, right];
      const neck = tip + Math.sign(tail - tip) * Math.min(6, (right - left) / 2);
      context.beginPath();
      for (const corner of [[tail, top], [neck, top], [tip, middle], [neck, bottom], [tail, bottom]]) {
        context.lineTo(...corner);
      }
      context.fill();
      if (right - left > 24 && textWidth(context, name[gene], 10) < right - left - 8) {
        const colour = mark ? "#000" : "#fff";
        write(context, name[gene], (tail + neck) / 2, middle + 0.5, { size: 10, colour });
      }
    });
  }

  function paintRuler(context, side) {
    const { ticks, title, note } = ruler(side, width());
    const at = (height) => toY(side, depth(side) + height);
    context.fillStyle = colours.faint_ink;
    context.fillRect(MARGIN, at(0), width(), 1);
    for (const { place, text } of ticks) {
      context.fillRect(Math.round(toX(side, place)), Math.min(at(0), at(4)), 1, 5);
      write(context, text, toX(side, place), at(13));
    }
    write(context, title, MARGIN, at(34), { size: 14, colour: colours.ink, align: "left" });
    if (width() > 600) write(context, note, MARGIN + width(), at(34), { size: 11, align: "right" });
  }

  canvas.addEventListener("pointermove", (event) => {
    const side = event.offsetY < canvas.clientHeight / 2 ? "a" : "b";
    const height = (event.offsetY - toY(side, 0)) * (side === "a" ? -1 : 1);
    const place = view[side][0] + ((event.offsetX - MARGIN) / width()) * spanOf(side);
    if (height < 0 || height > depth(side) || place < view[side][0] || place > view[side][1]) return showTip(event, []);
    const gene = geneAt(side, place, (gene) => height >= rowOf(side, gene) && height < rowOf(side, gene) + GENE_ROW);
    showTip(event, [placeInWords(side, place, gene)]);
  });
  canvas.addEventListener("pointerleave", (event) => showTip(event, []));
  painters.push(paint);
}
