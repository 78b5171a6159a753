//! Lowers a rule, for one value of each variable, to rules whose centres are one pair long.

use std::sync::Arc;

use super::names::{Names, Side};
use super::syntax::{Expression, Form, Operator, Rule, Term};
use crate::fst::Symbol;
use crate::session::Result;
use crate::two_level::{Arrow, Pattern, PatternId};

#[derive(Clone, Copy, Debug)]
pub(super) enum DraftCentre {
    /// Stands for a rule about each of the atom's pairs.
    Atom(usize),
    Pattern(PatternId),
}

/// A [`Case`](crate::two_level::Case) whose centre is not yet resolved to feasible pairs.
#[derive(Debug)]
pub(super) struct Draft {
    pub rule: usize,
    pub arrow: Arrow,
    pub centre: DraftCentre,
    pub context: PatternId,
    pub branches: Arc<[PatternId]>,
}

/// The left and right sides of a rule's contexts, and of its exceptions.
struct Contexts {
    wanted: Vec<[PatternId; 2]>,
    excepted: Vec<[PatternId; 2]>,
}

impl Names<'_> {
    pub fn lower_rule(&mut self, index: usize, rule: &Rule, drafts: &mut Vec<Draft>) -> Result<()> {
        let arrows: &[Arrow] = match rule.operator {
            Operator::Right => &[Arrow::Restriction],
            Operator::Left => &[Arrow::Coercion],
            Operator::Both => &[Arrow::Restriction, Arrow::Coercion],
            Operator::Not => &[Arrow::Exclusion],
        };
        let mut strings = Vec::new();
        if rule.is_regular {
            strings.push(vec![vec![DraftCentre::Pattern(self.lower(&rule.centre)?)]]);
        } else {
            for choice in choices(&rule.centre) {
                strings.push(self.centre_string(choice)?);
            }
        }
        let contexts = Contexts {
            wanted: self.lower_contexts(&rule.contexts)?,
            excepted: self.lower_contexts(&rule.exceptions)?,
        };
        // A longer centre is one rule for each of its pairs, with the others moved to the context.
        for string in &strings {
            for &arrow in arrows {
                let neighbours: Vec<PatternId> =
                    string.iter().map(|centres| self.neighbour(centres, arrow)).collect();
                let positions = if arrow == Arrow::Exclusion { 1 } else { string.len() };
                for (position, centres) in string.iter().enumerate().take(positions) {
                    let count = contexts.wanted.len() + contexts.excepted.len();
                    self.grow(string.len() * (count + 1), &rule.span)?;
                    let (before, after) = (&neighbours[..position], &neighbours[position + 1..]);
                    let (context, branches) = self.mark(&contexts, before, after);
                    for &centre in centres {
                        let branches = branches.clone();
                        drafts.push(Draft { rule: index, arrow, centre, context, branches });
                    }
                }
            }
        }
        Ok(())
    }

    /// The atoms that may stand at each position of a centre.
    fn centre_string(&mut self, centre: &Expression) -> Result<Vec<Vec<DraftCentre>>> {
        let positions = match &centre.form {
            Form::Sequence(parts) if !parts.is_empty() => parts,
            _ => std::slice::from_ref(centre),
        };
        let mut atom = |Expression { form, span }: &Expression| {
            let atom = match *form {
                Form::Single(term) => self.atom(term, term, span)?,
                Form::Pair(lexical, surface) => self.atom(lexical, surface, span)?,
                _ => {
                    return Err(self
                        .source
                        .error(span.clone(), "a centre is made of pairs, in a row or joined by `|`")
                        .with_help(
                            "put any other centre in `<[ ]>`, before a long arrow such as `==>`",
                        ));
                }
            };
            self.atoms[atom].in_centre.get_or_insert_with(|| span.clone());
            Ok(DraftCentre::Atom(atom))
        };
        positions.iter().map(|part| choices(part).into_iter().map(&mut atom).collect()).collect()
    }

    /// What one position of a long centre is to the rules for the other positions. A `<=` rule
    /// looks only at the lexical side, or a wrong surface there would excuse a wrong one here.
    fn neighbour(&mut self, centres: &[DraftCentre], arrow: Arrow) -> PatternId {
        let mut lower = |centre: &DraftCentre| match *centre {
            DraftCentre::Pattern(pattern) => pattern,
            DraftCentre::Atom(atom) if arrow == Arrow::Coercion => {
                let lexical = self.atoms[atom].lexical;
                let atom = self.atom_of(lexical, Side::Term(Term::Any));
                let body = self.patterns.add(Pattern::Pairs(atom));
                if lexical == Side::Term(Term::Name(Symbol::EPSILON)) {
                    return self.patterns.add(Pattern::Repeat { body, least: 0, most: Some(1) });
                }
                body
            }
            DraftCentre::Atom(atom) => self.patterns.add(Pattern::Pairs(atom)),
        };
        let choices = centres.iter().map(&mut lower).collect();
        self.patterns.add(Pattern::Union(choices))
    }

    /// The contexts as one marked pattern and one by one, with `before` and `after` by the marker.
    fn mark(
        &mut self,
        contexts: &Contexts,
        before: &[PatternId],
        after: &[PatternId],
    ) -> (PatternId, Arc<[PatternId]>) {
        let anything = self.anything();
        let patterns = &mut self.patterns;
        let marker = patterns.add(Pattern::Marker);
        let mut mark = |&[left, right]: &[PatternId; 2]| {
            let left = patterns.add(Pattern::Sequence([&[anything, left], before].concat()));
            let right = patterns.add(Pattern::Sequence([after, &[right, anything]].concat()));
            let rest = patterns.add(Pattern::Sequence(vec![marker, right]));
            patterns.add(Pattern::Sequence(vec![left, rest]))
        };
        let wanted: Vec<PatternId> = contexts.wanted.iter().map(&mut mark).collect();
        let excepted: Vec<PatternId> = contexts.excepted.iter().map(&mut mark).collect();
        let excepted = (!excepted.is_empty()).then(|| patterns.add(Pattern::Union(excepted)));
        let whole = patterns.add(Pattern::Union(wanted.clone()));
        let mut except = |context| match excepted {
            Some(excepted) => patterns.add(Pattern::Difference([context, excepted])),
            None => context,
        };
        (except(whole), wanted.into_iter().map(except).collect())
    }
}

/// The alternatives of a union, however it is bracketed.
fn choices(expression: &Expression) -> Vec<&Expression> {
    match &expression.form {
        Form::Union(parts) => parts.iter().flat_map(choices).collect(),
        _ => vec![expression],
    }
}
