// The server's answers.

/**
 * @typedef {{severity: string, message: string, details: string}} Finding
 * @typedef {{known: number, guessed: number, unknown: number, missing: [string, number][]}} Coverage
 * @typedef {{passed: number, failed: number, failures: Finding[]}} Tests
 * @typedef {{name: string, run: number, revision: number, version: number, seconds: number,
 *   compiling: boolean, broken: boolean, reviewing: boolean, problems: Finding[],
 *   tests: Tests | null, corpus: Coverage | {error: string} | null}} State
 * @typedef {{form: string, gloss: string, features: string[]}} Morpheme
 * @typedef {{text: string, lemma: string, tags: string[], morphemes: Morpheme[], weight: number,
 *   guess: boolean}} Analysis
 * @typedef {{text: string, analyses: Analysis[], truncated: boolean}} Token
 * @typedef {{sentences: Token[][], truncated: boolean, coverage: Coverage}} Annotation
 * @typedef {[read: string, written: string, features?: string]} Arc
 * @typedef {{paths: Arc[][], rest: string}} Paths
 * @typedef {{title: string, columns: string[], rows: {heading: string, cells: string[][]}[]}} Table
 * @typedef {{tables: Table[], guess: boolean, truncated: boolean}} Paradigm
 * @typedef {{state: State, analyze: Annotation, paths: Paths, explain: string,
 *   paradigm: Paradigm}} Answers
 */

/**
 * @template {keyof Answers} Question
 * @param {Question} question
 * @param {string} body
 * @returns {Promise<Answers[Question] | Error>}
 */
export async function ask(question, body) {
  try {
    const response = await fetch(`api/${question}`, { method: "POST", body });
    return response.ok ? await response.json() : new Error(await response.text());
  } catch {
    return new Error("The workbench does not answer.");
  }
}

/**
 * @template {keyof Answers} Question
 * @typedef {{body: string, show: (answer: Answers[Question] | Error) => void}} Wanted
 */

/**
 * Asks one question at a time, and shows only the answer to the last, so that typing never
 * piles up work.
 * @template {keyof Answers} Question
 */
export class Asker {
  /** @type {Wanted<Question> | undefined} */
  #wanted;
  #isBusy = false;
  #question;

  /** @param {Question} question */
  constructor(question) {
    this.#question = question;
  }

  /**
   * @param {string} body
   * @param {(answer: Answers[Question] | Error) => void} show
   */
  async ask(body, show) {
    this.#wanted = { body, show };
    while (this.#wanted && !this.#isBusy) {
      /** @type {Wanted<Question>} */
      const asked = this.#wanted;
      this.#isBusy = true;
      const answer = await ask(this.#question, asked.body);
      this.#isBusy = false;
      if (asked === this.#wanted) {
        this.#wanted = undefined;
        asked.show(answer);
      }
    }
  }

  /** @param {string} body */
  isAsking(body) {
    return this.#wanted?.body === body;
  }

  cancel() {
    this.#wanted = undefined;
  }
}
