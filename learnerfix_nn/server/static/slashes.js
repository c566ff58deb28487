// A text's slashes: the model's, those that were pasted with it, and the teacher's changes to both.

import { Anchors, stringOffsets } from "./anchors.js";
import { ask } from "./common.js";
import { state, updateText } from "./store.js";

// A slash with space or nothing after it is a mark. One with neither, as in and/or, is text.
const PASTED = /(?<word>[^\s/／])[ \u3000]*(?:(?<narrow>\/{1,2})(?=\s|$)|(?<wide>／{1,2}) ?)|(?<last>[^\s/／]) +(?<tight>\/{1,2})(?=[A-Za-z])/g;
// An answer blank is one word, whatever space it holds.
const WORD = /(?:[(（[][ \u3000]*[)）\]]|[^\s—])+—*|—+/g;

// The text less the slashes that were pasted with it, and those by their offsets in it.
function withoutSlashes(wording) {
  const pasted = new Map();
  let removed = 0;
  const plain = wording.replace(PASTED, (match, ...rest) => {
    const [{ word, last, narrow, wide, tight }, offset] = [rest.at(-1), rest.at(-3)];
    const kept = narrow ? word : `${word ?? last} `;
    pasted.set(offset + 1 - removed, "/".repeat((narrow ?? wide ?? tight).length));
    removed += match.length - kept.length;
    return kept;
  });
  return { plain, pasted };
}

export async function addSlashes(text) {
  const [wording, { style, groupLength }] = [text.text, state.choices];
  const { plain } = withoutSlashes(wording);
  const query = new URLSearchParams([["style", style], ["group_length", groupLength]].filter(([, value]) => value));
  const reply = await (await ask(`page/slash?${query}`, { text: plain })).json();
  const [anchors, offsets] = [new Anchors(plain), stringOffsets(plain)];
  const slashes = Object.fromEntries(reply.slashes.map(([end, mark]) => [anchors.at(offsets[end], true), mark]));
  updateText(text, { results: { ...text.results, slash: { text: wording, slashes } } });
  return reply.unchecked;
}

// Each word has the `space` before it, the `mark` after it, and the one that a click there would `offer`.
export function wordsOf(text) {
  const { plain, pasted } = withoutSlashes(text.text);
  const anchors = new Anchors(plain);
  const sentenceOf = (anchor) => anchor.slice(anchor.indexOf(" "));
  const slashedAlready = new Set([...pasted.keys()].map((end) => sentenceOf(anchors.at(end, true))));
  let previous = 0;
  return [...plain.matchAll(WORD)].map(({ 0: word, index }) => {
    const space = plain.slice(previous, index);
    previous = index + word.length;
    const anchor = anchors.at(previous, true);
    const proposed = text.results.slash?.slashes[anchor] ?? "";
    const given = pasted.get(previous) ?? (proposed === "/" && slashedAlready.has(sentenceOf(anchor)) ? "" : proposed);
    return { space, word, anchor, mark: text.decisions.slash?.[anchor] ?? given, offer: given || "/" };
  });
}

// As the worksheet shows it, which is also how training reads it.
export const slashed = (words) => words.map(({ space, word, mark }) => space + word + (mark && ` ${mark}`)).join("");
