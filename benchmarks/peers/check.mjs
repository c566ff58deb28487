// Harper's first suggestions, in the form that ../other_tools.py reads. The argument is the folder of harper.js.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const load = (name) => import(pathToFileURL(`${process.argv[2]}/dist/${name}.js`));
const { Dialect, LocalLinter, SuggestionKind } = await load("index");
const { binaryInlined } = await load("binaryInlined");

const linter = new LocalLinter({ binary: binaryInlined, dialect: Dialect.British });
await linter.lint("This sentense warms it up.", { language: "plaintext" });
const began = performance.now();
for (const [number, text] of readFileSync(0, "utf-8").split("\0").entries()) {
  for (const lint of await linter.lint(text, { language: "plaintext" })) {
    const [first] = lint.suggestions();
    if (!first) continue;
    const { start, end } = lint.span();
    const from = first.kind() === SuggestionKind.InsertAfter ? end : start;
    const kind = lint.lint_kind() === "Spelling" ? "spell" : "grammar";
    console.log([number, from, end, kind, first.get_replacement_text().replaceAll("\n", " ")].join("\t"));
  }
}
console.log((performance.now() - began) / 1000);
