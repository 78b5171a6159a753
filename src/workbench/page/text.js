// Interlinear text: each word over its glosses and its lemma.

/** @import {Analysis, Annotation, Token} from "./api.js" */
import { direction, hint, html, show } from "./dom.js";

/** @param {Token} token */
export function standing({ text, analyses }) {
  if (analyses.some((analysis) => !analysis.guess)) return "known";
  if (analyses.length > 0) return "guessed";
  return /\p{L}/u.test(text) ? "unknown" : "mark";
}

/**
 * A grammar with no morphemes has its tags under the whole word.
 * @param {string} word
 * @param {Analysis | undefined} analysis
 */
export function glossed(word, analysis) {
  const gloss = analysis ? analysis.tags.join(".") || analysis.text : "";
  const morphemes = analysis?.morphemes.filter((it) => it.form || it.gloss) ?? [];
  const pieces = morphemes.length > 0 ? morphemes : [{ form: word, gloss, features: [] }];
  const columns = pieces.map(({ form, gloss, features }) =>
    html(
      "span",
      { class: "morpheme", title: features.join(" ") },
      html("bdi", { class: "form" }, form || "∅"),
      html("bdi", { class: "gloss" }, gloss),
    ),
  );
  return html("span", { class: "morphemes", dir: direction(word) }, ...columns);
}

/**
 * @param {Token} token
 * @param {number} index
 */
function button(token, index) {
  const [best, ...others] = token.analyses;
  const kind = standing(token);
  const lemma = best ? html("bdi", {}, best.lemma) : kind === "unknown" && "unknown";
  const more = `${best?.guess ? " ?" : ""}${others.length > 0 ? ` +${others.length}` : ""}`;
  return html(
    "button",
    { class: `token ${kind}`, "data-token": index, tabindex: -1 },
    glossed(token.text, best),
    html("span", { class: "lemma" }, lemma, more),
  );
}

/** @param {Annotation} annotation */
export function showText({ sentences, truncated }) {
  let count = 0;
  const lines = sentences.map((tokens) => {
    const dir = direction(tokens.map((token) => token.text).join(" "));
    return html("div", { class: "sentence", dir }, ...tokens.map((it) => button(it, count++)));
  });
  const note = `Only the first ${count} tokens are shown. “Words to add” counts them all.`;
  show("text", ...lines, truncated && hint(note));
}
