// The slash-reading view.

import { ask, byId, copy, element, fill, on, save } from "./common.js";
import { nameOf } from "./downloads.js";
import { slashed, wordsOf } from "./slashes.js";
import { choose, currentText, decide, state } from "./store.js";

const STYLES = {
  phrase: "three to five words, as in beginners' courses",
  clause: "whole clauses, for stronger readers",
  prose: "after one author's line breaks",
  verse: "as the lines of the Psalms are broken",
};

let styles = null;
let focused = 0; // The one gap that Tab reaches.
let dragged = null;

const gapOf = (node) => (node?.matches(".gap") ? Number(node.dataset.place) : null);
const gaps = () => byId("groups").querySelectorAll(".gap");

export function setUpWorksheet(run) {
  const rerun = (choices) => {
    choose(choices);
    return currentText().results.slash && run();
  };
  on("style", "change", ({ target }) => rerun({ style: target.value }));
  on("group-length", "change", ({ target }) => target.reportValidity() && rerun({ groupLength: target.value }));
  on("lines", "change", ({ target }) => choose({ lines: target.checked }));
  on("print", "click", () => window.print());
  on("copy-slashed", "click", (_, say) => copy(slashed(wordsOf(currentText())), say));
  on("save-slashed", "click", () => save(new Blob([`${slashed(wordsOf(currentText()))}\n`]), `${nameOf(currentText())} slashed.txt`));
  on("groups", "pointerdown", ({ target }) => (dragged = gapOf(target)));
  on("groups", "pointerup", ({ clientX, clientY }) => {
    // A slash that is dropped on a word goes after it.
    const under = document.elementFromPoint(clientX, clientY);
    const [from, to] = [dragged, gapOf(under?.matches(".word") ? under.nextSibling : under)];
    dragged = null;
    if (from !== null && to !== null && from !== to) moveSlash(from, to);
  });
  on("groups", "click", ({ target }) => gapOf(target) !== null && toggle(gapOf(target)));
  on("groups", "keydown", (event) => {
    const [place, step] = [gapOf(event.target), { ArrowLeft: -1, ArrowRight: 1 }[event.key]];
    if (place === null || !(step || ["Enter", " "].includes(event.key))) return;
    event.preventDefault();
    if (!step) toggle(place);
    else if (event.shiftKey && gaps()[place + step]) moveSlash(place, place + step);
    else if (gaps()[place + step]) focusGap(place + step);
  });
}

export async function loadStyles() {
  styles ??= await (await ask("page/styles")).json();
  drawWorksheet();
}

function toggle(place) {
  const { anchor, mark, offer } = wordsOf(currentText())[place];
  decide(currentText(), "slash", { [anchor]: mark ? "" : offer });
  focusGap(place);
}

function moveSlash(from, to) {
  const words = wordsOf(currentText());
  if (!words[from].mark || words[to].mark) return;
  decide(currentText(), "slash", { [words[from].anchor]: "", [words[to].anchor]: words[from].mark });
  focusGap(to);
}

function focusGap(place) {
  for (const gap of gaps()) gap.tabIndex = gapOf(gap) === place ? 0 : -1;
  gaps()[(focused = place)].focus({ preventScroll: true });
}

export function drawWorksheet() {
  const [text, { view, style, groupLength, lines }] = [currentText(), state.choices];
  byId("slash-options").hidden = view !== "slash";
  byId("worksheet").hidden = view !== "slash" || !text.results.slash || !text.text.trim();
  const names = styles ?? [];
  fill(byId("style"), names, () => names.map((name) => new Option(name, name)));
  fill(byId("style-notes"), names, () => names.filter((name) => STYLES[name]).map((name) => element("li", {}, `${name}: ${STYLES[name]}`)));
  byId("style").value = names.includes(style) ? style : names[0];
  if (document.activeElement !== byId("group-length")) byId("group-length").value = groupLength;
  byId("lines").checked = lines;
  byId("groups").classList.toggle("lines", lines);
  if (byId("worksheet").hidden) return;
  const words = wordsOf(text);
  fill(byId("groups"), words, () => groupNodes(words));
}

// A group does not wrap in its middle, unless the text itself starts a new line there.
function groupNodes(words) {
  const nodes = [];
  for (const [place, { space, word, mark }] of words.entries()) {
    if (!place || words[place - 1].mark || space.includes("\n")) {
      const isParagraph = /\n\s*\n/.test(space);
      nodes.push(element("span", { className: isParagraph ? "space paragraph" : "space" }, space), element("span", { className: "group" }));
    } else {
      nodes.at(-1).append(space);
    }
    const gap = element("span", { className: "gap", tabIndex: place === Math.min(focused, words.length - 1) ? 0 : -1 }, mark && ` ${mark}`);
    gap.dataset.place = place;
    gap.setAttribute("role", "button");
    gap.setAttribute("aria-pressed", Boolean(mark));
    gap.setAttribute("aria-label", `Slash after ${word}`);
    nodes.at(-1).append(element("span", { className: "word" }, word), gap);
  }
  return nodes;
}
