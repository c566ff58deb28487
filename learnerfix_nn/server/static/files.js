// Opening files. The server reads each and forgets it, so the page keeps the bytes.

import { ask, byId, element, fill, on, t } from "./common.js";
import { addText, choose, currentText, keepFile, removeText, state } from "./store.js";

let onOpened = () => {};

export function setUpFiles(byteLimit, whenOpened) {
  onOpened = whenOpened;

  async function open(files, say) {
    const [faults, before] = [[], state.files.length];
    for (const file of files) {
      say(t(`Reading ${file.name}…`, `${file.name} を読み込んでいます…`));
      try {
        const limit = byteLimit / 1e6;
        if (file.size > byteLimit) throw new Error(t(`${file.name} is larger than ${limit} MB.`, `${file.name} は ${limit} MB を超えています。`));
        await read({ name: file.name, data: await base64(file) }, undefined);
      } catch (error) {
        faults.push(error.message);
      }
    }
    const needsColumn = state.files.slice(before).some(({ headings, column }) => headings.length && !column);
    say(needsColumn ? t("Choose the column that holds the texts.", "文章が入っている列を選んでください。") : "");
    if (!needsColumn && faults.length < files.length) await onOpened();
    if (faults.length) say(faults.join(" "), true);
  }

  on("choose", "click", () => byId("file").click());
  on("file", "change", ({ target }, say) => {
    const files = [...target.files];
    target.value = ""; // So that the same file can be chosen again.
    return open(files, say);
  });
  on(document, "dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  on(document, "dragleave", () => document.body.classList.remove("dragging"));
  on(document, "drop", (event, say) => {
    document.body.classList.remove("dragging");
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    return open([...event.dataTransfer.files], say);
  });
}

async function read(file, column) {
  const { texts, headings, omissions } = await (await ask("page/open", { name: file.name, data: file.data, column })).json();
  const earlier = currentText();
  keepFile(Object.assign(file, { column, headings, omissions }));
  const known = state.texts.filter((text) => text.file === file.id && text.column === column);
  const added = texts.map(({ name, text, isTypeset }, place) => {
    const fields = { text: text.replace(/\r\n?/g, "\n"), isTypeset, file: file.id, column, place };
    // Only a file's name has a suffix. K.Sato has none.
    return known.find((other) => other.place === place) ?? addText({ ...fields, name: name === file.name ? name.replace(/\.\w+$/, "") : name });
  });
  choose({ current: (added[0] ?? earlier).id });
  if (added.length && !earlier.file && !earlier.text.trim()) removeText(earlier);
}

export function drawFiles() {
  const tables = state.files.filter(({ headings }) => headings.length);
  fill(byId("columns"), tables.map(({ id }) => id), () => tables.map(columnChoice));
  const omissions = state.files.flatMap((file) => file.omissions);
  fill(byId("omissions"), omissions, () => omissions.map((message) => element("li", {}, message)));
}

function columnChoice(file) {
  const options = file.headings.map((heading) => new Option(heading, heading, false, heading === file.column));
  const prompt = element("option", { value: "", disabled: true, selected: !file.column }, t("Choose…", "選択…"));
  const select = element("select", {}, prompt, ...options);
  on(select, "change", async () => {
    await read(file, select.value);
    await onOpened();
  });
  return element("label", {}, t(`Column of ${file.name} `, `${file.name} の列 `), select);
}

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = () => reject(new Error(t(`${file.name} cannot be read. Is it a folder?`, `${file.name} を読み込めません。`)));
    reader.readAsDataURL(file);
  });
}
