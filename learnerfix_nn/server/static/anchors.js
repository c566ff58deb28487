// Places in a text that stay with their sentence when other sentences change.

export class Anchors {
  constructor(text) {
    const seen = new Map();
    this.sentences = [...text.matchAll(/\S[^.!?。！？\n]*[.!?。！？]*/g)].map(({ 0: wording, index }) => {
      const sentence = wording.trimEnd();
      seen.set(sentence, (seen.get(sentence) ?? 0) + 1);
      return { key: `${seen.get(sentence)} ${sentence}`, start: index };
    });
    this.starts = new Map(this.sentences.map(({ key, start }) => [key, start]));
  }

  // A string that stands for an offset. The end of a sentence belongs to it, even if the next starts there.
  at(offset, isEnd = false) {
    const sentence = this.sentences.findLast(({ start }) => start + isEnd <= offset) ?? this.sentences[0];
    return `${offset - sentence.start} ${sentence.key}`;
  }

  // The offset of an anchor, or null if its sentence is gone.
  find(anchor) {
    const start = this.starts.get(anchor.slice(anchor.indexOf(" ") + 1));
    return start === undefined ? null : start + parseInt(anchor);
  }
}

// The server counts code points, and JavaScript's strings do not. Gives the string offset of each code point.
export function stringOffsets(text) {
  const offsets = [0];
  for (const letter of text) offsets.push(offsets.at(-1) + letter.length);
  return offsets;
}
