//! Works out the feasible pairs of a grammar, and which of them each pair as written stands for.

use foldhash::HashSet;

use super::names::{Atom, Names, Side};
use super::syntax::{File, Term};
use crate::fst::{Pair, Symbol, Symbols};
use crate::two_level::{Alphabet, BOUNDARY_NAME, FeasiblePair, Role};

impl Term {
    fn symbol(self) -> Option<Symbol> {
        match self {
            Self::Name(symbol) => Some(symbol),
            Self::Hash => Some('#'.into()),
            Self::Any | Self::Edge => None,
        }
    }
}

impl Atom {
    /// The one pair that this spells, unless a side is a set or left open.
    pub fn pair(&self) -> Option<Pair> {
        let (Side::Term(lexical), Side::Term(surface)) = (self.lexical, self.surface) else {
            return None;
        };
        Some(Pair::new(lexical.symbol()?, surface.symbol()?))
    }

    pub fn has_hash(&self) -> bool {
        [self.lexical, self.surface].contains(&Side::Term(Term::Hash))
    }

    pub fn is_any(&self) -> bool {
        self.lexical == self.surface
            && matches!(self.lexical, Side::Term(Term::Any) | Side::Padding)
    }
}

impl File {
    /// The pairs of the Alphabet section.
    pub fn declared_pairs(&self) -> impl Iterator<Item = Pair> {
        let pairs = self.alphabet.iter();
        pairs.filter_map(|(upper, lower, _)| Some(Pair::new(upper.symbol()?, lower.symbol()?)))
    }
}

/// The declared pairs, and every pair that a definition or a rule spells out.
pub(super) fn alphabet(file: &File, atoms: &[Atom], symbols: Symbols) -> Alphabet {
    let diacritics = file.diacritics.iter().filter_map(|term| term.symbol());
    let diacritics: Vec<Symbol> =
        diacritics.chain(symbols.find(BOUNDARY_NAME)).filter(|one| !one.is_epsilon()).collect();
    let is_diacritic: HashSet<Symbol> = diacritics.iter().copied().collect();
    let plain = (file.declared_pairs().chain(atoms.iter().filter_map(Atom::pair)))
        .filter(|pair| !is_diacritic.contains(&pair.upper))
        .map(|pair| (pair, Role::Plain));
    let deleted =
        diacritics.iter().map(|&symbol| (Pair::new(symbol, Symbol::EPSILON), Role::Diacritic));
    Alphabet::new(symbols, plain.chain(deleted))
}

/// What an atom stands for, as indices of pairs in the alphabet.
pub(super) struct Meaning {
    pub pairs: Vec<usize>,
    /// The diacritics that a rule with this atom sees.
    pub diacritics: Vec<usize>,
}

pub(super) fn resolve(names: &Names<'_>, alphabet: &Alphabet) -> Vec<Meaning> {
    let sets = names.sets.iter().map(|members| members.iter().copied().collect()).collect();
    let mut matcher = Matcher { sets, spelt: HashSet::default() };
    let boundary = alphabet.symbols.find(BOUNDARY_NAME);
    let meaning = |atom: &Atom| {
        let mut pairs = match atom.lexical {
            Side::Term(Term::Name(symbol)) => alphabet.indices_of(symbol).to_vec(),
            _ => (0..alphabet.pairs.len()).collect(),
        };
        let mut diacritics = pairs.clone();
        pairs.retain(|&index| matcher.matches(atom, alphabet.pairs[index]));
        diacritics.retain(|&index| matcher.names_diacritic(atom, alphabet.pairs[index]));
        let identity = atom.pair().filter(|pair| pair.upper == pair.lower);
        matcher.spelt.extend(identity.map(|pair| pair.upper).filter(|&one| Some(one) != boundary));
        Meaning { pairs, diacritics }
    };
    names.atoms.iter().map(meaning).collect()
}

struct Matcher {
    sets: Vec<HashSet<Term>>,
    /// The symbols that have stood alone in an expression so far.
    spelt: HashSet<Symbol>,
}

impl Matcher {
    fn holds(&self, side: Side, term: Term) -> bool {
        match side {
            Side::Term(own) => own == term || own == Term::Any,
            Side::Set(set) => self.sets[set].contains(&term),
            Side::Padding => true,
        }
    }

    fn matches(&self, atom: &Atom, feasible: FeasiblePair) -> bool {
        let both =
            |upper, lower| self.holds(atom.lexical, upper) && self.holds(atom.surface, lower);
        let (upper, lower) = (Term::Name(feasible.pair.upper), Term::Name(feasible.pair.lower));
        let hash = Side::Term(Term::Hash);
        match feasible.role {
            Role::Other => atom.is_any(),
            Role::Edge => atom.lexical == hash || both(Term::Edge, Term::Edge),
            Role::Diacritic => atom.is_any() || self.names_diacritic(atom, feasible),
            Role::Plain if atom.lexical == hash => {
                let surface = if atom.surface == hash { Side::Term(upper) } else { atom.surface };
                upper.symbol() == Term::Hash.symbol() && self.holds(surface, lower)
            }
            Role::Plain => both(upper, lower),
        }
    }

    /// In `hfst-twolc`, `?` and `Set:` take in a diacritic if their first use follows one of it.
    fn names_diacritic(&self, atom: &Atom, feasible: FeasiblePair) -> bool {
        let name = Term::Name(feasible.pair.upper);
        let is_covered = || self.holds(atom.lexical, name) && self.holds(atom.surface, name);
        match (atom.lexical, atom.surface) {
            _ if feasible.role != Role::Diacritic => false,
            (Side::Padding, _) => false,
            (Side::Term(lexical), _) if lexical == name => true,
            (Side::Set(_), Side::Set(_)) => is_covered(),
            _ => self.spelt.contains(&feasible.pair.upper) && is_covered(),
        }
    }
}
