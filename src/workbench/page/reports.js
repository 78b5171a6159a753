// The state of the grammar: its problems, its tests and the words that it lacks.

/** @import {Coverage, Finding, State} from "./api.js" */
import { counted, fill, hint, html, link, part, show } from "./dom.js";

/**
 * @param {string} title
 * @param {string} kind
 * @param {string} badge
 */
function heading(title, kind = "", badge = "") {
  const mark = badge !== "" && html("span", { class: `badge ${kind}` }, badge);
  return html("div", { class: "heading" }, html("h2", {}, title), mark);
}

/**
 * Sets apart what a message quotes, which may run in another direction.
 * @param {string} message
 */
function quoted(message) {
  const pieces = message.split(/`([^`]+)`/);
  return pieces.map((it, index) => (index % 2 === 0 ? it : html("code", { dir: "auto" }, it)));
}

/** @param {Finding[]} findings */
function listOf(findings) {
  const items = findings.map(({ severity, message, details }) =>
    html(
      "div",
      { class: `finding ${severity}` },
      html("p", {}, html("b", {}, `${severity}: `), ...quoted(message)),
      html("pre", {}, details),
    ),
  );
  return items.length > 0 && html("div", { class: "findings", tabindex: 0 }, ...items);
}

/**
 * @param {string} kind
 * @param {string} text
 */
export function showStatus(kind, text) {
  if (part("status").textContent !== text) fill(part("status"), { class: kind }, [text]);
}

/** @param {State} state */
export function showState(state) {
  const { name, broken, problems, tests, reviewing, version } = state;
  document.title = `${name} · Oblik workbench`;
  show("name", name);
  if (state.compiling) showStatus("warning", "Compiling…");
  else if (broken) showStatus("error", "Does not compile");
  else showStatus("known", `Compiled in ${state.seconds.toFixed(2)} s`);

  const kept = version > 0 ? " The page answers from its last good version." : "";
  const alarm = [html("h2", {}, `The grammar does not compile.${kept}`), listOf(problems)];
  show("broken", ...(broken ? alarm : []));

  const gravest = ["error", "warning", "note"].find((it) =>
    problems.some((p) => p.severity === it),
  );
  const count = problems.length > 0 ? `${problems.length}` : reviewing ? "checking…" : "none";
  const found = [heading("Problems", gravest ?? "known", count), listOf(problems)];
  show("problems", ...(broken || version === 0 ? [] : found));

  if (tests) {
    const badge = `${tests.passed} passed${tests.failed > 0 ? `, ${tests.failed} failed` : ""}`;
    const more = tests.failed - tests.failures.length;
    const title = heading("Tests", tests.failed > 0 ? "error" : "known", badge);
    show("tests", title, listOf(tests.failures), more > 0 && hint(`And ${more} more.`));
  } else {
    const none = "There are none. Put a table with the columns “form” and “analysis” in tests/.";
    show("tests", heading("Tests"), hint(reviewing || version === 0 ? "Not run yet." : none));
  }
}

/**
 * @param {string} source
 * @param {Coverage} coverage
 */
function coverageOf(source, { known, guessed, unknown, missing }) {
  const total = known + guessed + unknown;
  const shares = Object.entries({ known, guessed, unknown }).filter(([, count]) => count > 0);
  const bars = shares.map(([kind, count]) => {
    const bar = html("span", { class: kind, title: `${count} ${kind}` });
    bar.style.flexGrow = `${count}`;
    return bar;
  });
  const share = Math.floor((1000 * known) / Math.max(total, 1)) / 10;
  const words = missing.map(([word, count]) =>
    html("li", {}, link(word), html("span", { class: "hint" }, count.toLocaleString("en"))),
  );
  return [
    hint(`${source}: ${share}% of ${counted(total, "token")} known`),
    html("div", { class: "coverage" }, ...bars),
    words.length > 0 && html("ol", { class: "missing" }, ...words),
  ];
}

/**
 * @param {State["corpus"]} corpus
 * @param {Coverage | undefined} typed
 */
export function showMissing(corpus, typed) {
  const advice = "Paste a text, or start with --corpus FILE, to see its commonest unknown words.";
  show(
    "missing",
    heading("Words to add"),
    ...(corpus ? ("error" in corpus ? [hint(corpus.error)] : coverageOf("Corpus", corpus)) : []),
    ...(typed ? coverageOf("This text", typed) : []),
    !corpus && !typed && hint(advice),
  );
}
