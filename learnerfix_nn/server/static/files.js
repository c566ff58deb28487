// Opening a file. The server reads it and forgets it, so the page keeps the bytes.

import { byId, element, on, post, say } from "./common.js";

let upload = null;
let documents = [];

// The text to work on. While it is as it was opened, it comes with its name and its Word file.
export function source() {
  const text = byId("text").value;
  const opened = documents[byId("document").selectedIndex];
  const isTypeset = opened?.is_typeset;
  if (!opened || opened.text.replace(/\r\n?/g, "\n") !== text) return { text, name: "essay", isTypeset };
  return { text: opened.text, name: opened.name, isTypeset, wordFile: opened.is_word ? upload.data : undefined };
}

export function setUpFiles(byteLimit, onOpened) {
  async function open(file) {
    if (!file) return;
    if (file.size > byteLimit) throw new Error(`${file.name} is larger than the limit of ${byteLimit / 1e6} MB.`);
    await read({ name: file.name, data: await base64(file) });
  }

  async function read(wanted) {
    say(`Reading ${wanted.name}…`);
    const reply = await (await post("page/open", wanted)).json();
    [upload, documents] = [wanted, reply.documents];
    if (!wanted.column) fill("column", reply.headings.length ? ["", ...reply.headings] : []);
    fill("document", documents.map(({ name }) => name));
    byId("omissions").replaceChildren(...reply.omissions.map((message) => element("li", {}, message)));
    if (documents.length) return show();
    say("Choose the column that holds the texts.");
    byId("column").focus();
  }

  function show() {
    byId("text").value = documents[byId("document").selectedIndex].text;
    return onOpened();
  }

  on("choose", "click", () => byId("file").click());
  on("file", "change", ({ target }) => open(target.files[0]).finally(() => (target.value = "")));
  on("column", "change", ({ target }) => read({ ...upload, column: target.value }));
  on("document", "change", show);
  on(document, "dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  on(document, "dragleave", () => document.body.classList.remove("dragging"));
  on(document, "drop", (event) => {
    document.body.classList.remove("dragging");
    const { files } = event.dataTransfer;
    if (!files.length) return;
    event.preventDefault();
    if (files.length > 1) throw new Error("Drop one file at a time. A class can come as one table.");
    return open(files[0]);
  });
}

function fill(id, names) {
  byId(id).replaceChildren(...names.map((name) => new Option(name, name)));
  byId(`${id}-field`).hidden = names.length < 2;
}

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. Is it a folder?`));
    reader.readAsDataURL(file);
  });
}
