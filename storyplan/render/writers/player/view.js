// Which part of the drawing is on the screen: zooming, dragging, and following the story.

const MOST_ZOOM = 200;
// Where labels would be smaller than this many pixels, a small screen zooms in and follows the story.
const READABLE = 9;
const MOST_FOLLOWING_ZOOM = 4;
const SMALL_SCREEN = "(max-width: 520px), (max-height: 480px)";

class View {
  constructor(svg, onChange) {
    Object.assign(this, { svg, onChange, following: true, scale: 1, x: 0, y: 0, travelled: 0 });
    this.listen();
  }

  // The pixels to one unit of a drawing, when all of it is shown.
  fitting({ view: [, , width, height] }) {
    return Math.min(this.svg.clientWidth / width, this.svg.clientHeight / height) || 1;
  }

  get pixels() {
    return this.fitting(this.drawing) * this.scale;
  }

  // Keep the points that are `shown` in view if they fit, and else those that are `fresh`.
  follow(shown, fresh) {
    const label = this.drawing.textSize * this.fitting(this.drawing);
    if (!this.following) return this.look(this.x, this.y, this.scale);
    if (!shown.length || !label || label > READABLE - 1 || !matchMedia(SMALL_SCREEN).matches) return this.look(0, 0, 1);
    const scale = Math.min(READABLE / label, MOST_FOLLOWING_ZOOM);
    const [x, y] = [this.svg.clientWidth, this.svg.clientHeight].map((side, axis) => {
      const reach = (0.4 * side) / (this.fitting(this.drawing) * scale);
      for (const points of [shown, fresh].filter((some) => some.length)) {
        const values = points.map((point) => point[axis]).sort((a, b) => a - b);
        const [least, most] = [values.at(-1) - reach, values[0] + reach];
        if (least <= most) return clamp(axis ? this.y : this.x, least, most);
      }
      const values = (fresh.length ? fresh : shown).map((point) => point[axis]).sort((a, b) => a - b);
      return values[values.length >> 1];
    });
    this.look(x, y, scale);
  }

  // Show everything; asked again, go back to following the story.
  fit() {
    this.following = !this.following && this.scale === 1;
    this.look(0, 0, 1);
  }

  // Centre the view as near to (x, y) as the drawing's border allows.
  look(x, y, scale) {
    const [left, top, fullWidth, fullHeight] = this.drawing.view;
    this.scale = clamp(scale, 1, MOST_ZOOM);
    const [width, height] = [this.svg.clientWidth / this.pixels, this.svg.clientHeight / this.pixels];
    const within = (value, start, full, side) =>
      side >= full ? start + full / 2 : clamp(value, start + side / 2, start + full - side / 2);
    [this.x, this.y] = [within(x, left, fullWidth, width), within(y, top, fullHeight, height)];
    this.svg.setAttribute("viewBox", [this.x - width / 2, this.y - height / 2, width, height].join(" "));
    this.svg.classList.toggle("zoomed", this.scale > 1);
    this.onChange();
  }

  // Zoom so that the point `about` stays where it is on the screen.
  zoom(factor, about = this) {
    const kept = this.scale / clamp(this.scale * factor, 1, MOST_ZOOM);
    this.following = false;
    this.look(about.x + (this.x - about.x) * kept, about.y + (this.y - about.y) * kept, this.scale / kept);
  }

  at({ clientX, clientY }) {
    return new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM().inverse());
  }

  listen() {
    const pointers = new Map();
    this.svg.addEventListener("pointerdown", (event) => {
      pointers.set(event.pointerId, event);
      this.travelled = 0;
    });
    addEventListener("pointermove", (event) => {
      const before = pointers.get(event.pointerId);
      if (!before) return;
      pointers.set(event.pointerId, event);
      this.travelled += apart(before, event);
      const other = [...pointers.values()].find((pointer) => pointer !== event);
      if (other) return this.zoom(apart(event, other) / (apart(before, other) || 1), this.at(other));
      const [from, to] = [this.at(before), this.at(event)];
      this.look(this.x + from.x - to.x, this.y + from.y - to.y, this.scale);
    });
    for (const type of ["pointerup", "pointercancel"]) {
      addEventListener(type, (event) => pointers.delete(event.pointerId));
    }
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
