//! Where the tools' AT&T texts differ with no sign of it: the start state, and the letter `ε`.

use foldhash::{HashMap, HashSet};

use crate::session::{Compiler, Diagnostic, Place, Source};

/// HFST's and foma's spellings come first.
pub(super) const EPSILONS: [&str; 5] = ["@0@", "@_EPSILON_SYMBOL_@", "<eps>", "<epsilon>", "<>"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Greek {
    Letter,
    Empty,
    /// A letter where it is copied, and else empty.
    Both,
}

pub(super) struct Dialect {
    greek: Greek,
    is_hfst: bool,
    is_openfst: bool,
}

/// Columns are divided by tabs or, if there are none, by spaces.
pub(super) fn fields_of<'a>(line: &'a str, fields: &mut Vec<&'a str>) {
    fields.clear();
    if line.contains('\t') {
        fields.extend(line.trim_end_matches('\t').split('\t'));
    } else {
        fields.extend(line.split(' ').filter(|field| !field.is_empty()));
    }
}

impl Dialect {
    pub fn of(compiler: &mut Compiler, source: &Source) -> Self {
        let text = &source.text;
        let has_field =
            |name: &&str| text.contains(&format!("\t{name}")) || text.contains(&format!(" {name}"));
        let is_hfst = EPSILONS[..2].iter().any(has_field);
        let is_openfst = !is_hfst && EPSILONS[2..4].iter().any(has_field);
        let is_greek = |letter: char| matches!(letter, 'Ά'..='ώ' | 'ἀ'..='ῼ') && letter != 'ε';
        let greek = if !text.contains('ε') || is_hfst || is_openfst || has_field(&"<>") {
            Greek::Letter
        } else if !text.chars().any(is_greek) {
            Greek::Empty
        } else if text.contains("\t\n") && (text.contains("\tε\t<") || text.contains(">\tε\t")) {
            // lexd too ends its arcs with a tab, but only `lt-print` pairs ε with tags.
            let message = "`lt-print` writes ε both for the Greek letter and for no symbol, \
                           so it is taken for the letter only where it is copied";
            let warning = Diagnostic::warning(message).at(Place::file(&source.path));
            compiler.report(warning.with_help("name the .bin file itself, or use `lt-print -H`"));
            Greek::Both
        } else {
            Greek::Letter
        };
        Self { greek, is_hfst, is_openfst }
    }

    /// The two symbols of an arc, with no `ε` that is not a letter.
    pub fn plain<'a>(&self, pair: [&'a str; 2]) -> [&'a str; 2] {
        let is_empty =
            self.greek == Greek::Empty || (self.greek == Greek::Both && pair[0] != pair[1]);
        pair.map(|name| if is_empty && name == "ε" { "" } else { name })
    }

    /// HFST and foma start in state 0, and OpenFst in the first line's state. Gives one of those
    /// two, and whether the choice is in doubt. `steps` has each line's state and target.
    pub fn start(&self, first: u64, steps: &[(u64, u64)]) -> (u64, bool) {
        if self.is_hfst || self.is_openfst {
            return (if self.is_hfst { 0 } else { first }, false);
        }
        let mut targets = HashMap::<u64, Vec<u64>>::default();
        steps.iter().for_each(|&(state, target)| targets.entry(state).or_default().push(target));
        let leads = |from: u64, to: u64| {
            let (mut seen, mut pending) = (HashSet::default(), vec![from]);
            while let Some(state) = pending.pop() {
                pending.extend(
                    targets.get(&state).into_iter().flatten().filter(|it| seen.insert(**it)),
                );
            }
            seen.contains(&to)
        };
        match (leads(first, 0), leads(0, first)) {
            (true, false) => (first, false),
            (false, true) => (0, false),
            // `fstprint` writes the start's lines, and then the other states' in order.
            _ => {
                let others = steps.iter().map(|step| step.0).skip_while(|&state| state == first);
                let is_as_printed = others.clone().is_sorted() && !{ others }.any(|it| it == first);
                (if is_as_printed { first } else { 0 }, true)
            }
        }
    }
}
