// The Japanese case base: adding, searching, disabling and enabling.

import { ask, byId, element, on } from "./common.js";

let latest = 0; // The answer to an earlier search is dropped.

export function setUpCases(onChanged) {
  on("case-search", "input", listCases);
  on("new-case", "submit", async (event, say) => {
    event.preventDefault();
    say("追加しています…");
    const { added } = await (await ask("api/cases", { before: byId("before").value, after: byId("after").value })).json();
    event.target.reset();
    await Promise.all([listCases(), onChanged()]);
    say(added.length ? "追加しました。" : "この修正例はすでに登録されています。");
  });
  on("case-list", "change", async ({ target }, say) => {
    say("反映しています…");
    await ask("page/cases/switch", { id: Number(target.value), enabled: target.checked }).catch((error) => {
      target.checked = !target.checked;
      throw error;
    });
    await onChanged();
    say(target.checked ? "有効にしました。" : "無効にしました。");
  });
}

export async function listCases() {
  const number = ++latest;
  const { count, newest } = await (await ask("page/cases/search", { words: byId("case-search").value })).json();
  if (number !== latest) return;
  const shown = count > newest.length ? `（新しい ${newest.length} 件を表示）` : "";
  byId("case-count").textContent = `${count} 件${shown}。チェックを外すと無効になります。`;
  const item = ({ id, before, after, enabled }) =>
    element("li", {}, element("label", {}, element("input", { type: "checkbox", value: id, checked: enabled }), ` ${id}. ${before} → ${after}`));
  byId("case-list").replaceChildren(...newest.map(item));
}
