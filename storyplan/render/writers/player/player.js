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

function meets(runs, first, last) {
  return runs.some(([from, to]) => from <= last && to >= first);
}

// Case and accents do not matter in a search.
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
}

const OVERVIEW = -1; // the index before the first picture's

class Player {
  constructor(story) {
    this.story = story;
    this.ends = story.ends;
    this.opening = story.overview ? OVERVIEW : 0;
    this.stage = new Stage(story, (vertex) => this.choose(vertex), (vertex) => this.hover(vertex));
    this.timeline = new Timeline(story, (step, vertex) => {
      this.seek(this.indexOf(step));
      this.choose(vertex);
    });
    this.timer = null;
    this.remark = "";
    Object.assign($("scrub"), { min: this.opening + 1, max: this.ends.length });
    this.show(this.opening);
  }

  indexOf(step) {
    return this.ends.findIndex((end) => end >= step);
  }

  // `pace` is the time in ms over which a scene's edges come in.
  show(index, pace = 0) {
    this.index = clamp(index, this.opening, this.ends.length - 1);
    [this.first, this.last] = [(this.ends[this.index - 1] ?? 0) + 1, this.ends[this.index] ?? 0];
    this.scene = this.last ? this.story.scenes.findIndex((end) => end >= this.last) + 1 : 0;
    $("counter").textContent = this.where();
    $("scrub").value = this.index + 1;
    $("scrub").setAttribute("aria-valuetext", this.where());
    const caption = this.story.captionOf[this.index];
    [...$("caption").children].forEach((each, i) => (each.style.visibility = i === caption ? "" : "hidden"));
    this.stage.show(this.index, this.first, this.last, pace);
    this.explain();
  }

  where() {
    const { story } = this;
    if (this.index === OVERVIEW) return "Overview";
    if (!story.steps) return "No vertices";
    const scene = `Scene ${this.scene} of ${story.scenes.length}`;
    if (!story.byScene) return story.byEdges ? `${scene}, step ${this.last}` : `Step ${this.last} of ${story.steps}`;
    return story.byEdges ? scene : `${scene}, ${steps(this.first, this.last)}`;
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
    if (this.atEnd || this.index === OVERVIEW) this.show(0, this.pace);
    this.wait();
  }

  get pace() {
    return this.story.byEdges && this.story.byScene ? (0.6 * this.story.delay) / $("speed").value : 0;
  }

  wait() {
    const delay = (this.atEnd ? this.story.hold : this.story.delay) / $("speed").value;
    this.setTimer(setTimeout(() => {
      this.show(this.atEnd ? this.opening : this.index + 1, this.pace);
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
    [this.chosen, this.hovered, this.remark] = [vertex, undefined, remark];
    this.explain();
  }

  hover(vertex) {
    if (vertex === this.hovered) return;
    this.hovered = vertex;
    this.explain();
  }

  // Say when the vertex under the pointer, or else the chosen one, is shown.
  explain() {
    const vertex = this.hovered ?? this.chosen;
    $("found").replaceChildren(...(vertex ? this.describe(vertex) : []), vertex === this.chosen ? this.remark : "");
    $("found").normalize();
    this.stage.point(vertex);
    this.timeline.show(this.first, this.last, vertex);
  }

  describe(vertex) {
    // The isolate keeps a right-to-left name from turning the numbers round.
    const name = `\u2068${vertex.name}\u2069`;
    if (!this.story.byEdges) return [`${name}: ${steps(...vertex.runs[0])}`];
    const scenes = [...new Set(vertex.edges.map((edge) => edge.scene))].sort((a, b) => a - b);
    if (!scenes.length) return [`${name}: no edges`];
    const count = vertex.edges.length === 1 ? "1 edge" : `${vertex.edges.length} edges`;
    const buttons = scenes.flatMap((scene) => [" ", this.sceneButton(scene)]);
    return [`${name}: ${count}, in ${scenes.length === 1 ? "scene" : "scenes"}`, ...buttons];
  }

  sceneButton(scene) {
    const button = document.createElement("button");
    button.textContent = scene;
    button.setAttribute("aria-label", `Go to scene ${scene}`);
    if (scene === this.scene) button.setAttribute("aria-current", "true");
    button.addEventListener("click", () => this.seek(this.indexOf(this.story.scenes[scene - 1])));
    return button;
  }

  // Jump to where a vertex first appears. Whole names come first; asking again goes on.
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
    this.seek(this.indexOf(matches[next].runs[0][0]));
    this.stage.bringIntoView(matches[next]);
    this.choose(matches[next], matches.length > 1 ? ` (match ${next + 1} of ${matches.length})` : "");
  }
}

function connect(player) {
  const { stage } = player;
  const actions = {
    "play": () => player.toggle(),
    "back": () => player.seek(player.index - 1),
    "forward": () => player.seek(player.index + 1),
    "zoom-in": () => stage.view.zoom(1.5),
    "zoom-out": () => stage.view.zoom(1 / 1.5),
    "fit": () => (stage.view.fit(), player.show(player.index)),
  };
  for (const [id, action] of Object.entries(actions)) $(id).addEventListener("click", action);
  $("scrub").addEventListener("input", () => player.seek($("scrub").value - 1));
  $("find").addEventListener("input", (event) => {
    const picked = !event.inputType || event.inputType === "insertReplacementText";
    if (picked || !$("find").value) player.find($("find").value);
  });
  const keys = {
    " ": actions.play, "ArrowLeft": actions.back, "ArrowRight": actions.forward,
    "Home": () => player.seek(-Infinity), "End": () => player.seek(Infinity),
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
  story.vertices = story.vertices.map(([id, name, runs], index) => ({ id, name, runs, index, edges: [] }));
  story.edges.forEach(([source, target, scene, first, last], index) => {
    const edge = { ends: [source, target], scene, first, last, index };
    for (const end of edge.ends) story.vertices[end].edges.push(edge);
  });
  $("caption").innerHTML = story.captions.map((caption) => `<span dir="auto">${caption}</span>`).join("");
  // A browser's list of suggestions grows sluggish beyond a few thousand.
  if (story.vertices.length <= 3000) {
    $("names").append(...[...new Set(story.vertices.map((v) => v.name))].map((name) => new Option(name)));
  }
  connect(new Player(story));
}
