// What the views share. Users' text reaches the page only as text nodes.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function say(message, isError = false) {
  byId("status").textContent = message;
  byId("status").classList.toggle("error", isError);
}

// Runs `action` on each event, and shows its failure to the user.
export function on(target, type, action) {
  (typeof target === "string" ? byId(target) : target).addEventListener(type, async (event) => {
    try {
      await action(event);
    } catch (error) {
      say(error.message, true);
    }
  });
}

export async function post(path, body) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(path, request).catch(() => {
    throw new Error("The server does not answer. Is it still running?");
  });
  if (!response.ok) throw new Error((await response.json()).detail);
  return response;
}

export async function copy(text) {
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
  say("Copied.");
}
