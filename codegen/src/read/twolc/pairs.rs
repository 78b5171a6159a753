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
        [self.lexical, self.surface] == [Side::Term(Term::Any); 2]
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

/// For each atom, the indices of its pairs in the alphabet.
pub(super) fn resolve(names: &Names<'_>, alphabet: &Alphabet) -> Vec<Vec<usize>> {
    let sets: Vec<HashSet<Term>> =
        names.sets.iter().map(|members| members.iter().copied().collect()).collect();
    let holds = |side: Side, term: Term| match side {
        Side::Term(own) => own == term || own == Term::Any,
        Side::Set(set) => sets[set].contains(&term),
    };
    let hash = Side::Term(Term::Hash);
    let matches = |atom: &Atom, FeasiblePair { pair, role, .. }: FeasiblePair| {
        let both = |upper, lower| holds(atom.lexical, upper) && holds(atom.surface, lower);
        let (upper, lower) = (Term::Name(pair.upper), Term::Name(pair.lower));
        match role {
            Role::Other => atom.is_any(),
            Role::Edge => atom.lexical == hash || both(Term::Edge, Term::Edge),
            Role::Diacritic if atom.lexical == Side::Term(upper) => true,
            Role::Diacritic => {
                let are_sets = matches!((atom.lexical, atom.surface), (Side::Set(_), Side::Set(_)));
                atom.is_any() || are_sets && both(upper, upper)
            }
            Role::Plain if atom.lexical == hash => {
                let surface = if atom.surface == hash { Side::Term(upper) } else { atom.surface };
                Some(pair.upper) == Term::Hash.symbol() && holds(surface, lower)
            }
            Role::Plain => both(upper, lower),
        }
    };
    let pairs_of = |atom: &Atom| {
        let mut candidates = match atom.lexical {
            Side::Term(Term::Name(symbol)) => alphabet.indices_of(symbol).to_vec(),
            _ => (0..alphabet.pairs.len()).collect(),
        };
        candidates.retain(|&index| matches(atom, alphabet.pairs[index]));
        candidates
    };
    names.atoms.iter().map(pairs_of).collect()
}
