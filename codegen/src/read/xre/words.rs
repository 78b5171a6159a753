//! Word lists: `read text`, `read spaced-text`, `@txt` and `@stxt`.

use super::calculus::Calculus;
use super::relation::Relation;
use crate::fst::{Fst, Pair, Symbol};
use crate::session::Source;

/// `has_pairs` counts in HFST alone. There an empty line is the empty word.
pub(super) fn read(
    source: &Source,
    calculus: &mut Calculus,
    is_spaced: bool,
    has_pairs: bool,
) -> Relation {
    let is_foma = calculus.dialect.is_foma();
    let mut words: Vec<Vec<Pair>> = if is_foma && is_spaced {
        paired_lines(&source.text, calculus)
    } else {
        let lines = source.text.lines().filter(|line| !is_foma || !line.is_empty());
        lines.map(|line| word(line, calculus, is_spaced, has_pairs && !is_foma)).collect()
    };
    words.iter_mut().for_each(|word| word.retain(|pair| !pair.is_epsilon()));
    Relation::new(Fst::word_list(words.iter().map(Vec::as_slice).collect()))
}

/// With `has_pairs`, a backslash makes the next character plain.
fn word(line: &str, calculus: &mut Calculus, is_spaced: bool, has_pairs: bool) -> Vec<Pair> {
    let (mut pairs, mut name, mut is_lower) = (Vec::<Pair>::new(), String::new(), false);
    let mut finish = |name: &mut String, is_lower: &mut bool| {
        if name.is_empty() {
            return;
        }
        let symbol = calculus.intern(&std::mem::take(name));
        match pairs.last_mut().filter(|_| std::mem::take(is_lower)) {
            Some(last) => last.lower = symbol,
            None => pairs.push(Pair::identity(symbol)),
        }
    };
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' if has_pairs => name.push(characters.next().unwrap_or('\\')),
            ':' if has_pairs => {
                finish(&mut name, &mut is_lower);
                is_lower = true;
            }
            ' ' if is_spaced => finish(&mut name, &mut is_lower),
            plain => name.push(plain),
        }
        if !is_spaced {
            finish(&mut name, &mut is_lower);
        }
    }
    finish(&mut name, &mut is_lower);
    pairs
}

/// foma's spaced text: a line is an upper side, and the next, unless it is empty, the lower one.
fn paired_lines(text: &str, calculus: &mut Calculus) -> Vec<Vec<Pair>> {
    let mut side = |line: &str| -> Vec<Symbol> {
        let symbol = |name| match name {
            "0" => Symbol::EPSILON,
            "%0" => '0'.into(),
            _ => calculus.intern(name),
        };
        line.split(' ').filter(|name| !name.is_empty()).map(symbol).collect()
    };
    let (mut words, mut lines) = (Vec::new(), text.lines());
    while let Some(upper) = lines.find(|line| !line.is_empty()) {
        let lower = lines.next().filter(|line| !line.is_empty()).unwrap_or(upper);
        words.push(Pair::align(&side(upper), &side(lower)).collect());
    }
    words
}
