// The page's one state. Views change it through these functions and only draw it, and the browser keeps a copy.

const initial = () => ({ view: "English", current: null, withOpen: false, notes: "en", hints: false, style: "", groupLength: "", lines: false });

export const state = {
  choices: initial(),
  files: [], // Each has a `name`, its `data`, and `omissions`. A table has `headings` and a chosen `column`.
  texts: [], // See `addText`.
};

let database = null;
let listener = () => {};
let reportFailure = () => {};
let lastId = 0;

// Ids rise with time, so they give the order, and two tabs do not write over each other's texts.
const newId = () => (lastId = Math.max(lastId + 1, Date.now() * 1000));

const finished = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

export async function restore(onChange, onFailure) {
  [listener, reportFailure] = [onChange, onFailure];
  try {
    const opening = indexedDB.open("learnerfix", 1);
    opening.onupgradeneeded = () => Object.keys(state).forEach((shelf) => opening.result.createObjectStore(shelf));
    database = await finished(opening);
    const all = (shelf) => finished(database.transaction(shelf).objectStore(shelf).getAll());
    const [[choices], files, texts] = await Promise.all(["choices", "files", "texts"].map(all));
    Object.assign(state, { choices: { ...initial(), ...choices }, files, texts });
  } catch {
    reportFailure();
  }
  changed();
}

function write(shelf, change) {
  const transaction = database?.transaction(shelf, "readwrite");
  if (!transaction) return;
  transaction.onabort = reportFailure;
  change(transaction.objectStore(shelf));
  transaction.commit?.(); // At once, since the page may be about to close.
}

function changed() {
  if (!currentText()) choose({ current: (shownTexts()[0] ?? addText({})).id });
  else listener();
}

export const fileOf = (text) => state.files.find(({ id }) => id === text.file);
export const currentText = () => shownTexts().find(({ id }) => id === state.choices.current);

// The texts of a table's other columns wait, with their decisions, until that column is chosen again.
export const shownTexts = () => state.texts.filter((text) => text.column === fileOf(text)?.column);

export function choose(choices) {
  Object.assign(state.choices, choices);
  write("choices", (shelf) => shelf.put(state.choices, 0));
  changed();
}

// `results` and `decisions` are by view. A text from a file also has that `file`, its `column` and its `place` there.
export function addText(fields) {
  const text = { id: newId(), name: "", text: "", results: {}, decisions: {}, ...fields };
  state.texts.push(text);
  write("texts", (shelf) => shelf.put(text, text.id));
  return text;
}

export function updateText(text, fields) {
  if (!state.texts.includes(text)) return; // It was cleared while the server worked on it.
  Object.assign(text, fields);
  write("texts", (shelf) => shelf.put(text, text.id));
  changed();
}

export function decide(text, view, decisions) {
  updateText(text, { decisions: { ...text.decisions, [view]: { ...text.decisions[view], ...decisions } } });
}

export function keepFile(file) {
  file.id ??= newId();
  if (!state.files.includes(file)) state.files.push(file);
  write("files", (shelf) => shelf.put(file, file.id));
}

export function removeText(text) {
  state.texts = state.texts.filter((other) => other !== text);
  write("texts", (shelf) => shelf.delete(text.id));
  if (text.file && !state.texts.some(({ file }) => file === text.file)) {
    state.files = state.files.filter(({ id }) => id !== text.file);
    write("files", (shelf) => shelf.delete(text.file));
  }
  changed();
}

export function clearAll() {
  for (const shelf of Object.keys(state)) write(shelf, (all) => all.clear());
  Object.assign(state, { choices: { ...initial(), view: state.choices.view }, files: [], texts: [] });
  changed();
}
