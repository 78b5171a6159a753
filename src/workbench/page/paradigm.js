// A lemma's forms as tables.

/** @import {Table} from "./api.js" */
import { Asker } from "./api.js";
import { hint, html, link, show } from "./dom.js";

const asker = new Asker("paradigm");

/**
 * @param {Table} table
 * @param {string} word
 */
function tableOf({ title, columns, rows }, word) {
  const isWord = (/** @type {string} */ form) => form.toLowerCase() === word.toLowerCase();
  const cell = (/** @type {string[]} */ forms) =>
    html("td", {}, ...forms.map((form) => link(form, isWord(form))));
  const headings = ["", ...columns].map((heading) => html("th", { scope: "col" }, heading));
  const body = rows.map(({ heading, cells }) =>
    html("tr", {}, html("th", { scope: "row" }, heading), ...cells.map(cell)),
  );
  return html(
    "table",
    {},
    html("caption", {}, title),
    columns.some(Boolean) && html("thead", {}, html("tr", {}, ...headings)),
    html("tbody", {}, ...body),
  );
}

/**
 * @param {string | undefined} lemma
 * @param {string} word The form to mark.
 */
export function showParadigm(lemma, word) {
  asker.cancel();
  if (!lemma) return show("paradigm");
  const heading = () => html("h3", {}, "Paradigm of ", html("bdi", {}, lemma));
  const waiting = setTimeout(
    () => asker.isAsking(lemma) && show("paradigm", heading(), hint("Generating…")),
    200,
  );
  asker.ask(lemma, (found) => {
    clearTimeout(waiting);
    if (found instanceof Error) return show("paradigm", heading(), hint(found.message));
    show(
      "paradigm",
      heading(),
      html("div", { class: "tables scrolls" }, ...found.tables.map((it) => tableOf(it, word))),
      found.tables.length === 0 && hint("The grammar generates no forms of it."),
      found.guess && hint("The lexicon lacks this lemma, so these are guesses."),
      found.truncated && hint("It has more forms than these."),
    );
  });
}
