//! Turns sets of characters into symbols.
//!
//! The characters that a grammar spells out are its alphabet. The rest of Unicode is cut into
//! classes that no set in the rules divides, so that a set such as `alpha` takes a few arcs.

use std::collections::BTreeSet;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::groups::Groups;
use super::names::Names;
use super::rules::{Kind, Rules};
use crate::fst::{Pair, Symbol, Symbols};

/// A set of up to this many characters is spelt out.
const LARGEST_SPELT_SET: usize = 256;

pub(super) struct Alphabet {
    letters: BTreeSet<char>,
    /// Each class by one of its characters.
    classes: Vec<(char, Symbol)>,
}

impl Alphabet {
    pub fn new(groups: &Groups, rules: &Rules, names: &Names, symbols: &mut Symbols) -> Self {
        let mut sets: Vec<&ClassUnicode> = names.built_ins.values().flatten().collect();
        for body in names.order.iter().filter_map(|&index| rules.definitions[index].body.as_ref()) {
            body.walk(&mut |expression| {
                if let Kind::Characters(more) = &expression.kind {
                    sets.extend(more);
                }
            });
        }
        let pairs = groups.0.values().flat_map(|group| group.fst.pairs());
        let mut letters: BTreeSet<char> =
            pairs.flat_map(Pair::sides).filter_map(Symbol::as_char).collect();
        let size = |set: &ClassUnicode| set.iter().map(ClassUnicodeRange::len).sum::<usize>();
        let mut large = Vec::new();
        for set in sets {
            let mut others = set.clone();
            others.negate();
            match [set, &others].into_iter().find(|side| size(side) <= LARGEST_SPELT_SET) {
                Some(few) => letters.extend(few.iter().flat_map(|it| it.start()..=it.end())),
                None if large.contains(&set) => {}
                None => large.push(set),
            }
        }

        let mut classes = vec![ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)])];
        for set in large {
            let halves = classes.into_iter().flat_map(|mut inside| {
                let mut outside = inside.clone();
                inside.intersect(set);
                outside.difference(set);
                [inside, outside]
            });
            classes = halves.filter(|class| !class.ranges().is_empty()).collect();
        }
        classes.sort_by_key(|class| class.ranges()[0].start());
        let with_symbol = |class: &ClassUnicode| {
            let mut members = class.iter().flat_map(|range| range.start()..=range.end());
            let sample = members.find(|member| !letters.contains(member))?;
            let ranges: Vec<_> = class.iter().map(|range| (range.start(), range.end())).collect();
            Some((sample, symbols.class(&ranges)))
        };
        let classes = classes.iter().filter_map(with_symbol).collect();
        Self { letters, classes }
    }

    /// The letters and classes that make up a set from the rules.
    pub fn symbols_of(&self, set: &ClassUnicode) -> Vec<Symbol> {
        let letters = set.iter().flat_map(|range| self.letters.range(range.start()..=range.end()));
        let holds = |sample| set.iter().any(|range| (range.start()..=range.end()).contains(sample));
        let classes = self.classes.iter().filter(|(sample, _)| holds(sample));
        letters.map(|&letter| letter.into()).chain(classes.map(|&(_, class)| class)).collect()
    }

    /// The symbols that stand for any character.
    pub fn all(&self) -> impl Iterator<Item = Symbol> {
        let letters = self.letters.iter().map(|&letter| letter.into());
        letters.chain(self.classes.iter().map(|&(_, class)| class))
    }

    pub fn into_symbols(self) -> BTreeSet<Symbol> {
        self.letters.into_iter().map(Symbol::from).collect()
    }
}
