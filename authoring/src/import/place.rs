//! Decides which entries a grammar should get, and writes their rows.

use std::collections::BTreeSet;

use foldhash::HashSet;
use oblik_codegen::internal::{MorphemeRow, TableWriter, Weight};

use super::analogy::Analogy;
use super::choose::{Choice, Chooser, share};
use super::entry::{Entries, Entry, Outcome};
use super::oracle::Oracle;
use super::paradigms::Paradigms;
use super::text::fits_a_cell;

/// An entry counts as covered when the grammar has this share of its forms.
const COVERED: f64 = 0.8;
/// A dictionary's entry is known when this share of its lemma's own forms has that lemma.
const HAS_LEMMA: f64 = 0.6;
/// The choices in [`Placer::headwords`].
const IS_LEMMA: usize = 0;
const IS_OTHER_FORM: usize = 1;

/// The table of new rows, and what became of each entry.
pub(super) fn place(
    entries: &Entries,
    paradigms: &Paradigms,
    oracle: &mut Oracle,
    old_rows: &[MorphemeRow],
    weight: Weight,
) -> (String, Vec<Outcome>) {
    let mut chooser = Chooser::new(paradigms, entries);
    let mut choices: Vec<_> =
        entries.entries.iter().map(|entry| chooser.choose(oracle, entry)).enumerate().collect();
    // A verb comes before its participle, which a dictionary may list as a word of its own.
    choices
        .sort_by_key(|(_, it)| std::cmp::Reverse(it.as_ref().map(|it| it.inflection.forms.len())));

    let mut headwords = Analogy::default();
    for entry in entries.entries.iter().filter(|_| entries.are_complete) {
        if oracle.knows(&entry.lemma) {
            let is_lemma = oracle.analyses_as(&entry.lemma, &entry.lemma, &[]);
            headwords.vote(
                &entry.lemma,
                Some(&entry.class),
                &[if is_lemma { IS_LEMMA } else { IS_OTHER_FORM }],
            );
        }
    }
    let key = |row: &MorphemeRow| {
        let lemma = if row.lemma == row.form { "" } else { &row.lemma };
        let root_lemma = row.root_lemma.as_deref().unwrap_or_default();
        [&row.form, &row.groups, &row.features, lemma, root_lemma].join("\t")
    };
    let seen_rows = old_rows.iter().map(key).collect();
    let (new_forms, new_lemmas, rows) = Default::default();
    let mut placer = Placer {
        entries,
        paradigms,
        oracle,
        headwords,
        weight,
        new_forms,
        new_lemmas,
        seen_rows,
        rows,
    };
    let mut outcomes = vec![Outcome::Known; choices.len()];
    for (index, choice) in choices {
        outcomes[index] = placer.place(&entries.entries[index], choice);
    }
    let mut table =
        TableWriter::new(&["form", "group", "features", "lemma", "root_lemma", "weight"]);
    placer.rows.iter().for_each(|(_, row)| table.push(row));
    (table.finish(), outcomes)
}

struct Placer<'a, 'o> {
    entries: &'a Entries,
    paradigms: &'a Paradigms,
    oracle: &'a mut Oracle<'o>,
    /// Whether the entries that the grammar knows are lemmas there, or forms of other lemmas.
    headwords: Analogy,
    weight: Weight,
    new_forms: HashSet<String>,
    new_lemmas: HashSet<String>,
    /// The old and the new, without their weights. Two lemmas can share a row.
    seen_rows: HashSet<String>,
    /// Each after its lemma part, so that a lexeme's rows stay together.
    rows: BTreeSet<(String, [String; 6])>,
}

impl Placer<'_, '_> {
    fn place(&mut self, entry: &Entry, choice: Option<Choice>) -> Outcome {
        if entry.forms.is_empty() {
            return Outcome::Unplaced("it has no form that stands alone".into());
        }
        let lemma = choice.as_ref().map_or(&*entry.lemma, |choice| choice.lemma);
        let tags = |set: &u32| &self.entries.tag_sets[*set as usize];
        let analysed: Vec<bool> = entry
            .forms
            .iter()
            .map(|(form, set)| self.oracle.analyses_as(form, lemma, tags(set)))
            .collect();
        if !analysed.contains(&false)
            || (self.entries.are_complete && self.is_known(entry, choice.as_ref(), &analysed))
        {
            return Outcome::Known;
        }
        let lacks = |is_placed, matched: &[bool]| {
            let missing =
                (0..analysed.len()).filter(|&at| !analysed[at] && matched.get(at) != Some(&true));
            let mut forms: Vec<String> = missing.map(|at| entry.forms[at].0.to_string()).collect();
            forms.dedup();
            if forms.is_empty() { Outcome::Placed } else { Outcome::Lacks { is_placed, forms } }
        };
        if !self.entries.are_complete && analysed.contains(&true) {
            return lacks(false, &[]);
        }
        let Some(choice) = choice else {
            return Outcome::Unplaced("no paradigm gives any of its forms as listed".into());
        };
        if let Err(reason) = self.check(entry, &choice).and_then(|()| self.add_rows(&choice)) {
            return Outcome::Unplaced(reason);
        }
        if self.entries.are_complete { Outcome::Placed } else { lacks(true, &choice.matched) }
    }

    /// How likely it is that the entry is a lemma, and not a form of another.
    fn lemma_likelihood(&self, entry: &Entry, choice: &Choice) -> f64 {
        if choice.lemma != entry.lemma {
            return 1.0;
        }
        self.headwords.evidence(&entry.lemma, Some(&entry.class)).likelihood(IS_LEMMA, 0.5)
    }

    /// Whether the grammar has a dictionary's entry by now, as a lemma or as forms of another.
    fn is_known(&mut self, entry: &Entry, choice: Option<&Choice>, analysed: &[bool]) -> bool {
        if let Some(choice) = choice {
            let own_forms = &choice.inflection.own_forms;
            let is_own = |form| {
                self.paradigms
                    .affixes_of(choice.stem, form)
                    .is_some_and(|it| own_forms.contains(&it))
            };
            let own = entry.forms.iter().zip(analysed).filter(|((form, _), _)| is_own(form));
            if analysed.contains(&true)
                && share(own.map(|(_, &is_analysed)| is_analysed)) > HAS_LEMMA
            {
                return true;
            }
        }
        let forms = entry
            .forms
            .iter()
            .map(|(form, _)| self.new_forms.contains(&**form) || self.oracle.knows(form));
        share(forms) >= COVERED
            && choice.is_none_or(|it| {
                self.new_lemmas.contains(it.lemma) || self.lemma_likelihood(entry, it) <= 0.5
            })
    }

    fn check(&self, entry: &Entry, choice: &Choice) -> Result<(), String> {
        let matches = choice.matched.iter().filter(|&&is_matched| is_matched).count();
        let fits = match (self.entries.are_complete, entry.forms.len()) {
            (false, _) => choice.recall > 0.5,
            (true, 1) if !choice.is_typical || self.lemma_likelihood(entry, choice) <= 0.5 => {
                return Err("it has one form, which need not be a lemma".into());
            }
            (true, _) if self.lemma_likelihood(entry, choice) < 0.05 => {
                return Err("entries like it are forms of other lemmas in this grammar".into());
            }
            (true, 1) => choice.precision > 0.9,
            (true, _) => {
                (choice.recall >= 0.5 && choice.precision >= 0.3)
                    || (choice.precision >= 0.8 && matches >= 4)
            }
        };
        let (prefix, suffix) = &self.paradigms.paradigms[choice.paradigm].lemma;
        fits.then_some(()).ok_or_else(|| {
            format!(
                "the nearest paradigm is that of {prefix}{}{suffix}: it gives {matches} of the {} forms, \
                 and {:.0}% of its own are attested",
                choice.inflection.example,
                entry.forms.len(),
                100.0 * choice.precision,
            )
        })
    }

    fn add_rows(&mut self, choice: &Choice) -> Result<(), String> {
        let paradigm = &self.paradigms.paradigms[choice.paradigm];
        let whole = |rest: &String| [choice.stem, &paradigm.changing, rest].concat();
        let mut rows = Vec::new();
        for row in &paradigm.template {
            let [lemma, root_lemma] =
                [&row.lemma, &row.root_lemma].map(|it| it.as_ref().map(whole).unwrap_or_default());
            let (form, weight) = (whole(&row.form), (row.weight + self.weight).to_string());
            if ![&form, &lemma, &root_lemma].iter().all(|text| fits_a_cell(text)) {
                return Err("a table cannot hold its stem".into());
            }
            let order = if lemma.is_empty() { form.clone() } else { lemma.clone() };
            rows.push((
                order,
                [form, row.groups.clone(), row.features.clone(), lemma, root_lemma, weight],
            ));
        }
        self.rows
            .extend(rows.into_iter().filter(|(_, row)| self.seen_rows.insert(row[..5].join("\t"))));
        let spell = |&affixes: &u32| self.paradigms.spell(choice.stem, affixes);
        self.new_forms.extend(choice.inflection.forms.iter().map(spell));
        self.new_lemmas.extend(choice.inflection.lemmas.iter().map(spell));
        Ok(())
    }
}
