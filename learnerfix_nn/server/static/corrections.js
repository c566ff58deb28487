// A text's suggested corrections, and what has been decided of them.

import { Anchors, stringOffsets } from "./anchors.js";
import { ask, t } from "./common.js";
import { state, updateText } from "./store.js";

export const isChecked = (text, language) => text.results[language]?.text === text.text;

export async function check(text, language) {
  const wording = text.text;
  const reply = await (await ask(`page/check/${language}`, { text: wording, is_typeset: text.isTypeset })).json();
  if (text.text !== wording && isChecked(text, language)) return; // A later answer came first.
  const [anchors, offsets] = [new Anchors(wording), stringOffsets(wording)];
  const suggestions = reply.suggestions.map(({ choices, isUnsure }) => {
    const start = offsets[choices[0].start];
    const placed = choices.map(({ start: own, end, ...choice }) => ({ ...choice, shift: offsets[own] - start }));
    return { anchor: anchors.at(start), choices: placed, isUnsure };
  });
  updateText(text, { results: { ...text.results, [language]: { text: wording, suggestions, unchecked: reply.unchecked } } });
}

// The suggestions whose sentences are in the text as it now is. Each has a `state`: open, accepted or dismissed.
export function marksOf(text, language) {
  const anchors = new Anchors(text.text);
  const decisions = text.decisions[language] ?? {};
  const suggestions = new Map((text.results[language]?.suggestions ?? []).map((one) => [keyOf(one), one]));
  // What was accepted stays, though a later check may not suggest it again.
  const accepted = Object.entries(decisions).filter(([, { state }]) => state === "accepted");
  const all = new Map([...accepted.map(([key, { suggestion }]) => [key, suggestion]), ...suggestions]);
  const marks = [];
  for (const [key, suggestion] of all) {
    const start = anchors.find(suggestion.anchor);
    if (start === null) continue;
    const placed = (choice) => ({ ...choice, start: start + choice.shift, end: start + choice.shift + choice.original.length });
    const { state = "open", choice = suggestion.choices[0] } = decisions[key] ?? {};
    const edit = placed(choice);
    const overlaps = marks.some((mark) => mark.edit.start < edit.end && edit.start < mark.edit.end);
    if (overlaps || text.text.slice(edit.start, edit.end) !== edit.original) continue;
    marks.push({ key, suggestion, state, edit, choices: suggestion.choices.map(placed) });
  }
  return marks.sort((a, b) => a.edit.start - b.edit.start || a.edit.end - b.edit.end);
}

const keyOf = ({ anchor, choices: [{ original, replacement }] }) => JSON.stringify([anchor, original, replacement]);

// An entry for the store's `decide`.
export const decision = ({ key, suggestion, edit }, state, choice = edit) => [key, { state, choice, suggestion }];

export const undecided = (marks) => marks.filter(({ state, suggestion }) => state === "open" && !suggestion.isUnsure);

// The marks that a copy or a download applies.
export function applied(marks) {
  const extra = state.choices.withOpen ? undecided(marks) : [];
  return marks.filter((mark) => mark.state === "accepted" || extra.includes(mark));
}

// The text between the marks, and what `render` makes of each mark.
export function pieces(wording, marks, render) {
  const ends = [0, ...marks.map(({ edit }) => edit.end)];
  const parts = marks.flatMap((mark, index) => [wording.slice(ends[index], mark.edit.start), render(mark, index)]);
  return [...parts, wording.slice(ends.at(-1))];
}

// The box that says how many corrections are undecided, and whether they are applied.
export function drawOpenChoice(label, count) {
  label.hidden = !count;
  label.querySelector("input").checked = state.choices.withOpen;
  label.querySelector("span").textContent = t(`Also apply the ${count} not yet decided`, `未決定の ${count} 件も反映する`);
}

export const givesHints = () => state.choices.view === "English" && state.choices.hints;

// An edit with its note in the chosen language. One that was kept from an earlier release has only English.
export function worded(edit) {
  const isJapanese = t(state.choices.notes === "ja", true) && Boolean(edit.note_ja);
  return { ...edit, note: isJapanese ? edit.note_ja : edit.note, note_language: isJapanese ? "ja" : "en" };
}
