//! The forms that Hunspell accepts for an entry, compounds aside.
//!
//! A word takes up to two *inner* affixes, normally suffixes, and then one *outer* affix at its
//! other end. The flag of an affix comes from the word or from another affix's continuation.

use super::affixes::{Affix, Affixes, Flag, Position};

/// Some dictionaries give a word millions of forms. Far fewer tell its paradigm.
const MOST_FORMS: usize = 2000;

impl Affixes {
    /// Sorted and distinct.
    pub fn expand(&self, word: &str, flags: &[Flag]) -> Vec<String> {
        let has = |flag: Option<Flag>| flag.is_some_and(|flag| flags.contains(&flag));
        let mut forms = Vec::new();
        if has(self.only_in_compound) {
            return forms;
        }
        if !has(self.needs_affix) {
            forms.push(word.to_owned());
        }
        self.add_outer(word, flags, &[], &mut forms);
        let mut once = Vec::new();
        for first in self.affixes(flags, true) {
            if let Some(form) = self.apply(first, word) {
                forms.extend(self.is_word(&[first], None).then(|| form.clone()));
                self.add_outer(&form, flags, &[first], &mut forms);
                once.push((first, form));
            }
        }
        for outer in self.affixes(flags, false) {
            for inner in self.affixes(&outer.continuation, true) {
                let form = self.apply(inner, word).and_then(|form| self.apply(outer, &form));
                forms.extend(form.filter(|_| self.is_word(&[inner], Some(outer))));
            }
        }
        for (first, form) in once {
            for second in self.affixes(&first.continuation, true) {
                if let Some(form) = self.apply(second, &form).filter(|_| forms.len() < MOST_FORMS) {
                    self.add_outer(&form, flags, &[first, second], &mut forms);
                    forms.extend(self.is_word(&[first, second], None).then_some(form));
                }
            }
        }
        forms.sort_unstable();
        forms.dedup();
        forms
    }

    fn affixes<'a>(&'a self, flags: &'a [Flag], inner: bool) -> impl Iterator<Item = &'a Affix> {
        let all = flags.iter().filter_map(|flag| self.by_flag.get(flag)).flatten();
        all.filter(move |affix| (affix.is_prefix == self.has_complex_prefixes) == inner)
    }

    fn add_outer(&self, form: &str, flags: &[Flag], inner: &[&Affix], forms: &mut Vec<String>) {
        for flags in inner.iter().map(|affix| &affix.continuation[..]).chain([flags]) {
            for outer in self.affixes(flags, false) {
                if forms.len() < MOST_FORMS && self.is_word(inner, Some(outer)) {
                    forms.extend(self.apply(outer, form));
                }
            }
        }
    }

    /// Whether these affixes make a whole word together.
    fn is_word(&self, inner: &[&Affix], outer: Option<&Affix>) -> bool {
        let has = |affix: &Affix, flag: Option<Flag>| {
            flag.is_some_and(|it| affix.continuation.contains(&it))
        };
        let all = || inner.iter().copied().chain(outer);
        (inner.is_empty() || outer.is_none() || all().all(|affix| affix.crosses))
            && !all().any(|affix| has(affix, self.only_in_compound))
            && !all().all(|affix| has(affix, self.needs_affix))
            && inner.iter().any(|affix| has(affix, self.circumfix))
                == outer.is_some_and(|affix| has(affix, self.circumfix))
    }

    fn apply(&self, affix: &Affix, word: &str) -> Option<String> {
        let allows = |position: &Position, character: Option<char>| {
            character.is_some_and(|it| position.characters.contains(&it) != position.is_negated)
        };
        let mut characters = word.chars();
        let (is_met, rest) = if affix.is_prefix {
            let is_met = affix.condition.iter().all(|position| allows(position, characters.next()));
            (is_met, word.strip_prefix(&affix.strip)?)
        } else {
            let is_met = affix.condition.iter().rev().all(|it| allows(it, characters.next_back()));
            (is_met, word.strip_suffix(&affix.strip)?)
        };
        let parts = if affix.is_prefix { [&affix.add, rest] } else { [rest, &affix.add] };
        (is_met && (self.may_strip_all || !rest.is_empty())).then(|| parts.concat())
    }
}
