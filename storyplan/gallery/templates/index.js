"use strict";
const form = document.getElementById("filters");
const moving = document.getElementById("moving");
const cards = [...document.querySelectorAll(".cards li")];

function update() {
  const wanted = [...new FormData(form)].filter(([, tag]) => tag);
  for (const card of cards) {
    card.hidden = !wanted.every(([kind, tag]) => card.dataset[kind].split("|").includes(tag));
    const image = card.querySelector("img");
    const source = image.getAttribute("src").replace(/\w+$/, moving.checked ? "gif" : "png");
    if (source !== image.getAttribute("src")) image.setAttribute("src", source);
  }
  for (const section of document.querySelectorAll("main section")) {
    section.hidden = !section.querySelector("li:not([hidden])");
  }
  const shown = cards.filter((card) => !card.hidden).length;
  document.getElementById("shown").value = `${shown} of ${cards.length}`;
  document.getElementById("nothing").hidden = shown > 0;
}

moving.checked = !matchMedia("(prefers-reduced-motion: reduce)").matches;
form.hidden = false;
form.addEventListener("change", update);
addEventListener("pageshow", update); // going back restores the choices without a change
update();
