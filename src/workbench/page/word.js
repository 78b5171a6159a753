// All about the chosen word.

/** @import {Analysis, Arc, Paths, Token} from "./api.js" */
/** @import {Path} from "./picture.js" */
import { Asker } from "./api.js";
import { counted, direction, hint, html, link, part, show } from "./dom.js";
import { showParadigm } from "./paradigm.js";
import { showPicture } from "./picture.js";
import { glossed, standing } from "./text.js";

const MOST_PATHS = 8;
const tracer = new Asker("paths");
const explainer = new Asker("explain");

/** @param {Analysis} analysis */
const kindOf = (analysis) => (analysis.guess ? "guessed" : "known");

/** @param {Token} token */
function analysesOf({ text, analyses }) {
  const headings = ["Analysis", "Lemma", "Features", "Weight"];
  const rows = analyses.map((analysis) => {
    const lemma = link(analysis.lemma);
    lemma.dataset.lemma = text;
    lemma.title = "Show its paradigm";
    const features = analysis.morphemes.length > 0 ? analysis.tags.join(", ") : analysis.text;
    return html(
      "tr",
      { class: kindOf(analysis) },
      html("td", {}, glossed(text, analysis)),
      html("td", {}, lemma),
      html("td", { class: "hint" }, html("bdi", {}, features)),
      html("td", { class: "hint" }, `${analysis.weight}`),
    );
  });
  const head = html("tr", {}, ...headings.map((it) => html("th", { scope: "col" }, it)));
  return html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows));
}

/**
 * Joins the arcs that only copy letters, so that the picture shows where something happens.
 * @param {Arc[]} arcs
 */
function joined(arcs) {
  /** @type {Arc[]} */
  const runs = [];
  for (const [read, written] of arcs) {
    const last = runs.at(-1);
    if (last && last[0] === last[1] && read === written) last.fill(last[0] + read);
    else runs.push([read, written]);
  }
  return runs;
}

/**
 * @param {Token} token
 * @param {Paths} traced
 * @returns {Path[]}
 */
function pathsOf({ text, analyses }, { paths, rest }) {
  if (analyses.length === 0) {
    return paths.map((arcs) => ({ arcs: joined(arcs), kind: "known", rest }));
  }
  return analyses.map((analysis) => {
    /** @type {Arc[]} */
    const morphemes = analysis.morphemes.map((it) => [it.form, it.gloss, `${it.features}`]);
    const own = paths.find((arcs) => arcs.map((arc) => arc[1]).join("") === analysis.text);
    const arcs = morphemes.length > 0 ? morphemes : joined(own ?? [[text, analysis.text]]);
    return { arcs, kind: kindOf(analysis) };
  });
}

/** @param {Token | undefined} token */
export function showWord(token) {
  tracer.cancel();
  explainer.cancel();
  part("word").hidden = !token;
  if (!token) return showParadigm(undefined, "");
  const { text, analyses, truncated } = token;
  const kind = standing(token);
  const count = `${truncated ? "the best " : ""}${counted(analyses.length, "analysis", "analyses")}`;
  const verdict = analyses.length > 0 ? `${kind}: ${count}` : "unknown";
  show("chosen", html("bdi", {}, text));
  show("verdict", html("span", { class: `badge ${kind}` }, verdict));
  show("analyses", analyses.length > 0 && analysesOf(token));

  const draw = (/** @type {Paths} */ traced) =>
    showPicture(pathsOf(token, traced).slice(0, MOST_PATHS), direction(text));
  draw({ paths: [], rest: "" });
  if (!analyses[0]?.morphemes.length) {
    tracer.ask(text, (it) => (it instanceof Error ? show("picture", hint(it.message)) : draw(it)));
  }

  const why = () => html("h3", {}, "Why it is not known");
  show("explanation", ...(kind === "known" ? [] : [why(), hint("Looking…")]));
  if (kind !== "known") {
    explainer.ask(text, (answer) => {
      const report = answer instanceof Error ? answer.message : answer;
      show("explanation", why(), html("pre", { class: "report" }, report));
    });
  }
  showParadigm(analyses[0]?.lemma, text);
}
