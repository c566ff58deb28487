// Going through a text's corrections, in English or Japanese.

import { byId, copy, element, on, post, say } from "./common.js";

const FAMILIES = [
  [/^SPELL/, "spelling"],
  [/^VERB/, "verb"],
  [/^(NOUN|DET)/, "noun"],
  [/^(PUNCT|ORTH|CONTR)/, "punctuation"],
];

let titles = {};
let source = null;
let letters = []; // The server counts code points, and JavaScript's strings do not.
let marks = []; // Each has an `edit`, a `state` (open, accepted or dismissed), its `choices` and its `node`.
let current = 0;

export function setUpReview(categories) {
  titles = categories;
  on("accept", "click", () => decide("accepted"));
  on("dismiss", "click", () => decide("dismissed"));
  on("previous", "click", () => move(-1));
  on("next", "click", () => move(1));
  on("accept-all", "click", () => {
    for (const mark of marks) if (mark.state === "open" && !mark.isUndecided) mark.state = "accepted";
    draw();
  });
  on("copy", "click", () => copy(pieces((mark) => shownText(mark)).join("")));
  on("word", "click", downloadWord);
  on("review", "keydown", (event) => {
    if (event.target.matches("input") || event.ctrlKey || event.metaKey || event.altKey || !marks.length) return;
    const button = { a: "accept", d: "dismiss", arrowleft: "previous", arrowright: "next" }[event.key.toLowerCase()];
    if (button) byId(button).click();
  });
}

export function showReview(given, result) {
  [source, letters] = [given, Array.from(result.text)];
  const found = [
    ...result.edits.map((edit) => ({ edit, isUndecided: false })),
    ...(result.undecided ?? []).map((edit) => ({ edit, isUndecided: true })),
  ];
  marks = found.sort((a, b) => a.edit.start - b.edit.start || a.edit.end - b.edit.end).map(newMark);
  current = 0;
  byId("review").hidden = false;
  byId("card").hidden = !marks.length;
  drawLegend();
  draw();
  if (marks.length) byId("accept").focus({ preventScroll: true });
  else say(result.unchecked ? `Not checked: ${result.unchecked}.` : "No corrections.");
}

function newMark({ edit, isUndecided }, index) {
  const others = edit.candidates ?? edit.runners_up.map((other) => ({ ...edit, ...other, note: "" }));
  const node = element("span", { tabIndex: 0, role: "button" });
  node.dataset.family = family(edit);
  const choose = () => {
    current = index;
    draw();
    byId("accept").focus({ preventScroll: true });
  };
  on(node, "click", choose);
  on(node, "keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    choose();
  });
  return { edit, isUndecided, node, state: "open", choices: [edit, ...others.filter((e) => e.confidence >= 0.02)] };
}

const family = (edit) => FAMILIES.find(([pattern]) => pattern.test(edit.category))?.[1] ?? "other";
const title = (edit) => titles[edit.category] ?? "Past correction";
const percent = (edit) => `${Math.round(100 * edit.confidence)}% sure`;
const shownText = ({ edit, state }) => (state === "accepted" ? edit.replacement : edit.original);

// The text between the marks, and what `render` makes of each mark.
function pieces(render) {
  const ends = [0, ...marks.map(({ edit }) => edit.end)];
  const parts = marks.flatMap((mark, index) => [letters.slice(ends[index], mark.edit.start).join(""), render(mark)]);
  return [...parts, letters.slice(ends.at(-1)).join("")];
}

function draw() {
  for (const [index, mark] of marks.entries()) {
    const flags = [mark.state, index === current ? "current" : "", mark.isUndecided ? "undecided" : ""];
    mark.node.className = `mark ${flags.join(" ")}`;
    mark.node.textContent = shownText(mark);
    mark.node.ariaLabel = `${shownText(mark)}: ${title(mark.edit)}, ${mark.state}`;
  }
  const focused = document.activeElement;
  byId("essay").replaceChildren(...pieces((mark) => mark.node));
  focused?.focus({ preventScroll: true });
  if (!marks.length) return;
  drawCard(marks[current]);
  const count = (state) => marks.filter((mark) => mark.state === state).length;
  say(`${count("open")} to decide, ${count("accepted")} accepted, ${count("dismissed")} dismissed.`);
}

function drawLegend() {
  const groups = Map.groupBy(marks.map(({ edit }) => edit), title);
  const items = [...groups].map(([name, edits]) => {
    const item = element("li", {}, `${name} (${edits.length})`);
    item.dataset.family = family(edits[0]);
    return item;
  });
  byId("legend").replaceChildren(...items);
}

function drawCard(mark) {
  const { edit, choices } = mark;
  byId("position").textContent = `${current + 1} of ${marks.length}`;
  byId("category").textContent = mark.isUndecided ? "For you to decide" : title(edit);
  byId("confidence").textContent = percent(edit);
  byId("change").replaceChildren(...change(edit));
  byId("note").textContent = edit.note;
  const others = choices.filter((other) => other !== edit && fits(other)).map((other) => {
    const button = element("button", {}, "Or ", ...change(other));
    on(button, "click", () => {
      mark.edit = other;
      decide("accepted");
      byId("accept").focus({ preventScroll: true });
    });
    return element("li", {}, button, element("span", { className: "quiet" }, `${percent(other)}. ${other.note}`));
  });
  byId("others").replaceChildren(...others);
}

// A candidate may be longer than the edit that it would replace.
function fits({ start, end }) {
  return (marks[current - 1]?.edit.end ?? 0) <= start && end <= (marks[current + 1]?.edit.start ?? Infinity);
}

function change({ original, replacement }) {
  const visible = (text) => text.trim() || "␣";
  return [
    original ? element("del", {}, visible(original)) : "add ",
    replacement ? element("ins", {}, visible(replacement)) : "remove",
  ];
}

function decide(state) {
  marks[current].state = state;
  const step = marks.findIndex((_, ahead) => marks[(current + ahead) % marks.length].state === "open");
  move(Math.max(step, 0));
}

function move(step) {
  current = (current + step + marks.length) % marks.length;
  draw();
  marks[current].node.scrollIntoView({ block: "nearest" });
}

async function downloadWord() {
  const kept = marks.filter(({ state, isUndecided }) => state === "accepted" || (state === "open" && !isUndecided));
  const body = { text: source.text, edits: kept.map(({ edit }) => edit), word_file: source.wordFile };
  const address = URL.createObjectURL(await (await post("page/word", body)).blob());
  element("a", { href: address, download: `${source.name.replace(/\.\w+$/, "")} corrected.docx` }).click();
  URL.revokeObjectURL(address);
}
