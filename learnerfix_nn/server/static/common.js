// What the views share. Users' text reaches the page only as text nodes.

export const byId = (id) => document.getElementById(id);

// The wording for the page's present language.
export const t = (english, japanese) => (document.documentElement.lang === "ja" ? japanese : english);

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const drawn = new WeakMap();

// Builds a node's children only if `data` has changed, so that a click or the focus is not lost to a redraw.
export function fill(node, data, build) {
  const key = JSON.stringify([data, document.documentElement.lang]);
  if (drawn.get(node) === key) return;
  drawn.set(node, key);
  node.replaceChildren(...build());
}

// Gives a function that writes a message beside the buttons of a node's panel.
export function speaker(node) {
  const status = node.closest?.(".panel")?.querySelector(".status") ?? byId("status");
  return (message, isError = false) => {
    status.textContent = message;
    status.classList.toggle("error", isError);
  };
}

// Runs `action(event, say)` on each event, and shows its failure to the user.
export function on(target, type, action) {
  const node = typeof target === "string" ? byId(target) : target;
  node.addEventListener(type, async (event) => {
    // Safari sends the key that ends a composition after it, and marks it only by this code.
    if (type === "keydown" && (event.isComposing || event.keyCode === 229)) return;
    const say = speaker(node);
    try {
      await action(event, say);
    } catch (error) {
      say(error.message, true);
    }
  });
}

export async function ask(path, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(path, body && post).catch(() => {
    throw new Error(t("The server does not answer. Is it still running?", "サーバーが応答しません。起動しているか確認してください。"));
  });
  if (!response.ok) throw new Error(await inPlainWords(response));
  return response;
}

async function inPlainWords(response) {
  if (response.status === 413) return t("That is too much at once. Try it in parts.", "量が多すぎます。分けて試してください。");
  if (response.headers.has("Retry-After")) return t("The server is busy. Try again in a moment.", "混み合っています。少し待ってから試してください。");
  const { detail } = await response.json().catch(() => ({ detail: response.statusText }));
  const reason = detail.replace(/, or name its encoding with --encoding$/, "");
  return t(`That did not work: ${reason}.`, `処理できませんでした（${reason}）。`);
}

export async function copy(text, say) {
  if (navigator.clipboard) {
    await navigator.clipboard.writeText(text);
  } else {
    // Browsers offer the clipboard only to https and to this machine, and a classroom's server is neither.
    const holder = element("textarea", { value: text, className: "unseen" });
    document.body.append(holder);
    holder.select();
    document.execCommand("copy");
    holder.remove();
  }
  say(t("Copied.", "コピーしました。"));
}

export function save(blob, name) {
  const address = URL.createObjectURL(blob);
  element("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000); // Safari reads it late.
}
