// Going through a text's corrections, in English or Japanese.

import { byId, copy, element, fill, on, t } from "./common.js";
import { applied, decision, drawOpenChoice, givesHints, isChecked, marksOf, pieces, undecided, worded } from "./corrections.js";
import { download, nameOf } from "./downloads.js";
import { choose, currentText, decide, state, updateText } from "./store.js";

const FAMILIES = [
  [/^SPELL/, "spelling"],
  [/^VERB/, "verb"],
  [/^(NOUN|DET)/, "noun"],
  [/^(PUNCT|ORTH|CONTR)/, "punctuation"],
];
const KEYS = { a: "accept", d: "dismiss", arrowleft: "previous", arrowright: "next" };

let titles = {};
const revealed = new Set(); // The keys of the hints whose answers have been shown.

// The marks of the text on show, and which of them the card is about.
function shown() {
  const text = currentText();
  const marks = marksOf(text, state.choices.view);
  return { text, marks, index: Math.max(0, marks.findIndex(({ key }) => key === text.selected)) };
}

export function setUpReview(categories) {
  titles = categories;
  on("accept", "click", () => settle("accepted"));
  on("reveal", "click", () => {
    const { text, marks, index } = shown();
    revealed.add(marks[index].key);
    updateText(text, { selected: marks[index].key });
    focusCurrent();
  });
  on("notes", "change", ({ target }) => choose({ notes: target.value }));
  on("hints", "change", ({ target }) => {
    revealed.clear();
    choose({ hints: target.checked });
  });
  on("dismiss", "click", () => settle("dismissed"));
  on("previous", "click", () => move(-1));
  on("next", "click", () => move(1));
  on("accept-all", "click", () => {
    const { text, marks } = shown();
    decide(text, state.choices.view, Object.fromEntries(undecided(marks).map((mark) => decision(mark, "accepted"))));
  });
  on("copy", "click", (_, say) => {
    const { text, marks } = shown();
    return copy(pieces(text.text, applied(marks), ({ edit }) => edit.replacement).join(""), say);
  });
  on("word", "click", (_, say) => {
    const text = currentText();
    return download("word", [text], state.choices.view, `${nameOf(text)} ${t("corrected", "校正済み")}`, say);
  });
  for (const type of ["focusin", "click"]) {
    on("essay", type, ({ target }) => {
      const { key } = target.dataset;
      if (key && key !== currentText().selected) updateText(currentText(), { selected: key });
    });
  }
  on("review", "keydown", (event) => {
    if (event.target.matches("input, select") || event.ctrlKey || event.metaKey || event.altKey || byId("card").hidden) return;
    if (event.target.matches(".mark") && ["Enter", " "].includes(event.key)) {
      event.preventDefault();
      mainButton().focus({ preventScroll: true });
    }
    const button = KEYS[event.key.toLowerCase()];
    if (button) (button === "accept" ? mainButton() : byId(button)).click();
  });
}

const mainButton = () => byId(byId("reveal").hidden ? "accept" : "reveal");
const currentNode = () => byId("essay").querySelector(".current");
const focusCurrent = () => currentNode()?.focus({ preventScroll: true });

export function focusReview() {
  focusCurrent();
  currentNode()?.scrollIntoView({ block: "nearest" }); // On a phone, the card would cover it.
}

export function drawReview() {
  const { text, marks, index } = shown();
  const result = text.results[state.choices.view];
  byId("review").hidden = state.choices.view === "slash" || !result || !text.text.trim();
  if (byId("review").hidden) return;
  byId("title").textContent = text.name;
  byId("progress").textContent = progress(text, marks, result);
  byId("note-options").hidden = state.choices.view !== "English";
  byId("notes").value = state.choices.notes;
  byId("hints").checked = state.choices.hints;
  drawEssay(text.text, marks, index);
  drawLegend(marks);
  drawOpenChoice(byId("text-open"), undecided(marks).length);
  byId("card").hidden = !marks.length;
  if (marks.length) drawCard(marks, index);
}

function progress(text, marks, { unchecked }) {
  if (!isChecked(text, state.choices.view)) {
    return t("The text has changed. Check it again; your decisions are kept.", "文章が変わりました。もう一度チェックしてください。決定は残ります。");
  }
  if (unchecked) return t(`Not checked: ${unchecked}.`, "日本語ではないようなので、チェックしていません。");
  if (!marks.length) return t("No corrections.", "修正の候補はありません。");
  const [open, accepted, dismissed] = ["open", "accepted", "dismissed"].map((s) => marks.filter(({ state }) => state === s).length);
  return t(`${open} to decide, ${accepted} accepted, ${dismissed} dismissed.`, `未決定 ${open} 件、採用 ${accepted} 件、却下 ${dismissed} 件`);
}

const family = (edit) => FAMILIES.find(([pattern]) => pattern.test(edit.category))?.[1] ?? "other";
const title = (edit) => titles[state.choices.notes][edit.category] ?? t("Correction", "過去の修正");
const percent = ({ confidence }) => t(`${Math.round(100 * confidence)}% sure`, `確信度 ${Math.round(100 * confidence)}%`);

function drawEssay(wording, marks, index) {
  const hadFocus = byId("essay").contains(document.activeElement);
  const layout = [wording, marks.map(({ key, edit }) => [key, edit.start, edit.end])];
  fill(byId("essay"), layout, () => pieces(wording, marks, () => element("span", { tabIndex: 0 })));
  for (const [place, { key, edit, state, suggestion }] of marks.entries()) {
    const node = byId("essay").children[place];
    const words = state === "accepted" ? edit.replacement : edit.original;
    if (node.textContent !== words) node.textContent = words;
    node.className = ["mark", state, place === index ? "current" : "", suggestion.isUnsure ? "unsure" : ""].join(" ");
    Object.assign(node.dataset, { key, family: family(edit) });
    node.setAttribute("role", "button");
    node.setAttribute("aria-label", `${words}: ${title(edit)}, ${t(state, { open: "未決定", accepted: "採用", dismissed: "却下" }[state])}`);
  }
  if (hadFocus) focusCurrent(); // The keys act on the mark that has the focus.
}

function drawLegend(marks) {
  const items = [...new Set(marks.map(({ edit }) => title(edit)))].map((name) => {
    const members = marks.filter(({ edit }) => title(edit) === name);
    const item = element("li", {}, `${name} (${members.length})`);
    item.dataset.family = family(members[0].edit);
    return item;
  });
  byId("legend").replaceChildren(...items);
}

function drawCard(marks, index) {
  const { key, edit, choices, suggestion, state: decided } = marks[index];
  const isHint = givesHints() && decided !== "accepted" && !revealed.has(key);
  byId("position").textContent = t(`${index + 1} of ${marks.length}`, `${index + 1} / ${marks.length}`);
  byId("category").textContent = suggestion.isUnsure ? t("For you to decide", "要確認") : title(edit);
  byId("confidence").textContent = percent(edit);
  byId("change").replaceChildren(...(isHint ? [edit.original.trim() || "∧"] : change(edit)));
  Object.assign(byId("note"), { textContent: isHint ? "" : note(edit), lang: worded(edit).note_language });
  byId("example").textContent = isHint || !edit.example ? "" : `Example: ${edit.example}`;
  [byId("reveal").hidden, byId("accept").hidden, byId("others").hidden] = [!isHint, isHint, isHint];
  // A candidate may be longer than the edit that it would replace.
  const fits = ({ start, end }) => (marks[index - 1]?.edit.end ?? 0) <= start && end <= (marks[index + 1]?.edit.start ?? Infinity);
  const others = choices.filter((other) => fits(other) && (other.replacement !== edit.replacement || other.start !== edit.start));
  fill(byId("others"), others, () => others.map(otherChoice));
}

const note = (edit) => worded(edit).note;

function otherChoice(choice) {
  const button = element("button", {}, t("Or ", "または "), ...change(choice));
  on(button, "click", () => {
    settle("accepted", choice);
    focusReview();
  });
  return element("li", {}, button, element("span", { className: "quiet" }, `${percent(choice)}. ${note(choice)}`));
}

function change({ original, replacement, lead = "", trail = "" }) {
  const [before, after] = [original, replacement].map((middle) => lead + middle + trail);
  const visible = (words) => words.trim() || "␣";
  return [
    before ? element("del", {}, visible(before)) : t("add ", "追加 "),
    after ? element("ins", {}, visible(after)) : t("remove", "削除"),
  ];
}

// Decides the present mark, and goes on to the next that is open.
function settle(outcome, choice) {
  const { text, marks, index } = shown();
  decide(text, state.choices.view, Object.fromEntries([decision(marks[index], outcome, choice)]));
  const step = marks.findIndex((_, ahead) => ahead && marks[(index + ahead) % marks.length].state === "open");
  move(Math.max(step, 0));
}

function move(step) {
  const { text, marks, index } = shown();
  updateText(text, { selected: marks[(index + step + marks.length) % marks.length].key });
  currentNode().scrollIntoView({ block: "nearest" });
}
