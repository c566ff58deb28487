// Puts the views together, and sends the text to the model of the one that is chosen.

import { listCases, setUpCases } from "./cases.js";
import { ask, byId, on, speaker, t } from "./common.js";
import { check, isChecked } from "./corrections.js";
import { drawFiles, setUpFiles } from "./files.js";
import { checkAll, drawPupils, setUpPupils } from "./pupils.js";
import { drawReview, focusReview, setUpReview } from "./review.js";
import { addSlashes } from "./slashes.js";
import { addText, choose, clearAll, currentText, removeText, restore, state, updateText } from "./store.js";
import { drawWorksheet, loadStyles, setUpWorksheet } from "./worksheet.js";

const settings = await (await ask("page/settings")).json();
const say = speaker(byId("run"));

async function run() {
  const [text, { view }] = [currentText(), state.choices];
  if (!text.text.trim()) return say(t("Paste a text, or open a file.", "文章を貼り付けるか、ファイルを開いてください。"));
  say(view === "slash" ? "Adding slashes…" : t("Checking…", "チェックしています…"));
  try {
    const unmarked = view === "slash" ? await addSlashes(text) : await check(text, view);
    say(unmarked ? `Not marked: ${unmarked}.` : "");
  } catch (error) {
    say(error.message, true);
  }
  if (document.activeElement === byId("run")) focusReview(); // From anywhere else, typing would become commands.
}

function runIfNeeded() {
  const text = currentText();
  return text.text.trim() && !isChecked(text, state.choices.view) ? run() : say("");
}

async function runClass() {
  await runIfNeeded();
  if (state.choices.view !== "slash") await checkAll(state.choices.view, speaker(byId("class")));
}

// Every Japanese result is out of date once the cases change.
function runWithNewCases() {
  for (const text of state.texts.filter(({ results }) => results.Japanese)) {
    updateText(text, { results: { ...text.results, Japanese: { ...text.results.Japanese, text: null } } });
  }
  return runIfNeeded();
}

function draw() {
  const { view } = state.choices;
  document.documentElement.lang = view === "Japanese" ? "ja" : "en";
  for (const node of document.querySelectorAll("[data-ja]")) {
    const wording = t((node.dataset.en ??= node.textContent), node.dataset.ja);
    if (node.textContent !== wording) node.textContent = wording;
  }
  document.querySelector(`[name=view][value=${view}]`).checked = true;
  byId("run").textContent = view === "slash" ? "Add slashes" : t("Check", "チェック");
  if (byId("text").value !== currentText().text) byId("text").value = currentText().text;
  byId("cases").hidden = !(view === "Japanese" && settings.has_case_base);
  for (const drawView of [drawFiles, drawPupils, drawReview, drawWorksheet]) drawView();
}

async function enterView(view) {
  choose({ view });
  for (const status of document.querySelectorAll(":not(footer) > .status")) status.textContent = "";
  if (view === "slash") await loadStyles();
  if (!byId("cases").hidden) await listCases();
}

function confirmed(english, japanese, action) {
  return () => confirm(t(english, japanese)) && action();
}

setUpFiles(settings.file_bytes, runClass);
setUpPupils(runIfNeeded);
setUpReview(settings.categories);
setUpWorksheet(run);
setUpCases(runWithNewCases);
on("views", "change", ({ target }) => enterView(target.value));
on("text", "input", ({ target }) => updateText(currentText(), { text: target.value }));
on("text", "keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && run());
on("input", "submit", (event) => {
  event.preventDefault();
  return run();
});
on("new", "click", () => {
  if (currentText().file || currentText().text.trim()) choose({ current: addText({}).id });
  byId("text").focus();
});
on("close", "click", confirmed("Clear this text and its decisions?", "この文章と決定を消去しますか？", () => removeText(currentText())));
on("clear", "click", confirmed("Clear all texts, files and decisions from this browser?", "すべての文章、ファイル、決定をこのブラウザーから消去しますか？", clearAll));
for (const box of document.querySelectorAll(".with-open")) on(box, "change", () => choose({ withOpen: box.checked }));

await restore(draw, () => {
  const message = t("This browser cannot keep your work. Download it before you leave.", "このブラウザーには保存できません。閉じる前にダウンロードしてください。");
  speaker(byId("clear"))(message, true);
});
byId("japanese-view").hidden = !settings.languages.includes("Japanese");
document.querySelector("main").hidden = false;
const { view } = state.choices;
await enterView(view === "Japanese" && byId("japanese-view").hidden ? "English" : view).catch((error) => say(error.message, true));
