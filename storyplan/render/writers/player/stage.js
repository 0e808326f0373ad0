// The picture: which elements show, and what pointing at a vertex adds to them.

// In pixels: how near to a vertex a pointer or a finger must come, and how far a click may slip.
const REACH = { mouse: 8, touch: 20 };
const SLIP = 5;
const BADGE = 7;

class Stage {
  constructor(story, onPick, onHover) {
    this.story = story;
    this.svg = $("stage");
    this.view = new View(this.svg, () => this.drawPointed());
    this.shown = new Map();
    this.svg.addEventListener("click", (event) => {
      if (this.view.travelled < SLIP) onPick(this.vertexAt(event));
    });
    this.svg.addEventListener("pointermove", (event) => {
      if (event.pointerType === "touch" || event.buttons) return;
      const vertex = this.vertexAt(event);
      this.svg.classList.toggle("pointing", Boolean(vertex));
      onHover(vertex);
    });
    this.svg.addEventListener("pointerleave", () => onHover(undefined));
    new ResizeObserver(() => this.show(this.index, this.first, this.last)).observe(this.svg);
  }

  // The first drawing is for a wide screen; a second one, if any, has larger labels for a phone.
  chooseDrawing() {
    const drawing = this.story.drawings.at(innerWidth <= 520 ? -1 : 0);
    if (drawing === this.drawing) return;
    this.drawing = this.view.drawing = drawing;
    this.view.following = true;
    this.shown.clear();
    $("frame").replaceChildren();
    const [, , width, height] = drawing.legendView;
    $("legend").setAttribute("viewBox", drawing.legendView.join(" "));
    $("legend").style = drawing.legends.some(Boolean) ? `width: ${width}px; aspect-ratio: ${width / height}` : "display: none";
  }

  // What a picture shares with the last one is left untouched. The overview is stored last.
  show(index, first, last, pace = 0) {
    Object.assign(this, { index, first, last });
    this.chooseDrawing();
    const { elements, legends, places } = this.drawing;
    const picture = index === OVERVIEW ? this.story.ends.length + 1 : index + 1;
    let next = null;
    for (let i = elements.length - 1; i >= 0; i--) {
      if (meets(elements[i][0], picture, picture)) {
        if (!this.shown.has(i)) this.shown.set(i, $("frame").insertBefore(this.group(elements[i], pace), next));
        next = this.shown.get(i);
      } else if (this.shown.has(i)) {
        this.shown.get(i).remove();
        this.shown.delete(i);
      }
    }
    $("legend").innerHTML = legends[index === OVERVIEW ? 1 : 0];
    const placesOf = (vertices) => vertices.map((vertex) => places[vertex.index]);
    const shown = this.story.vertices.filter((vertex) => meets(vertex.runs, first, last));
    const fresh = shown.filter((vertex) => vertex.edges.some((edge) => first <= edge.first && edge.first <= last));
    this.view.follow(placesOf(shown), placesOf(fresh));
  }

  // An element belongs to a vertex, to an edge, or to neither: each is an index, or -1.
  group([, parts, vertex, edge], pace) {
    const group = svgElement("g");
    group.innerHTML = parts.map((part) => this.drawing.parts[part]).join("");
    Object.assign(group, { vertex, edge });
    if (vertex >= 0) {
      group.setAttribute("data-vertex", this.story.vertices[vertex].id);
      group.setAttribute("transform", `translate(${this.drawing.places[vertex].slice(0, 2).join(" ")})`);
    }
    const arrivals = vertex >= 0 ? this.story.vertices[vertex].runs.map((run) => run[0]) : [this.story.edges[edge]?.[3]];
    const step = arrivals.find((each) => this.first <= each && each <= this.last);
    if (pace && step) {
      group.classList.add("arriving");
      group.style.animationDelay = `${(pace * (step - this.first)) / (this.last - this.first + 1)}ms`;
    }
    return group;
  }

  isShown(runs) {
    return this.index === OVERVIEW || meets(runs, this.first, this.last);
  }

  // The nearest vertex within reach. The faint dot of an absent one counts, but gives way.
  vertexAt(event) {
    const { x, y } = this.view.at(event);
    const reach = (REACH[event.pointerType] ?? REACH.mouse) / this.view.pixels;
    let [nearest, least] = [undefined, reach];
    for (const vertex of this.story.vertices) {
      const [cx, cy, across, down] = this.drawing.places[vertex.index];
      const [dx, dy] = [Math.abs(x - cx), Math.abs(y - cy)];
      const gap = this.isShown(vertex.runs)
        ? Math.hypot(Math.max(0, dx - across), Math.max(0, dy - down)) + Math.hypot(dx, dy) / 100
        : this.story.dots ? Math.hypot(dx, dy) + reach / 3 : Infinity;
      if (gap < least) [nearest, least] = [vertex, gap];
    }
    return nearest;
  }

  bringIntoView(vertex) {
    this.view.look(...this.drawing.places[vertex.index].slice(0, 2), this.view.scale);
  }

  // Ring a vertex, or none. In an edge story, all but its own edges and neighbours step back.
  point(vertex) {
    this.pointed = vertex;
    const dimmed = Boolean(vertex) && (this.story.byEdges || this.index === OVERVIEW);
    $("frame").classList.toggle("dimmed", dimmed);
    if (dimmed) {
      const edges = new Set(vertex.edges.map((edge) => edge.index));
      const near = new Set([vertex.index, ...vertex.edges.flatMap((edge) => edge.ends)]);
      for (const group of this.shown.values()) {
        group.classList.toggle("near", edges.has(group.edge) || near.has(group.vertex));
      }
    }
    this.drawPointed();
  }

  // The ring, and the vertex's edges of other scenes, each with the number of its scene.
  drawPointed() {
    const [vertex, layer, pixel] = [this.pointed, $("pointed"), 1 / this.view.pixels];
    layer.replaceChildren();
    if (!vertex || !(this.story.dots || this.isShown(vertex.runs))) return;
    const [x, y, across, down] = this.drawing.places[vertex.index];
    const [width, height] = [across, down].map((half) => 2 * (half + 4 * pixel));
    const rx = across === down ? width / 2 : 6 * pixel;
    layer.append(svgElement("rect", { class: "ring", x: x - width / 2, y: y - height / 2, width, height, rx }));
    if (!this.story.byEdges) return;
    const elsewhere = vertex.edges.filter((edge) => !this.isShown([[edge.first, edge.last]]));
    for (const edge of elsewhere) {
      const line = svgElement("polyline", { class: "elsewhere", points: this.drawing.lines[edge.index] });
      layer.prepend(line);
      const along = edge.ends[0] === vertex.index ? 0.6 : 0.4;
      const at = line.getPointAtLength(along * line.getTotalLength());
      const number = svgElement("text", { x: at.x, y: at.y, "font-size": 1.4 * BADGE * pixel });
      number.textContent = edge.scene;
      layer.append(svgElement("circle", { class: "badge", cx: at.x, cy: at.y, r: BADGE * pixel }), number);
    }
  }
}

function svgElement(tag, attributes = {}) {
  const element = document.createElementNS($("stage").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}
