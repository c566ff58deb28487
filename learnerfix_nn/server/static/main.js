// Choosing a view, and sending the text to its model.

import { byId, on, post, say } from "./common.js";
import { setUpFiles, source } from "./files.js";
import { setUpReview, showReview } from "./review.js";
import { setUpWorksheet, showWorksheet, slashQuery } from "./worksheet.js";

const settings = await (await fetch("page/settings")).json();
const view = () => document.querySelector("[name=view]:checked").value;
let latest = 0; // The answer to an earlier request is dropped.

async function run() {
  const [given, chosen, number] = [source(), view(), ++latest];
  if (!given.text.trim()) throw new Error("Paste a text, or open a file.");
  say("Working…");
  const path = chosen === "slash" ? `page/slash?${slashQuery()}` : `page/check/${chosen}`;
  const result = await (await post(path, { text: given.text, is_typeset: given.isTypeset })).json();
  if (number !== latest) return;
  if (chosen === "slash") showWorksheet(result);
  else showReview(given, result);
}

function showView() {
  latest++;
  byId("review").hidden = byId("worksheet").hidden = true;
  byId("slash-options").hidden = view() !== "slash";
  byId("new-case").hidden = !(view() === "Japanese" && settings.has_case_base);
  byId("run").textContent = view() === "slash" ? "Add slashes" : "Check";
  byId("text").lang = byId("essay").lang = view() === "Japanese" ? "ja" : "en";
  say("");
}

async function addCase(event) {
  event.preventDefault();
  const { added } = await (await post("api/cases", { before: byId("before").value, after: byId("after").value })).json();
  event.target.reset();
  await run();
  say(added.length ? "Added, and the text is checked again with it." : "The case base has that already.");
}

byId("japanese-view").hidden = !settings.languages.includes("Japanese");
setUpFiles(settings.file_bytes, run);
setUpReview(settings.categories);
setUpWorksheet();
on("views", "change", showView);
on("style", "change", run);
on("group-length", "change", run);
on("new-case", "submit", addCase);
on("input", "submit", (event) => {
  event.preventDefault();
  return run();
});
on("text", "keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && run());
showView();
