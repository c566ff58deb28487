// The slash-reading view.

import { byId, copy, element, on, say } from "./common.js";

let slashed = "";

export function setUpWorksheet() {
  on("print", "click", () => window.print());
  on("copy-slashed", "click", () => copy(slashed));
  on("lines", "change", ({ target }) => byId("groups").classList.toggle("lines", target.checked));
}

export function slashQuery() {
  const options = [["style", byId("style").value], ["group_length", byId("group-length").value]];
  return new URLSearchParams(options.filter(([, value]) => value));
}

export function showWorksheet(result) {
  slashed = result.slashed;
  const chosen = byId("style").value;
  byId("style").replaceChildren(...result.styles.map((name) => new Option(name, name, false, name === chosen)));
  const group = (text) => [element("span", { className: "group" }, text), " "];
  const sentence = (groups) => element("span", {}, ...groups.flatMap(group));
  byId("groups").replaceChildren(...result.paragraphs.map((sentences) => element("p", {}, ...sentences.map(sentence))));
  byId("worksheet").hidden = false;
  say(result.unchecked ? `Not marked: ${result.unchecked}.` : "");
}
