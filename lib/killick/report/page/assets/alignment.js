// The alignment of a table's row, base by base, above the dot plot's view of it.

const [LINE_COLUMNS, PAGE_LINES] = [100, 8];
let unpackedColumns = null;

function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).arrayBuffer().then((buffer) => new Uint8Array(buffer));
}

// The alignments on a place of A, of B, or on both. If one has just those places, it is the only one.
function alignmentsAt(places) {
  const all = data.alignments;
  const sides = [..."ab"].filter((side) => places[side]);
  const inBoth = (test) => (row) => sides.every((side) => all[side].name[row] === places[side].name && test(side, row));
  const overlaps = (side, row) => all[side].start[row] < places[side].end && all[side].end[row] > places[side].start;
  const equals = (side, row) => all[side].start[row] === places[side].start && all[side].end[row] === places[side].end;
  const rows = all.reverse.map((_, row) => row).filter(inBoth(overlaps));
  return rows.some(inBoth(equals)) ? rows.filter(inBoth(equals)) : rows;
}

// One alignment's part within the places, in lines: their columns, and the positions at which they start, from 1.
function linesOf(columns, row, places) {
  const { a, b, reverse, bounds, letters } = data.alignments;
  const [gap, step] = [letters.indexOf("-"), reverse[row] ? -1 : 1];
  let [inA, inB] = [a.start[row] + 1, reverse[row] ? b.end[row] : b.start[row] + 1];
  const isWithin = (side, at) => !places[side] || (at > places[side].start && at <= places[side].end);
  const lines = [];
  for (let column = bounds[row]; column < bounds[row + 1]; column++) {
    if (isWithin("a", inA) && isWithin("b", inB)) {
      if (!lines.length || lines.at(-1).count === LINE_COLUMNS) lines.push({ first: column, count: 0, inA, inB });
      lines.at(-1).count++;
    }
    if (Math.floor(columns[column] / letters.length) !== gap) inA++;
    if (columns[column] % letters.length !== gap) inB += step;
  }
  return lines.map((line, number) => ({ ...line, opens: !number, reverse: reverse[row] }));
}

const marked = (letter) => Object.assign(document.createElement("mark"), { textContent: letter });

function lineElement(columns, { first, count, inA, inB, opens, reverse }) {
  const { letters } = data.alignments;
  const pairs = Array.from(columns.subarray(first, first + count), (pair) => ({
    a: letters[Math.floor(pair / letters.length)],
    b: letters[pair % letters.length],
  }));
  const element = Object.assign(document.createElement("pre"), { className: opens ? "opens" : "" });
  for (const [side, position, sign] of [["a", inA, "+"], ["b", inB, reverse ? "-" : "+"]]) {
    element.append(`${side.toUpperCase()} ${sign} ${digits(position).padStart(13)}  `);
    for (const pair of pairs) {
      element.append(pair.a === pair.b ? pair[side] : marked(pair[side]));
    }
    element.append("\n");
  }
  return element;
}

// Says whether the panel is open. It closes unless there is a place in B, or in A, to show.
async function showAlignment(title, places) {
  const section = document.getElementById("alignment");
  if (!section) return false;
  section.hidden = !places.a && !places.b;
  if (section.hidden) return false;
  const columns = await (unpackedColumns ??= unpack(data.alignments.columns));
  const rows = alignmentsAt(places);
  const lines = rows.flatMap((row) => linesOf(columns, row, places));
  const [back, next] = [section.querySelector(".back"), section.querySelector(".next")];
  const { a, shownEnd, isWhole } = data.alignments;
  const isCut = rows.some((row) => shownEnd[row] < Math.min(a.end[row], places.a?.end ?? Infinity));
  const remedy = "'killick export --to maf' writes them all.";
  const absent = isWhole && !isCut ? "Nothing aligns here." : `This page has no alignment here; ${remedy}`;
  const note = isCut ? `. The page holds only the start of some alignments; ${remedy}` : "";

  function show(first) {
    const page = lines.slice(first, first + PAGE_LINES);
    section.querySelector(".lines").replaceChildren(...page.map((line) => lineElement(columns, line)));
    const range = `Lines ${digits(first + 1)} to ${digits(first + page.length)} of ${digits(lines.length)}`;
    section.querySelector("output").textContent = lines.length ? range + note : absent;
    Object.assign(back, { disabled: !first, onclick: () => show(first - PAGE_LINES) });
    Object.assign(next, { disabled: first + PAGE_LINES >= lines.length, onclick: () => show(first + PAGE_LINES) });
  }
  section.querySelector("h2 span").textContent = title;
  show(0);
  return true;
}
