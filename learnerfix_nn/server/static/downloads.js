// Having the server write the decisions into files.

import { ask, save, t } from "./common.js";
import { applied, givesHints, marksOf, worded } from "./corrections.js";
import { fileOf } from "./store.js";

export async function download(format, texts, language, name, say) {
  say(t("Making the file…", "ファイルを作成しています…"));
  const files = [...new Set(texts.map(fileOf).filter(Boolean))];
  const reviews = texts.map((text) => {
    const codePoints = (offset) => Array.from(text.text.slice(0, offset)).length;
    const edits = applied(marksOf(text, language)).map(({ edit }) => ({
      ...worded(edit),
      start: codePoints(edit.start),
      end: codePoints(edit.end),
    }));
    const origin = text.file ? [files.indexOf(fileOf(text)), text.place] : null;
    return { name: nameOf(text), text: text.text, edits, origin };
  });
  const response = await ask("page/download", { format, language, files, reviews, hints: givesHints() && format !== "table" });
  const whole = name + response.headers.get("X-Suffix");
  save(await response.blob(), whole);
  say(t(`Saved as ${whole}.`, `${whole} として保存しました。`));
}

// A pasted text goes by its first words.
export const nameOf = (text) => text.name || Array.from(text.text.trim().split("\n")[0]).slice(0, 24).join("") || t("New text", "新しい文章");
