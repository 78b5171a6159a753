//! Finds letters that are not in Unicode's composed form (NFC), which nearly all text has.

use std::collections::BTreeSet;
use std::path::PathBuf;

use oblik_codegen::internal::{Source, TableKind};
use oblik_codegen::{Compiler, Diagnostic, Grammar};
use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc, is_nfc_quick};

/// How many files get a warning.
const MOST_WARNINGS: usize = 5;

pub(super) fn check(compiler: &mut Compiler, grammar: &Grammar) {
    let names = grammar.alphabet.iter().map(|&symbol| grammar.symbols.name(symbol));
    let characters: BTreeSet<char> = names.collect::<String>().chars().collect();
    if characters.iter().all(|&it| is_nfc_quick([it].into_iter()) == IsNormalized::Yes) {
        return;
    }
    // Tables and their rules are composed as they are read.
    let is_composed = |path: &PathBuf| {
        TableKind::of(path).is_some() && grammar.outline.is_some()
            || path.extension().is_some_and(|it| it == "rules")
    };
    let mut paths: Vec<PathBuf> = compiler.inputs().map(PathBuf::from).collect();
    paths.retain(|path| path.is_file() && !is_composed(path));
    let sources = paths.iter().filter_map(|path| compiler.read_source(path).ok());
    let warnings = sources.filter_map(|source| warning(&source, &characters));
    Vec::from_iter(warnings.take(MOST_WARNINGS)).into_iter().for_each(|it| compiler.report(it));
}

/// About the letters of `source` that are not composed, and whose characters the grammar has.
fn warning(source: &Source, characters: &BTreeSet<char>) -> Option<Diagnostic> {
    let lines = source.text.lines().filter(|line| !is_nfc(line)).map(without_comment);
    let is_used = |letter: &&str| letter.chars().all(|it| characters.contains(&it));
    let mut letters = lines.flat_map(odd_letters).filter(is_used);
    let letter = letters.next()?;
    let composed: String = letter.nfc().collect();
    let is_mixed = composed.chars().all(|it| characters.contains(&it));
    let mut message = format!(
        "`{composed}` is written as {} here, and {} as {}",
        code_points(letter),
        if is_mixed { "elsewhere in the grammar" } else { "in most text" },
        code_points(&composed),
    );
    if let more @ 1.. = letters.count() {
        message += &format!(" ({} such letters in this file)", more + 1);
    }
    let help = "the two look alike and do not match; save the file in Unicode's composed form, NFC";
    Some(source.warning(source.span_of(letter), message).with_help(help))
}

/// Takes off what is a comment in the languages that people write by hand.
fn without_comment(line: &str) -> &str {
    if ["# ", "% ", "<!--"].iter().any(|opener| line.trim_start().starts_with(opener)) {
        return &line[..0];
    }
    let is_plain = |&(at, _): &(usize, &str)| !line[..at].ends_with(['%', '\\', '"']);
    &line[..line.match_indices('!').find(is_plain).map_or(line.len(), |(at, _)| at)]
}

/// Each character, with the marks or Hangul letters that join it, where those are not in NFC.
fn odd_letters(line: &str) -> impl Iterator<Item = &str> {
    let joins =
        |it: char| is_combining_mark(it) || is_nfc_quick([it].into_iter()) == IsNormalized::Maybe;
    let mut rest = line;
    let letters = std::iter::from_fn(move || {
        let first = rest.chars().next()?.len_utf8();
        let end = rest[first..].find(|it| !joins(it)).map_or(rest.len(), |length| first + length);
        let letter;
        (letter, rest) = rest.split_at(end);
        Some(letter)
    });
    letters.filter(|letter| !is_nfc(letter))
}

fn code_points(text: &str) -> String {
    Vec::from_iter(text.chars().take(8).map(|it| format!("U+{:04X}", u32::from(it)))).join(" ")
}
