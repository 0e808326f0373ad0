// The controls: where in the story we are, and every way to change that.

function $(id) {
  return document.getElementById(id);
}

function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

function steps(first, last) {
  return first === last ? `step ${first}` : `steps ${first}–${last}`;
}

function describe(vertex) {
  // The isolate keeps a right-to-left name from turning the numbers round.
  return `\u2068${vertex.name}\u2069: ${steps(vertex.first, vertex.last)}`;
}

// Case and accents do not matter in a search.
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
}

class Player {
  constructor(story) {
    this.story = story;
    this.stage = new Stage(story, (vertex) => this.choose(vertex));
    this.timeline = new Timeline(story, (step, vertex) => {
      this.seek(this.indexOf(step));
      this.choose(vertex);
    });
    this.timer = null;
    this.ends = story.ends;
    $("scrub").max = this.ends.length;
    this.show(0);
  }

  indexOf(step) {
    return this.ends.findIndex((end) => end >= step);
  }

  show(index) {
    this.index = clamp(index, 0, this.ends.length - 1);
    [this.first, this.last] = [(this.ends[this.index - 1] ?? 0) + 1, this.ends[this.index]];
    const where = this.last ? `${steps(this.first, this.last)} of ${this.story.vertices.length}` : "no vertices";
    $("counter").textContent = where[0].toUpperCase() + where.slice(1);
    $("scrub").value = this.index + 1;
    $("scrub").setAttribute("aria-valuetext", where);
    this.stage.show(this.index + 1);
    this.timeline.show(this.first, this.last, this.chosen);
    const absent = this.chosen && (this.chosen.first > this.last || this.chosen.last < this.first);
    $("ring").style.display = absent ? "none" : "";
  }

  seek(index) {
    this.pause();
    this.show(index);
  }

  get atEnd() {
    return this.index >= this.ends.length - 1;
  }

  toggle() {
    if (this.timer !== null) return this.pause();
    if (this.atEnd) this.show(0);
    this.wait();
  }

  wait() {
    const delay = (this.atEnd ? this.story.hold : this.story.delay) / $("speed").value;
    this.setTimer(setTimeout(() => {
      this.show(this.atEnd ? 0 : this.index + 1);
      if (this.atEnd && this.story.once) this.pause();
      else this.wait();
    }, delay));
  }

  pause() {
    clearTimeout(this.timer);
    this.setTimer(null);
  }

  setTimer(timer) {
    this.timer = timer;
    $("play").classList.toggle("playing", timer !== null);
    $("play").setAttribute("aria-label", timer === null ? "Play" : "Pause");
    $("counter").setAttribute("aria-live", timer === null ? "polite" : "off");
  }

  choose(vertex, remark = "") {
    this.chosen = vertex;
    $("found").textContent = (vertex ? describe(vertex) : "") + remark;
    this.stage.point(vertex);
    this.show(this.index);
  }

  // Jump to the start of a vertex's lifespan. Whole names come first; asking again goes on.
  find(text) {
    const wanted = folded(text);
    if (!wanted) return this.choose(undefined);
    const { vertices } = this.story;
    const matches = [...new Set([
      ...vertices.filter((vertex) => folded(vertex.name) === wanted),
      ...vertices.filter((vertex) => folded(vertex.id) === wanted),
      ...vertices.filter((vertex) => folded(vertex.name).includes(wanted)),
    ])];
    if (!matches.length) return this.choose(undefined, `No vertex matches “${text.trim()}”`);
    const next = wanted === this.wanted ? (matches.indexOf(this.chosen) + 1) % matches.length : 0;
    this.wanted = wanted;
    this.seek(this.indexOf(matches[next].first));
    this.choose(matches[next], matches.length > 1 ? ` (match ${next + 1} of ${matches.length})` : "");
  }
}

function connect(player) {
  const { stage } = player;
  const actions = {
    "play": () => player.toggle(),
    "back": () => player.seek(player.index - 1),
    "forward": () => player.seek(player.index + 1),
    "zoom-in": () => stage.zoom(1.5),
    "zoom-out": () => stage.zoom(1 / 1.5),
    "fit": () => stage.fit(),
  };
  for (const [id, action] of Object.entries(actions)) $(id).addEventListener("click", action);
  $("scrub").addEventListener("input", () => player.seek($("scrub").value - 1));
  $("find").addEventListener("input", (event) => {
    const picked = !event.inputType || event.inputType === "insertReplacementText";
    if (picked || !$("find").value) player.find($("find").value);
  });
  const keys = {
    " ": actions.play, "ArrowLeft": actions.back, "ArrowRight": actions.forward,
    "Home": () => player.seek(0), "End": () => player.seek(Infinity),
    "+": actions["zoom-in"], "=": actions["zoom-in"], "-": actions["zoom-out"], "0": actions.fit,
    "/": () => $("find").select(), "Escape": () => player.choose(undefined),
  };
  const findKeys = { "Enter": () => player.find($("find").value), "Escape": () => $("find").blur() };
  addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    if (target.tagName === "SELECT" || (target.tagName === "BUTTON" && key === " ")) return;
    const action = (target === $("find") ? findKeys : keys)[key];
    if (!action) return;
    event.preventDefault();
    action();
  });
}

function start() {
  const story = JSON.parse($("story").textContent);
  const legend = $("legend");
  legend.innerHTML = story.legend;
  legend.setAttribute("viewBox", story.legendView.join(" "));
  legend.setAttribute("width", story.legendView[2]);
  legend.style.display = story.legend ? "" : "none";
  // A browser's list of suggestions grows sluggish beyond a few thousand.
  if (story.vertices.length <= 3000) {
    $("names").append(...[...new Set(story.vertices.map((v) => v.name))].map((name) => new Option(name)));
  }
  connect(new Player(story));
}
