// One bar for each stay of a vertex. Bars share lanes, so there are as many lanes as the largest
// frame has vertices, and a vertical line meets exactly the vertices of one frame.

class Timeline {
  constructor(story, onSeek) {
    this.story = story;
    this.canvas = $("timeline");
    this.bars = story.vertices.flatMap((vertex) => vertex.runs.map(([first, last]) => ({ vertex, first, last })));
    this.lanes = assignLanes(this.bars.sort((a, b) => a.first - b.first));
    // Few lanes are tall enough for names; many are only a texture, and get less room.
    this.canvas.style.height = `${this.lanes <= 9 ? Math.max(2, this.lanes) * 15 : 56}px`;
    // In an edge story the texture says nothing: there, pointing at a vertex lists its scenes.
    this.canvas.hidden = story.byEdges && this.lanes > 9;
    new ResizeObserver(() => this.paint()).observe(this.canvas);
    this.listen(onSeek);
  }

  show(first, last, chosen) {
    Object.assign(this, { first, last, chosen });
    this.paint();
  }

  paint() {
    const { canvas, first, last } = this;
    const { steps, scenes, colors } = this.story;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    if (!steps) return;
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "11px system-ui, sans-serif";
    pen.textBaseline = "middle";
    const [step, lane] = [width / steps, height / this.lanes];
    const box = (color, alpha, ...rectangle) => {
      [pen.fillStyle, pen.globalAlpha] = [color, alpha];
      pen.fillRect(...rectangle);
    };
    scenes.forEach((end, i) => {
      if (i % 2) box(colors.ink, 0.05, scenes[i - 1] * step, 0, (end - scenes[i - 1]) * step, height);
    });
    if (last) box(colors.accent, 0.2, (first - 1) * step, 0, Math.max(2, (last - first + 1) * step), height);
    const [gapX, gapY] = [Math.min(2, step / 4), Math.min(2, lane / 4)];
    for (const bar of this.bars) {
      const [x, y] = [(bar.first - 1) * step + gapX / 2, bar.lane * lane + gapY / 2];
      const length = (bar.last - bar.first + 1) * step - gapX;
      const visible = bar.first <= last && bar.last >= first;
      const isNew = visible && bar.first >= first;
      const chosen = bar.vertex === this.chosen;
      const color = chosen ? colors.ink : isNew ? colors.accent : colors.muted;
      box(color, chosen || isNew ? 1 : visible ? 0.5 : 0.17, x, y, length, lane - gapY);
      if (lane < 12 || length < 12) continue;
      [pen.fillStyle, pen.globalAlpha] = [chosen || isNew ? colors.background : colors.ink, 1];
      pen.fillText(shorten(pen, bar.vertex.name, length - 5), x + 3, y + (lane - gapY) / 2 + 0.5);
    }
  }

  under(event) {
    const { steps } = this.story;
    const step = clamp(Math.ceil((event.offsetX / this.canvas.clientWidth) * steps), 1, steps);
    const lane = Math.floor((event.offsetY / this.canvas.clientHeight) * this.lanes);
    return [step, this.bars.find((bar) => bar.lane === lane && bar.first <= step && step <= bar.last)?.vertex];
  }

  listen(onSeek) {
    this.canvas.addEventListener("pointerdown", (event) => onSeek(...this.under(event)));
    this.canvas.addEventListener("pointermove", (event) => {
      const [step, vertex] = this.under(event);
      this.canvas.title = vertex?.name ?? "";
      if (event.buttons === 1) onSeek(step, this.chosen);
    });
  }
}

function assignLanes(bars) {
  const busyUntil = [];
  for (const bar of bars) {
    const free = busyUntil.findIndex((step) => step < bar.first);
    bar.lane = free < 0 ? busyUntil.length : free;
    busyUntil[bar.lane] = bar.last;
  }
  return busyUntil.length;
}

function shorten(pen, text, room) {
  if (pen.measureText(text).width <= room) return text;
  const letters = [...text].slice(0, Math.floor(room / 3));
  while (letters.length && pen.measureText(letters.join("") + "…").width > room) letters.pop();
  return letters.length > 1 ? letters.join("") + "…" : "";
}
