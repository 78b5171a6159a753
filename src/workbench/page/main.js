// Follows the user and the grammar.

/** @import {Annotation, State, Token} from "./api.js" */
import { Asker, ask } from "./api.js";
import { hint, part, show } from "./dom.js";
import { showParadigm } from "./paradigm.js";
import { showMissing, showState, showStatus } from "./reports.js";
import { showText, standing } from "./text.js";
import { showWord } from "./word.js";

/** The server's limit, in bytes. */
const LONGEST_TEXT = 2 << 20;
const input = /** @type {HTMLTextAreaElement} */ (part("input"));
const analyser = new Asker("analyze");
const lookup = new Asker("analyze");

/** @type {State | undefined} */
let state;
/** @type {Annotation | undefined} */
let annotation;
/** @type {Token[]} */
let tokens = [];
/** @type {number | string} A token of the text, or a word from elsewhere on the page. */
let chosen = 0;
/** Whether the text has changed since it was last shown. */
let followsCaret = false;

const buttons = () => [...part("text").querySelectorAll("button")];

/** @param {number | string} choice */
function choose(choice) {
  chosen = choice;
  lookup.cancel();
  for (const [index, button] of buttons().entries()) {
    button.setAttribute("aria-pressed", `${index === choice}`);
    button.tabIndex = index === (typeof choice === "number" ? choice : 0) ? 0 : -1;
  }
  if (typeof choice === "number") return showWord(tokens[choice]);
  lookup.ask(choice, (answer) => {
    const found = answer instanceof Error ? [] : answer.sentences.flat();
    showWord(found.length === 1 ? found[0] : { text: choice, analyses: [], truncated: false });
    if (document.activeElement === document.body) part("word").focus({ preventScroll: true });
  });
}

/** The word at the caret, or the last before it. */
function tokenAtCaret() {
  let [found, end] = [0, 0];
  for (const [index, token] of tokens.entries()) {
    const start = input.value.indexOf(token.text, end);
    if (start > input.selectionStart) break;
    if (standing(token) !== "mark") found = index;
    end = Math.max(end, start + token.text.length);
  }
  return found;
}

/** @param {boolean} isEdited */
function analyse(isEdited) {
  followsCaret ||= isEdited;
  /** @param {Annotation | Error} answer */
  const take = (answer) => {
    const hadFocus = part("text").contains(document.activeElement);
    annotation = answer instanceof Error ? undefined : answer;
    tokens = annotation?.sentences.flat() ?? [];
    if (answer instanceof Error) show("text", hint(answer.message));
    else showText(answer);
    showCoverage();
    choose(followsCaret ? tokenAtCaret() : chosen);
    followsCaret = false;
    if (hadFocus) buttons()[Number(chosen)]?.focus();
  };
  analyser.cancel();
  if (new Blob([input.value]).size <= LONGEST_TEXT) analyser.ask(input.value, take);
  else take(new Error("This is over 2 MB. For so long a text, start with --corpus FILE."));
}

function showCoverage() {
  showMissing(state?.corpus ?? null, tokens.length > 1 ? annotation?.coverage : undefined);
}

async function followGrammar() {
  for (;;) {
    const news = await ask("state", `${state?.revision ?? ""}`);
    if (news instanceof Error) {
      showStatus("error", "The workbench has stopped");
      await new Promise((resume) => setTimeout(resume, 1000));
      continue;
    }
    const [isFirst, isNew] = [!state, news.version !== state?.version || news.run !== state.run];
    state = news;
    showState(news);
    showCoverage();
    if (isNew) analyse(isFirst);
  }
}

input.addEventListener("input", () => analyse(true));

input.addEventListener("drop", async (event) => {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  input.value = await file.slice(0, LONGEST_TEXT + 1).text();
  input.setSelectionRange(0, 0);
  analyse(true);
});

document.addEventListener("click", ({ target }) => {
  const { token, word, lemma } =
    (target instanceof Element && target.closest("button")?.dataset) || {};
  if (token !== undefined) choose(Number(token));
  else if (lemma !== undefined) showParadigm(word, lemma);
  else if (word !== undefined) {
    choose(word);
    part("word").scrollIntoView({ block: "nearest" });
  }
});

document.addEventListener("keydown", (event) => {
  if (event.target === input || event.ctrlKey || event.metaKey || event.altKey) return;
  const button = event.target instanceof HTMLElement ? event.target : undefined;
  if (event.key === "/") {
    event.preventDefault();
    input.focus();
  } else if (button?.dataset.token !== undefined) {
    const [at, onward] = [Number(button.dataset.token), button.matches(":dir(rtl)") ? -1 : 1];
    /** @type {Record<string, number>} */
    const moves = {
      ArrowRight: at + onward,
      ArrowLeft: at - onward,
      Home: 0,
      End: tokens.length - 1,
    };
    const next = buttons()[moves[event.key] ?? -1];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.click();
  }
});

input.focus();
followGrammar();
