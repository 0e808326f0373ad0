// The picture: which elements show, and zooming into them.

class Stage {
  constructor(story, onPick) {
    this.story = story;
    this.svg = $("stage");
    this.shown = new Map();
    this.fit();
    this.listen(onPick);
  }

  // Show a picture, counted from 1. What it shares with the last one is left untouched.
  show(picture) {
    const layer = $("frame");
    let next = null;
    for (let i = this.story.elements.length - 1; i >= 0; i--) {
      const [runs, parts, step] = this.story.elements[i];
      if (runs.some(([first, last]) => first <= picture && picture <= last)) {
        if (!this.shown.has(i)) this.shown.set(i, layer.insertBefore(this.group(parts, step), next));
        next = this.shown.get(i);
      } else if (this.shown.has(i)) {
        this.shown.get(i).remove();
        this.shown.delete(i);
      }
    }
  }

  // `step` is a vertex's own, and 0 for any other element.
  group(parts, step) {
    const group = svgElement("g");
    group.innerHTML = parts.map((part) => this.story.parts[part]).join("");
    if (step) {
      const vertex = this.story.vertices[step - 1];
      group.setAttribute("data-vertex", vertex.id);
      group.setAttribute("data-step", step);
      group.setAttribute("transform", `translate(${vertex.x} ${vertex.y})`);
      group.prepend(svgElement("title", vertex.name));
    }
    return group;
  }

  // Ring a vertex, or none, and bring it into view.
  point(vertex) {
    const ring = $("ring");
    ring.setAttribute("r", vertex ? vertex.radius * 1.6 + 4 : 0);
    if (!vertex) return;
    ring.setAttribute("cx", vertex.x);
    ring.setAttribute("cy", vertex.y);
    this.look(vertex.x, vertex.y, this.scale);
  }

  fit() {
    this.look(0, 0, 1);
  }

  // Centre the view as near to (x, y) as the picture's border allows.
  look(x, y, scale) {
    const [left, top, fullWidth, fullHeight] = this.story.view;
    this.scale = clamp(scale, 1, 200);
    const [width, height] = [fullWidth / this.scale, fullHeight / this.scale];
    this.x = clamp(x, left + width / 2, left + fullWidth - width / 2);
    this.y = clamp(y, top + height / 2, top + fullHeight - height / 2);
    this.svg.setAttribute("viewBox", [this.x - width / 2, this.y - height / 2, width, height].join(" "));
    this.svg.classList.toggle("zoomed", this.scale > 1);
  }

  // Zoom so that the point `about` stays where it is on the screen.
  zoom(factor, about = this) {
    const kept = this.scale / clamp(this.scale * factor, 1, 200);
    this.look(about.x + (this.x - about.x) * kept, about.y + (this.y - about.y) * kept, this.scale / kept);
  }

  at({ clientX, clientY }) {
    return new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM().inverse());
  }

  listen(onPick) {
    const pointers = new Map();
    let travelled = 0;
    this.svg.addEventListener("pointerdown", (event) => {
      pointers.set(event.pointerId, event);
      travelled = 0;
    });
    addEventListener("pointermove", (event) => {
      const before = pointers.get(event.pointerId);
      if (!before) return;
      pointers.set(event.pointerId, event);
      travelled += apart(before, event);
      const other = [...pointers.values()].find((pointer) => pointer !== event);
      if (other) return this.zoom(apart(event, other) / (apart(before, other) || 1), this.at(other));
      const [from, to] = [this.at(before), this.at(event)];
      this.look(this.x + from.x - to.x, this.y + from.y - to.y, this.scale);
    });
    for (const type of ["pointerup", "pointercancel"]) {
      addEventListener(type, (event) => pointers.delete(event.pointerId));
    }
    this.svg.addEventListener("click", (event) => {
      const step = event.target.closest("[data-step]")?.dataset.step;
      if (travelled < 5) onPick(this.story.vertices[step - 1]);
    });
    this.svg.addEventListener("wheel", (event) => {
      // Inside another page the plain wheel belongs to that page.
      if (window !== top && !event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(Math.exp(-clamp(event.deltaY, -60, 60) / 200), this.at(event));
    }, { passive: false });
  }
}

function apart(a, b) {
  return Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
}

function svgElement(tag, text = "") {
  const element = document.createElementNS($("stage").namespaceURI, tag);
  element.textContent = text;
  return element;
}
