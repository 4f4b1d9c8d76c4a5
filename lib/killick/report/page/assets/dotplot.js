// The dot plot that zooms and says what is under the pointer.

function startDotplot(canvas) {
  const STRIP = 7;
  const frame = { left: 0, top: 0, width: 1, height: 1 };
  const toX = (place) => frame.left + ((place - view.a[0]) / spanOf("a")) * frame.width;
  const toY = (place) => frame.top + (1 - (place - view.b[0]) / spanOf("b")) * frame.height;
  const pointed = (event) => {
    const box = canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  const placesAt = ([x, y]) => ({
    a: view.a[0] + clamp((x - frame.left) / frame.width, 0, 1) * spanOf("a"),
    b: view.b[0] + clamp(1 - (y - frame.top) / frame.height, 0, 1) * spanOf("b"),
  });
  const isInside = ([x, y]) =>
    x >= frame.left && x <= frame.left + frame.width && y >= frame.top && y <= frame.top + frame.height;
  const isSecondary = (line) => Boolean(data.lines.secondary[line]);
  const markAt = (mark) => [toX(data.events.x[mark]), toY(data.events.y[mark])];
  let drag = null;

  function paint() {
    const context = clearedContext(canvas);
    const { label } = data.b.records;
    const longest = label.length > 1 ? label.reduce((most, text) => Math.max(most, text.length), 0) : 0;
    Object.assign(frame, { left: 96, top: 22 });
    frame.width = Math.max(50, canvas.clientWidth - frame.left - 16 - 6.8 * longest);
    frame.height = canvas.clientHeight - frame.top - 62;
    paintRecords(context);
    context.save();
    context.beginPath();
    context.rect(frame.left, frame.top, frame.width, frame.height);
    context.clip();
    paintNotSearched(context, "a", toX, (x, width) => [x, frame.top + frame.height - STRIP, width, STRIP]);
    paintNotSearched(context, "b", toY, (y, height) => [frame.left, y, STRIP, height]);
    paintLines(context, data.noise, () => colours.noise, 0.7);
    paintLines(context, data.lines, (line) => isSecondary(line) && colourOf(line), 1);
    paintLines(context, data.lines, (line) => !isSecondary(line) && colourOf(line), 1);
    context.restore();
    for (const mark of marksInView()) paintMark(context, mark, ...markAt(mark));
    paintRulers(context);
    const middle = [frame.left + frame.width / 2, frame.top + frame.height / 2];
    if (!data.lines.x.length) write(context, "No matches", ...middle, { size: 20 });
    if (drag && !drag.moves) {
      context.fillStyle = `${colours.forward}26`;
      context.fillRect(...drag.from, drag.to[0] - drag.from[0], drag.to[1] - drag.from[1]);
    }
  }

  function colourOf(line) {
    if (data.lines.block?.[line] === 0) return colours.backbone;
    const direction = data.lines.dy[line] > 0 ? "forward" : "reverse";
    return colours[isSecondary(line) ? `${direction}_secondary` : direction];
  }

  // A line with no colour is skipped. Specks are squares, which draw many times faster than lines with round ends.
  function paintLines(context, lines, colourAt, weight) {
    const [specks, strokes] = [[], []];
    eachInView(lines, (line, x0, y0, x1, y1) => {
      if (!colourAt(line)) return;
      const ends = [toX(x0), toY(y0), toX(x1), toY(y1)];
      (ends[2] - ends[0] < 1.5 && Math.abs(ends[3] - ends[1]) < 1.5 ? specks : strokes).push([colourAt(line), ...ends]);
    });
    const width = weight * (specks.length + strokes.length > 1500 ? 1.9 : 2.6);
    const side = 0.8 * width;
    context.globalAlpha = specks.length > 5000 ? 0.55 : 0.9;
    for (const [colour, x, y] of specks) {
      context.fillStyle = colour;
      context.fillRect(x - side / 2, y - side / 2, side, side);
    }
    Object.assign(context, { globalAlpha: 1, lineWidth: width, lineCap: "round" });
    for (const [colour, x0, y0, x1, y1] of strokes) {
      context.strokeStyle = colour;
      context.beginPath();
      context.moveTo(x0, y0);
      context.lineTo(x1, y1);
      context.stroke();
    }
  }

  function paintRecords(context) {
    context.fillStyle = colours.rule;
    for (const { ends } of recordsInView("a", toX)) {
      for (const x of ends) context.fillRect(Math.round(x), frame.top, 1, frame.height);
    }
    for (const { ends } of recordsInView("b", toY)) {
      for (const y of ends) context.fillRect(frame.left, Math.round(y), frame.width, 1);
    }
    for (const { text, middle } of recordLabels("a", toX, (label) => textWidth(context, label.text, 11) + 5)) {
      write(context, text, middle, frame.top - 10, { size: 11 });
    }
    for (const { text, middle } of recordLabels("b", toY, () => 13)) {
      write(context, text, frame.left + frame.width + 6, middle, { size: 11, align: "left" });
    }
  }

  function paintRulers(context) {
    const [across, up, bottom] = [ruler("a", frame.width), ruler("b", frame.height), frame.top + frame.height];
    Object.assign(context, { strokeStyle: colours.faint_ink, fillStyle: colours.faint_ink, lineWidth: 1 });
    context.strokeRect(frame.left + 0.5, frame.top + 0.5, Math.round(frame.width), frame.height);
    for (const { place, text } of across.ticks) {
      context.fillRect(Math.round(toX(place)), bottom, 1, 5);
      write(context, text, toX(place), bottom + 14);
    }
    for (const { place, text } of up.ticks) {
      context.fillRect(frame.left - 4, Math.round(toY(place)), 5, 1);
      write(context, text, frame.left - 7, toY(place), { align: "right" });
    }
    const title = { size: 14, colour: colours.ink };
    write(context, across.title, frame.left + frame.width / 2, bottom + 36, title);
    write(context, across.note, frame.left + frame.width / 2, bottom + 53, { size: 11 });
    write(context, up.title, 10, frame.top + frame.height / 2, { ...title, turned: true });
    write(context, up.note, 27, frame.top + frame.height / 2, { size: 11, turned: true });
  }

  // The line within a few pixels of the pointer, and the point on it that is nearest.
  function nearestLine([x, y]) {
    let nearest = null;
    eachInView(data.lines, (line, x0, y0, x1, y1) => {
      const [left, top] = [toX(x0), toY(y0)];
      const [dx, dy] = [toX(x1) - left, toY(y1) - top];
      const along = clamp(((x - left) * dx + (y - top) * dy) / (dx * dx + dy * dy), 0, 0.999999);
      const distance = Math.hypot(left + along * dx - x, top + along * dy - y);
      if (distance < (nearest?.distance ?? 8)) {
        nearest = { line, distance, a: x0 + along * (x1 - x0), b: y0 + along * (y1 - y0) };
      }
    });
    return nearest;
  }

  function lineInWords(line) {
    const { region, length, dy, permille, block } = data.lines;
    const facts = [`Region ${region[line]}`, `${digits(length[line])} bp ${dy[line] > 0 ? "forward" : "reverse"}`];
    if (data.hasIdentity) facts.push(`${(permille[line] / 10).toFixed(1)}% identity`);
    if (isSecondary(line)) facts.push("secondary");
    if (block) facts.push(block[line] ? `block ${block[line]}` : "backbone");
    return facts.join(" · ");
  }

  function explain(event) {
    const point = pointed(event);
    if (!isInside(point)) return showTip(event, []);
    const nearest = nearestLine(point);
    const places = nearest ?? placesAt(point);
    const marks = marksInView().filter((mark) => Math.hypot(...markAt(mark).map((at, i) => at - point[i])) < 8);
    const pointedAt = [nearest && lineInWords(nearest.line), ...marks.map(eventInWords)];
    showTip(event, [...pointedAt, placeInWords("a", places.a), placeInWords("b", places.b)]);
  }

  function zoom(factor, about = placesAt([frame.left + frame.width / 2, frame.top + frame.height / 2])) {
    for (const side of "ab") setView(side, ...view[side].map((edge) => about[side] + (edge - about[side]) / factor));
  }

  function move(across, up) {
    setView("a", ...view.a.map((edge) => edge + across * spanOf("a")));
    setView("b", ...view.b.map((edge) => edge + up * spanOf("b")));
  }

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button || !isInside(pointed(event))) return;
    canvas.setPointerCapture(event.pointerId);
    drag = { from: pointed(event), to: pointed(event), moves: event.shiftKey };
    showTip(event, []);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!drag) return explain(event);
    const [x, y] = pointed(event);
    if (drag.moves) move((drag.to[0] - x) / frame.width, (y - drag.to[1]) / frame.height);
    drag.to = [x, y];
    repaint();
  });
  canvas.addEventListener("pointerup", (event) => {
    const isBox = drag && !drag.moves && [0, 1].every((i) => Math.abs(drag.to[i] - drag.from[i]) > 4);
    if (isBox) {
      const [from, to] = [placesAt(drag.from), placesAt(drag.to)];
      for (const side of "ab") setView(side, Math.min(from[side], to[side]), Math.max(from[side], to[side]));
    } else explain(event);
    drag = null;
    repaint();
  });
  canvas.addEventListener("pointercancel", () => {
    drag = null;
    repaint();
  });
  canvas.addEventListener("pointerleave", (event) => showTip(event, []));
  canvas.addEventListener("dblclick", showAll);
  // With nothing left to zoom out of, the wheel scrolls the page as usual.
  const turnWheel = (event) => {
    const showsAll = spanOf("a") >= data.a.length && spanOf("b") >= data.b.length;
    if (!isInside(pointed(event)) || (showsAll && event.deltaY > 0)) return;
    event.preventDefault();
    zoom(2 ** clamp(-event.deltaY / (event.deltaMode ? 6 : 200), -1, 1), placesAt(pointed(event)));
  };
  canvas.addEventListener("wheel", turnWheel, { passive: false });

  const keys = {
    "+": () => zoom(2),
    "=": () => zoom(2),
    "-": () => zoom(0.5),
    0: showAll,
    ArrowLeft: () => move(-0.2, 0),
    ArrowRight: () => move(0.2, 0),
    ArrowUp: () => move(0, 0.2),
    ArrowDown: () => move(0, -0.2),
  };
  canvas.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });
  document.getElementById("zoom-in").addEventListener("click", keys["+"]);
  document.getElementById("zoom-out").addEventListener("click", keys["-"]);
  document.getElementById("zoom-all").addEventListener("click", showAll);
  painters.push(paint);
}
