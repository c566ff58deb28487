// The list of texts with how far each has got, and the downloads of a whole class.

import { byId, element, fill, on, t } from "./common.js";
import { check, drawOpenChoice, isChecked, marksOf, undecided } from "./corrections.js";
import { download, nameOf } from "./downloads.js";
import { choose, shownTexts, state } from "./store.js";

export function setUpPupils(onChosen) {
  on("pupils", "click", ({ target }) => {
    const button = target.closest("button");
    if (!button) return;
    choose({ current: Number(button.value) });
    return onChosen();
  });
  on("class-downloads", "click", async ({ target }, say) => {
    const [{ format }, language] = [target.dataset, state.choices.view];
    if (!format) return;
    const failed = await checkAll(language, say);
    const texts = shownTexts().filter((text) => !failed.includes(text) && (text.file || text.text.trim()));
    if (texts.length) await download(format, texts, language, t("class corrected", "校正結果"), say);
    if (failed.length) sayFailed(failed, say);
  });
}

// Checks each text that needs it, and gives those that could not be checked.
export async function checkAll(language, say) {
  const waiting = shownTexts().filter((text) => text.text.trim() && !isChecked(text, language));
  const failed = [];
  for (const [done, text] of waiting.entries()) {
    if (isChecked(text, language) || !state.texts.includes(text)) continue;
    say(t(`Checking ${done + 1} of ${waiting.length}…`, `${waiting.length} 件中 ${done + 1} 件目をチェックしています…`));
    await check(text, language).catch(() => failed.push(text));
  }
  if (failed.length) sayFailed(failed, say);
  else say("");
  return failed;
}

function sayFailed(texts, say) {
  const names = texts.map(nameOf).join(", ");
  say(t(`Left out, as they could not be checked: ${names}. Choose one to see why.`, `チェックできなかった文章：${names}。選ぶと理由が表示されます。`), true);
}

export function drawPupils() {
  const [texts, { view, current }] = [shownTexts(), state.choices];
  byId("class").hidden = texts.length < 2;
  byId("class-downloads").hidden = view === "slash";
  const item = ({ id }) => element("li", {}, element("button", { value: id }, element("b", {}), element("span", { className: "quiet" })));
  fill(byId("pupils"), texts.map(({ id }) => id), () => texts.map(item));
  let open = 0;
  for (const [place, button] of byId("pupils").querySelectorAll("button").entries()) {
    const text = texts[place];
    const marks = view === "slash" ? [] : marksOf(text, view);
    open += undecided(marks).length;
    button.setAttribute("aria-current", text.id === current);
    button.firstChild.textContent = nameOf(text);
    button.lastChild.textContent = progress(text, view, marks);
  }
  drawOpenChoice(byId("class-open"), open);
}

function progress(text, view, marks) {
  if (!text.text.trim()) return t("empty", "空欄");
  if (view === "slash") return text.results.slash ? "slashed" : "";
  if (!isChecked(text, view) || text.results[view].unchecked) return t("not checked", "未チェック");
  const decided = marks.filter(({ state }) => state !== "open").length;
  if (!marks.length) return t("no corrections", "候補なし");
  return t(`${decided} of ${marks.length} decided`, `${marks.length} 件中 ${decided} 件を決定`);
}
