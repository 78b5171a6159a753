//! Graphviz drawings, for people: characters on solid arcs, and emissions on dashed ones.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Write;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::fst::{Arc, Fst, Pair, Side, Symbol, SymbolKind, Weight};
use crate::grammar::Grammar;
use crate::machine::FlagTable;
use crate::session::{Compiler, Diagnostic, Result, nearest};

const MOST_READABLE_STATES: usize = 400;
const MOST_READABLE_ARCS: usize = 4000;
const MOST_RANGES: usize = 4;
const LABELS_PER_LINE: usize = 8;

/// What to draw. Start from the default, the whole grammar, and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DotOptions {
    /// Draw only the group, rule, sublexicon or variable of this name.
    pub only: Option<String>,
    /// Draw only the paths of this word.
    pub word: Option<String>,
    /// Draw even a graph that is too large to read, where a hint would stand.
    pub all: bool,
}

impl Compiler {
    /// The grammar, or a part of it, as a Graphviz graph.
    pub fn export_dot(&mut self, grammar: &Grammar, options: &DotOptions) -> Result<String> {
        let only = options.only.as_ref().map(|name| self.part(grammar, name)).transpose()?;
        let analyser = grammar.unmarked(Side::Lower);
        let sources: Vec<&Fst> = match &only {
            Some(part) => vec![part],
            None => std::iter::once(&*analyser).chain(&grammar.guesser).collect(),
        };
        let fst = match (&options.word, &sources[..]) {
            (Some(word), _) => self.word_paths(grammar, &sources, word)?,
            (None, [only]) => (*only).clone().optimize(),
            (None, _) => Fst::union_all(sources),
        };
        if options.all
            || (fst.state_count() <= MOST_READABLE_STATES && fst.arc_count() <= MOST_READABLE_ARCS)
        {
            return Ok(draw(&fst, grammar));
        }
        let size = format!(
            "a graph of {} states and {} arcs is too large to read",
            fst.state_count(),
            fst.arc_count()
        );
        let hint =
            "draw a part with `--only NAME`, a word with `--word WORD`, or everything with `--all`";
        let graph =
            format!("digraph oblik {{\n  hint [shape=note, label=\"{size}:\\n{hint}\"];\n}}\n");
        self.report(Diagnostic::warning(size).with_help(hint));
        Ok(graph)
    }

    /// As in analysis, the guesser is tried only if the lexicon fails.
    fn word_paths(&self, grammar: &Grammar, sources: &[&Fst], word: &str) -> Result<Fst> {
        let limit = self.limits().max_automaton_size;
        let flags = FlagTable::new(&grammar.symbols);
        for source in sources {
            let paths = grammar.paths_of_word(source, word, limit)?;
            let obeyed = flags.eliminate(&paths, limit).into_owned().optimize();
            if !obeyed.is_empty() {
                return Ok(obeyed);
            }
        }
        Err(Diagnostic::error(format!("`{word}` has no analysis, so there is no path to draw"))
            .with_help("`oblik explain WORD` shows how far it gets"))
    }

    fn part<'a>(&self, grammar: &'a Grammar, name: &str) -> Result<Cow<'a, Fst>> {
        grammar.part(name, self.limits().max_automaton_size)?.ok_or_else(|| {
            let names: Vec<&str> = grammar.part_names().take(30).collect();
            let help = match nearest(name, grammar.part_names()) {
                Some(near) => format!("did you mean `{near}`?"),
                None if names.is_empty() => {
                    "this grammar has no named parts; try `--word`".to_owned()
                }
                None => format!("its names include {}", names.join(", ")),
            };
            Diagnostic::error(format!("the grammar has no group or rule `{name}`")).with_help(help)
        })
    }
}

fn draw(fst: &Fst, grammar: &Grammar) -> String {
    let mut dot = String::from(
        "digraph oblik {\n  rankdir=LR;\n  ranksep=0.25;\n  \
         node [shape=circle, fontname=Helvetica, fontsize=9, width=0.3, margin=0, fontcolor=gray40];\n  \
         edge [fontname=Helvetica, fontsize=13, arrowsize=0.7];\n  start [shape=point, width=0.08];\n  start -> 0;\n",
    );
    for state in fst.states() {
        if let Some(weight) = fst.final_weight(state) {
            let _ = writeln!(
                dot,
                "  {0} [shape=doublecircle, label=\"{0}{1}\"];",
                state.0,
                weight_suffix(weight)
            );
        }
        let mut bundles = BTreeMap::<_, Vec<&Arc>>::new();
        for arc in fst.arcs(state) {
            let is_boundary =
                matches!(grammar.symbols.kind(arc.pair.upper), SymbolKind::Boundary(_));
            bundles.entry((arc.target, is_boundary)).or_default().push(arc);
        }
        for ((target, is_boundary), mut arcs) in bundles {
            // Of arcs that differ only in weight, the first and lightest decides.
            arcs.dedup_by_key(|arc| arc.pair);
            let labels = labels(&arcs, grammar);
            let lines = labels
                .chunks(if is_boundary { 1 } else { LABELS_PER_LINE })
                .map(|line| line.join(", "));
            let between = if is_boundary { "\\n—\\n" } else { "\\n" };
            let look = if is_boundary {
                ", style=dashed, color=steelblue, fontcolor=steelblue, fontsize=10"
            } else {
                ""
            };
            let label = lines.collect::<Vec<_>>().join(between);
            let _ = writeln!(dot, "  {} -> {} [label=\"{label}\"{look}];", state.0, target.0);
        }
    }
    dot + "}\n"
}

/// A label for each arc, with runs of copied letters as ranges.
fn labels(arcs: &[&Arc], grammar: &Grammar) -> Vec<String> {
    let class = arcs.iter().find(|arc| {
        let is_class = matches!(grammar.symbols.kind(arc.pair.upper), SymbolKind::Class(_));
        is_class && arc.pair.upper == arc.pair.lower
    });
    // A guesser's letters are split between a class and the alphabet, but read best as one set.
    if let Some(&&Arc { weight, .. }) = class {
        let (mut ranges, mut others) = (Vec::new(), Vec::new());
        for &arc in arcs {
            let is_copy = arc.pair.upper == arc.pair.lower && arc.weight == weight;
            match grammar.symbols.kind(arc.pair.upper) {
                SymbolKind::Class(_) if is_copy => {
                    ranges.extend(grammar.characters_of(arc.pair.upper))
                }
                SymbolKind::Character(letter) if is_copy => ranges.push((letter, letter)),
                _ => others.push(arc),
            }
        }
        return [vec![describe(&ranges) + &weight_suffix(weight)], labels(&others, grammar)]
            .concat();
    }
    let copied = |arc: &Arc| {
        arc.pair.upper.as_char().filter(|_| arc.pair.upper == arc.pair.lower).map(u32::from)
    };
    let is_run = |left: &&Arc, right: &&Arc| {
        left.weight == right.weight
            && copied(left).is_some_and(|code| copied(right) == Some(code + 1))
    };
    let label = |arc: &&Arc| pair_label(arc.pair, grammar) + &weight_suffix(arc.weight);
    let run_labels = |run: &[&Arc]| match run {
        [first, _, .., last] => {
            vec![format!("{}–{}", pair_label(first.pair, grammar), label(last))]
        }
        _ => run.iter().map(label).collect(),
    };
    arcs.chunk_by(is_run).flat_map(run_labels).collect()
}

/// A set of characters by its first ranges, such as `⟨a–z, µ, ß–ö … 2258 characters⟩`.
fn describe(ranges: &[(char, char)]) -> String {
    let set =
        ClassUnicode::new(ranges.iter().map(|&(low, high)| ClassUnicodeRange::new(low, high)));
    let size = |set: &ClassUnicode| set.iter().map(ClassUnicodeRange::len).sum::<usize>();
    let mut others = set.clone();
    others.negate();
    let (prefix, shown) = match size(&others) {
        0 => return "⟨any⟩".to_owned(),
        fewer if fewer < size(&set) => ("any but ", others),
        _ => ("", set),
    };
    let end = |character: char| match character {
        _ if character.is_alphanumeric() || character.is_ascii_graphic() => {
            escape(&character.to_string())
        }
        _ => format!("U+{:04X}", character as u32),
    };
    let range = |range: &ClassUnicodeRange| match range.len() {
        1 => end(range.start()),
        _ => format!("{}–{}", end(range.start()), end(range.end())),
    };
    let first: Vec<String> = shown.iter().take(MOST_RANGES).map(range).collect();
    let is_cut = shown.ranges().len() > MOST_RANGES;
    let more = if is_cut { format!(" …\\n{} characters", size(&shown)) } else { String::new() };
    format!("⟨{prefix}{}{more}⟩", first.join(", "))
}

/// `surface:analysis`, or one symbol if they are the same.
fn pair_label(pair: Pair, grammar: &Grammar) -> String {
    let is_boundary = matches!(grammar.symbols.kind(pair.upper), SymbolKind::Boundary(_));
    if pair.upper == pair.lower || (is_boundary && pair.lower.is_epsilon()) {
        return symbol_label(pair.upper, grammar);
    }
    format!("{}:{}", symbol_label(pair.lower, grammar), symbol_label(pair.upper, grammar))
}

fn symbol_label(symbol: Symbol, grammar: &Grammar) -> String {
    match grammar.symbols.kind(symbol) {
        SymbolKind::Epsilon => "ε".into(),
        SymbolKind::Identity | SymbolKind::Unknown => "⟨other⟩".into(),
        SymbolKind::Class(_) => describe(&grammar.characters_of(symbol)),
        SymbolKind::Boundary(morpheme) => {
            let annotations = &grammar.annotations;
            let morpheme = &annotations.morphemes[morpheme as usize];
            let names = morpheme
                .features
                .iter()
                .map(|&concept| escape(&annotations.concepts[concept as usize].name));
            let lines: Vec<String> =
                morpheme.guess.then(|| "guess".to_owned()).into_iter().chain(names).collect();
            if lines.is_empty() { "·".into() } else { lines.join("\\n") }
        }
        _ => escape(&grammar.symbols.name(symbol)),
    }
}

fn weight_suffix(weight: Weight) -> String {
    if weight == Weight::ZERO { String::new() } else { format!("/{weight}") }
}

/// Graphviz reads backslash escapes and HTML entities in a label.
fn escape(text: &str) -> String {
    let spell = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        '&' => "&amp;".to_owned(),
        ' ' => "␣".to_owned(),
        _ if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') => {
            format!("U+{:04X}", character as u32)
        }
        _ => character.to_string(),
    };
    text.chars().map(spell).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guessers_letters_are_ranges() {
        let folder = tempfile::tempdir().unwrap();
        let rules = "guess stem [Root] = lower . [^aeb]; main := stem . 'k';";
        std::fs::write(folder.path().join("main.rules"), rules).unwrap();
        let mut compiler = Compiler::default();
        let grammar = compiler.load(&[folder.path()]).unwrap();
        let dot = compiler.export_dot(&grammar, &DotOptions::default()).unwrap();
        assert!(dot.contains("\"⟨a–z, ") && dot.contains("\"⟨any but a–b, e⟩\""), "{dot}");
    }
}
