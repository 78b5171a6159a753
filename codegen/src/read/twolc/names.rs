//! Resolves the names in expressions, and lowers the expressions to patterns.

use foldhash::HashMap;

use super::syntax::{Context, Expression, Form, Infix, List, Prefix, Term};
use super::variables::Bindings;
use crate::fst::{Room, Symbol};
use crate::session::{Limits, Result, Source, Span};
use crate::two_level::{Pattern, PatternId, Patterns};

/// One side of an [`Atom`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    /// A term whose name, if it has one, is a symbol.
    Term(Term),
    /// An index into [`Names::sets`].
    Set(usize),
    /// The `?` that contexts are padded with, and that `~`, `\` and `$` imply.
    Padding,
}

/// A pair as written. Which feasible pairs it stands for is known once the whole file is read.
#[derive(Debug)]
pub(super) struct Atom {
    pub lexical: Side,
    pub surface: Side,
    /// Where it is first used as the centre of a rule, and where first in an expression.
    pub in_centre: Option<Span>,
    pub in_expression: Option<Span>,
}

pub(super) struct Names<'a> {
    pub source: &'a Source,
    pub patterns: Patterns,
    /// The number of an atom is that of its set of pairs in the patterns.
    pub atoms: Vec<Atom>,
    pub sets: Vec<Vec<Term>>,
    pub set_numbers: HashMap<Symbol, usize>,
    pub definitions: HashMap<Symbol, PatternId>,
    /// The values of the variables in the rule at hand.
    pub bindings: Bindings,
    atom_numbers: HashMap<(Side, Side), usize>,
    limits: Limits,
    /// Counts set members and expressions, which sets of sets and `where` can multiply.
    room: Room,
}

impl<'a> Names<'a> {
    pub fn new(source: &'a Source, limits: Limits) -> Self {
        Self {
            source,
            patterns: Patterns::default(),
            atoms: Vec::new(),
            sets: Vec::new(),
            set_numbers: HashMap::default(),
            definitions: HashMap::default(),
            bindings: Bindings::new(),
            atom_numbers: HashMap::default(),
            limits,
            room: Room::new(limits.max_automaton_size),
        }
    }

    pub fn define_set(&mut self, set: &List) -> Result<()> {
        self.grow(self.count_members(&set.members), &set.span)?;
        self.sets.push(self.spell_out(&set.members));
        self.set_numbers.insert(set.name, self.sets.len() - 1);
        Ok(())
    }

    pub fn count_members(&self, terms: &[Term]) -> usize {
        terms.iter().map(|term| self.members(term).len()).sum()
    }

    /// Replaces the names of sets by their members.
    pub fn spell_out(&self, terms: &[Term]) -> Vec<Term> {
        terms.iter().flat_map(|term| self.members(term)).copied().collect()
    }

    fn members<'b>(&'b self, term: &'b Term) -> &'b [Term] {
        match self.side(*term) {
            Side::Set(set) => &self.sets[set],
            _ => std::slice::from_ref(term),
        }
    }

    pub fn grow(&mut self, amount: usize, span: &Span) -> Result<()> {
        self.room.take(amount).map_err(self.source.blame(span.clone()))
    }

    fn side(&self, term: Term) -> Side {
        let Term::Name(name) = term else { return Side::Term(term) };
        self.set_numbers.get(&name).map_or(Side::Term(term), |&set| Side::Set(set))
    }

    fn bound(&self, term: Term) -> Term {
        let binding = self.bindings.iter().rfind(|&&(name, _)| term == Term::Name(name));
        binding.map_or(term, |&(_, value)| value)
    }

    fn definition(&self, term: Term) -> Option<PatternId> {
        let Side::Term(Term::Name(name)) = self.side(self.bound(term)) else { return None };
        self.definitions.get(&name).copied()
    }

    /// The number of the atom for a pair as written at `span`.
    pub fn atom(&mut self, lexical: Term, surface: Term, span: &Span) -> Result<usize> {
        if self.definition(lexical).or(self.definition(surface)).is_some() {
            return Err(self
                .source
                .error(span.clone(), "a definition cannot be a centre or one side of a pair")
                .with_help(
                    "use a set, or for a centre write `<[ Name ]>` and a long arrow such as `==>`",
                ));
        }
        Ok(self.atom_of(self.side(self.bound(lexical)), self.side(self.bound(surface))))
    }

    pub fn atom_of(&mut self, lexical: Side, surface: Side) -> usize {
        *self.atom_numbers.entry((lexical, surface)).or_insert_with(|| {
            self.atoms.push(Atom { lexical, surface, in_centre: None, in_expression: None });
            self.atoms.len() - 1
        })
    }

    pub fn lower(&mut self, expression: &Expression) -> Result<PatternId> {
        let Expression { form, span } = expression;
        self.grow(1, span)?;
        let pattern = match *form {
            Form::Single(term) => match self.definition(term) {
                Some(defined) => return Ok(defined),
                None => self.pairs(term, term, span)?,
            },
            Form::Pair(lexical, surface) => self.pairs(lexical, surface, span)?,
            Form::Sequence(ref parts) => Pattern::Sequence(self.lower_all(parts)?),
            Form::Union(ref parts) => Pattern::Union(self.lower_all(parts)?),
            Form::Infix(infix, ref operands) => {
                let operands = [self.lower(&operands[0])?, self.lower(&operands[1])?];
                match infix {
                    Infix::Intersection => Pattern::Intersection(operands),
                    Infix::Difference => Pattern::Difference(operands),
                    Infix::Ignore => Pattern::Ignore(operands),
                }
            }
            Form::Prefix(prefix, ref body) => {
                let body = self.lower(body)?;
                self.prefixed(prefix, body)
            }
            Form::Repeat { ref body, least, most } => {
                Pattern::Repeat { body: self.lower(body)?, least, most }
            }
        };
        let id = self.patterns.add(pattern);
        self.limits
            .check_nesting(self.patterns.depth(id))
            .map_err(self.source.blame(span.clone()))?;
        Ok(id)
    }

    fn lower_all(&mut self, expressions: &[Expression]) -> Result<Vec<PatternId>> {
        expressions.iter().map(|expression| self.lower(expression)).collect()
    }

    pub fn lower_contexts(&mut self, contexts: &[Context]) -> Result<Vec<[PatternId; 2]>> {
        contexts.iter().map(|one| Ok([self.lower(&one.left)?, self.lower(&one.right)?])).collect()
    }

    fn pairs(&mut self, lexical: Term, surface: Term, span: &Span) -> Result<Pattern> {
        let atom = self.atom(lexical, surface, span)?;
        self.atoms[atom].in_expression.get_or_insert_with(|| span.clone());
        Ok(Pattern::Pairs(atom))
    }

    fn prefixed(&mut self, prefix: Prefix, body: PatternId) -> Pattern {
        let anything = self.anything();
        let once = Pattern::Sequence(vec![anything, body, anything]);
        match prefix {
            Prefix::Complement => Pattern::Difference([anything, body]),
            Prefix::OtherPair => Pattern::Difference([self.any_pair(), body]),
            Prefix::Contains => once,
            Prefix::ContainsOnce => {
                let once = self.patterns.add(once);
                Pattern::Difference([once, self.patterns.add(Pattern::Sequence(vec![once, once]))])
            }
        }
    }

    fn any_pair(&mut self) -> PatternId {
        let atom = self.atom_of(Side::Padding, Side::Padding);
        self.patterns.add(Pattern::Pairs(atom))
    }

    /// `?*`
    pub fn anything(&mut self) -> PatternId {
        let body = self.any_pair();
        self.patterns.add(Pattern::Repeat { body, least: 0, most: None })
    }
}
