// The data, the stretch of each genome that is in view, and what both figures need to draw and explain it.

const data = JSON.parse(document.getElementById("data").textContent);
const colours = data.colours;
const view = { a: [0, data.a.length], b: [0, data.b.length] };
const painters = [];
const NARROWEST_VIEW = 20;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const spanOf = (side) => view[side][1] - view[side][0];
const shortened = (text, most) =>
  text.length > most ? `${text.slice(0, most / 2 - 1)}…${text.slice(-most / 2)}` : text;

let repaintAsked = false;
function repaint() {
  if (repaintAsked) return;
  repaintAsked = true;
  requestAnimationFrame(() => {
    repaintAsked = false;
    painters.forEach((paint) => paint());
  });
}

function setView(side, start, end) {
  const span = Math.min(Math.max(end - start, NARROWEST_VIEW), data[side].length);
  const first = clamp((start + end - span) / 2, 0, data[side].length - span);
  view[side] = [first, first + span];
  document.querySelectorAll("#in-view dd")[side === "a" ? 0 : 1].textContent = viewInWords(side);
  repaint();
}

function showAll() {
  for (const side of "ab") setView(side, 0, data[side].length);
}

// The record at a place on an axis and the position in it, counted from 1; null between the records that are listed.
function locate(side, place) {
  const { name, start, length, flipped } = data[side].records;
  const record = start.findLastIndex((first) => first <= place);
  if (record < 0 || place >= start[record] + length[record]) return null;
  const offset = Math.floor(place - start[record]);
  return { record, name: name[record], position: flipped[record] ? length[record] - offset : offset + 1 };
}

// Read "record:first-last", as the tables write it. The start counts from 0.
function parsePlace(text) {
  const colon = text.lastIndexOf(":");
  const [first, last] = text.slice(colon + 1).replaceAll(",", "").split("-").map(Number);
  return colon < 0 ? null : { name: text.slice(0, colon), start: first - 1, end: last };
}

// From a place to a stretch of the axis.
function stretchOf(side, place) {
  const { name, start, length, flipped } = data[side].records;
  const record = name.indexOf(place.name);
  if (record < 0) return null;
  const ends = flipped[record] ? [length[record] - place.end, length[record] - place.start] : [place.start, place.end];
  return ends.map((end) => start[record] + end);
}

function viewInWords(side) {
  const first = locate(side, view[side][0]);
  const last = locate(side, view[side][1] - 0.5);
  if (spanOf(side) >= data[side].length || !first || !last) return `${digits(Math.round(spanOf(side)))} bp in view`;
  const end = first.record === last.record ? "-" : ` to ${last.name}:`;
  return `${first.name}:${digits(first.position)}${end}${digits(last.position)}`;
}

function geneAt(side, place, isWanted = () => true) {
  const { start, length } = data[side].genes;
  return start.findIndex((first, gene) => first <= place && place < first + length[gene] && isWanted(gene));
}

function placeInWords(side, place, gene = geneAt(side, place)) {
  const found = locate(side, place);
  if (!found) return "";
  const { name, product, onlyHere, broken, notSearched } = data[side].genes;
  const fate = onlyHere[gene] ? "absent from the other" : broken[gene] && "disrupted or partial in the other";
  const notes = gene < 0 ? [] : [name[gene], product[gene], fate].filter(Boolean);
  const { start, length } = data[side].notSearched;
  const isSkipped = start.some((first, stretch) => first <= place && place < first + length[stretch]);
  if (isSkipped || notSearched[gene]) notes.push("not searched");
  return [`${side.toUpperCase()}  ${found.name}:${digits(found.position)}`, ...notes].join(" · ");
}

function showTip(event, lines) {
  const tip = document.getElementById("tip");
  tip.textContent = lines.filter(Boolean).join("\n");
  tip.hidden = !tip.textContent;
  if (tip.hidden) return;
  const beside = (at, size, room) => `${at + size + 20 > room ? Math.max(0, at - size - 12) : at + 14}px`;
  tip.style.left = "0";
  const [width, height] = [tip.offsetWidth, tip.offsetHeight];
  tip.style.left = beside(event.clientX, width, innerWidth);
  tip.style.top = beside(event.clientY, height, innerHeight);
}

// Round positions. Within one record they are that record's own, and otherwise they run along the whole axis.
function ruler(side, pixels) {
  const [start, end] = view[side];
  const [first, last] = [locate(side, start), locate(side, end - 0.5)];
  const records = data[side].records;
  const record = first && last && first.record === last.record ? first.record : -1;
  const sense = record >= 0 && records.flipped[record] ? -1 : 1;
  const origin = record < 0 ? 0 : records.start[record] + (sense < 0 ? records.length[record] : 0);
  const [low, high] = [start, end].map((place) => sense * (place - origin)).sort((p, q) => p - q);
  const rough = Math.max(1, ((end - start) * 75) / pixels);
  const step = [1, 2, 5, 10].map((size) => size * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= rough);
  const [unit, size] = step >= 2e5 ? ["Mb", 1e6] : step >= 200 ? ["kb", 1e3] : ["bp", 1];
  const ticks = [];
  for (let count = Math.ceil(low / step); count * step <= high; count++) {
    ticks.push({ place: origin + sense * count * step, text: digits((count * step) / size + 0) });
  }
  const note = record >= 0 && records.name.length > 1 ? recordLabel(side, record) : data[side].note;
  return { ticks, note, title: `${shortened(data[side].name, 50)} (${unit})` };
}

const recordLabel = (side, record) => data[side].records.label[record];

// The records in view that are at least a few pixels wide, with their ends in pixels.
function recordsInView(side, toPixel) {
  const { start, length } = data[side].records;
  const found = [];
  start.forEach((first, record) => {
    const ends = [first, first + length[record]].map((place) => toPixel(clamp(place, ...view[side])));
    if (Math.abs(ends[1] - ends[0]) >= 3) found.push({ record, ends, middle: (ends[0] + ends[1]) / 2 });
  });
  return found;
}

// Those labels that can be written without touching an earlier one.
function spaced(labels, sizeOf) {
  const kept = [];
  for (const label of labels) {
    const size = sizeOf(label);
    if (kept.every((other) => Math.abs(other.middle - label.middle) >= (other.size + size) / 2)) {
      kept.push({ ...label, size });
    }
  }
  return kept;
}

function recordLabels(side, toPixel, sizeOf) {
  if (data[side].records.name.length < 2) return [];
  const widest = (p, q) => Math.abs(q.ends[1] - q.ends[0]) - Math.abs(p.ends[1] - p.ends[0]);
  const labels = recordsInView(side, toPixel).sort(widest);
  return spaced(labels.map((label) => ({ ...label, text: recordLabel(side, label.record) })), sizeOf);
}

// `boxAt` turns a stretch's first pixel and size along the axis into a rectangle.
function paintNotSearched(context, side, toPixel, boxAt) {
  const { start, length } = data[side].notSearched;
  context.fillStyle = colours.not_searched;
  start.forEach((first, stretch) => {
    const [from, to] = [first, first + length[stretch]].map((place) => toPixel(clamp(place, ...view[side])));
    if (from !== to) context.fillRect(...boxAt(Math.min(from, to), Math.abs(to - from)));
  });
}

function clearedContext(canvas) {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  context.textBaseline = "middle";
  return context;
}

const fontOf = (size) => `${size}px ${getComputedStyle(document.body).fontFamily}`;

function textWidth(context, text, size) {
  context.font = fontOf(size);
  return context.measureText(text).width;
}

function write(context, text, x, y, { size = 12, colour = colours.faint_ink, align = "center", turned = false } = {}) {
  context.save();
  Object.assign(context, { font: fontOf(size), fillStyle: colour, textAlign: align });
  context.translate(x, y);
  if (turned) context.rotate(-Math.PI / 2);
  context.fillText(text, 0, 0);
  context.restore();
}

// The longest events in view.
function marksInView() {
  const { x, y, mostMarks } = data.events;
  const isWithin = (side, place) => place >= view[side][0] && place <= view[side][1];
  return [...x.keys()].filter((event) => isWithin("a", x[event]) && isWithin("b", y[event])).slice(0, mostMarks);
}

function paintMark(context, event, x, y) {
  write(context, data.events.symbols[data.events.kind[event]], x, y, { size: 16, colour: colours.event });
}

const eventInWords = (event) =>
  `${data.events.kinds[data.events.kind[event]]} of ${digits(data.events.length[event])} bp`;

function isInView(lines, line) {
  const [x, y, dx, dy] = [lines.x[line], lines.y[line], lines.dx[line], lines.dy[line]];
  return x < view.a[1] && x + dx > view.a[0] && Math.min(y, y + dy) < view.b[1] && Math.max(y, y + dy) > view.b[0];
}

// The part of a line that is in view, as x0, y0, x1, y1.
function clipped(lines, line) {
  const [x, y, dx, dy] = [lines.x[line], lines.y[line], lines.dx[line], lines.dy[line]];
  const across = view.b.map((edge) => (edge - y) / dy);
  const from = Math.max(0, (view.a[0] - x) / dx, Math.min(...across));
  const to = Math.min(1, (view.a[1] - x) / dx, Math.max(...across));
  return from < to ? [x + from * dx, y + from * dy, x + to * dx, y + to * dy] : null;
}

function eachInView(lines, visit) {
  for (let line = 0; line < lines.x.length; line++) {
    const part = isInView(lines, line) && clipped(lines, line);
    if (part) visit(line, ...part);
  }
}
