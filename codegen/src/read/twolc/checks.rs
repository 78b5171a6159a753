//! Finds the slips that change what a rule means without breaking its syntax.

use foldhash::HashSet;

use super::names::{Atom, Names, Side};
use super::syntax::{File, Term};
use crate::fst::{Pair, Symbol, SymbolKind};
use crate::session::{Compiler, Diagnostic, Result, Span, list, nearest};
use crate::two_level::{Alphabet, Role};

pub(super) struct Checks<'a> {
    pub file: &'a File,
    pub names: &'a Names<'a>,
    pub alphabet: &'a Alphabet,
    /// The feasible pairs of each atom.
    pub members: &'a [Vec<usize>],
}

impl Checks<'_> {
    pub fn run(&self, compiler: &mut Compiler) -> Result<()> {
        let source = self.names.source;
        let declared: HashSet<Pair> = self.file.declared_pairs().collect();
        let symbols: HashSet<Symbol> =
            (declared.iter().flat_map(|pair| pair.sides())).chain(self.diacritics()).collect();
        let mut undeclared_centres = Vec::new();
        let mut warned = HashSet::default();
        for (atom, members) in self.names.atoms.iter().zip(self.members) {
            let Some(span) = atom.in_expression.as_ref().or(atom.in_centre.as_ref()) else {
                continue;
            };
            let misspelt = self.misspelt_name(atom, &symbols);
            let undeclared = atom.pair().filter(|pair| {
                !declared.contains(pair) && !pair.is_epsilon() && !self.is_diacritic(pair.upper)
            });
            let warning = if members.is_empty() && atom.in_expression.is_some() {
                return Err(self.matches_nothing(atom, span, misspelt));
            } else if let Some(span) = atom.in_centre.as_ref().filter(|_| atom.has_hash()) {
                source
                    .warning(
                        span.clone(),
                        "a bare `#` in a centre matches nothing, so the rule is dropped",
                    )
                    .with_help("write `%#`")
            } else if members.is_empty() {
                let message = "this centre matches no feasible pair, so the rule is dropped";
                let help =
                    misspelt.map_or("declare its pairs under `Alphabet`".into(), |(_, help)| help);
                source.warning(span.clone(), message).with_help(help)
            } else if let Some((name, help)) = misspelt {
                let message =
                    format!("`{name}` is no set or definition, so it is read as one symbol");
                source.warning(span.clone(), message).with_help(help)
            } else if let Some(pair) = undeclared.filter(|_| atom.in_centre.is_some()) {
                undeclared_centres.push((pair, atom.in_centre.as_ref().unwrap_or(span)));
                continue;
            } else if let Some(pair) = undeclared.filter(|_| !atom.has_hash()) {
                let shown = self.alphabet.show(pair);
                source
                    .warning(
                        span.clone(),
                        format!("the pair `{shown}` is not declared in the alphabet"),
                    )
                    .with_help("naming it here allows it everywhere; if that is meant, declare it")
            } else {
                continue;
            };
            // The copies of a rule with variables would each repeat the warning.
            if warned.insert(span.start) {
                compiler.report(warning);
            }
        }
        if let Some(&(_, span)) = undeclared_centres.first() {
            let pairs = list(undeclared_centres.iter().map(|&(pair, _)| self.alphabet.show(pair)));
            compiler.report(
                source
                    .warning(span.clone(), format!("pairs in centres are not declared in the alphabet: {pairs}"))
                    .with_help("they count as declared; list them under `Alphabet` so that a slip stands out"),
            );
        }
        self.null_pair().into_iter().for_each(|warning| compiler.report(warning));
        Ok(())
    }

    fn diacritics(&self) -> impl Iterator<Item = Symbol> {
        let pairs = self.alphabet.pairs.iter();
        pairs.filter(|one| one.role == Role::Diacritic).map(|one| one.pair.upper)
    }

    fn is_diacritic(&self, symbol: Symbol) -> bool {
        self.alphabet.pairs_of(symbol).any(|one| one.role == Role::Diacritic)
    }

    /// An undeclared symbol of several characters that is close to a set's or definition's name,
    /// and the advice for it.
    fn misspelt_name(&self, atom: &Atom, declared: &HashSet<Symbol>) -> Option<(String, String)> {
        let symbols = &self.alphabet.symbols;
        [atom.lexical, atom.surface].into_iter().find_map(|side| {
            let Side::Term(Term::Name(symbol)) = side else { return None };
            let SymbolKind::Text(name) = symbols.kind(symbol) else { return None };
            if declared.contains(&symbol) {
                return None;
            }
            let defined = self.names.set_numbers.keys().chain(self.names.definitions.keys());
            let defined: Vec<_> = defined.map(|&name| symbols.name(name)).collect();
            let help = match nearest(name, defined.iter().map(|name| &**name))? {
                same if same == name => format!("define `{name}` before it is used"),
                meant => format!("did you mean `{meant}`?"),
            };
            Some((name.to_owned(), help))
        })
    }

    fn matches_nothing(
        &self,
        atom: &Atom,
        span: &Span,
        misspelt: Option<(String, String)>,
    ) -> Diagnostic {
        let show = |side| match side {
            Side::Term(Term::Name(symbol)) => self.alphabet.show_symbol(symbol),
            Side::Term(Term::Any) | Side::Padding => String::new(),
            Side::Term(Term::Edge) => ".#.".to_owned(),
            Side::Term(Term::Hash) => "#".to_owned(),
            Side::Set(set) => (self.names.set_numbers.iter())
                .find(|&(_, &number)| number == set)
                .map_or_else(String::new, |(&name, _)| self.alphabet.show_symbol(name)),
        };
        let pair = format!("{}:{}", show(atom.lexical), show(atom.surface));
        let help = match misspelt {
            Some((_, help)) => help,
            None if atom.has_hash() => {
                "write `%#` for the symbol, or `.#.` for the edge".to_owned()
            }
            None => "declare such a pair under `Alphabet`".to_owned(),
        };
        self.names
            .source
            .error(span.clone(), format!("no feasible pair matches `{pair}`"))
            .with_help(help)
    }

    fn null_pair(&self) -> Option<Diagnostic> {
        let zero = Term::Name(Symbol::EPSILON);
        let declared = self.file.alphabet.iter().find(|pair| (pair.0, pair.1) == (zero, zero));
        let span = declared.map(|(_, _, span)| span).or_else(|| {
            let atom = self.names.atoms.iter().find(|atom| atom.pair() == Some(Pair::EPSILON))?;
            atom.in_expression.as_ref().or(atom.in_centre.as_ref())
        })?;
        let message = "this makes `0:0` a pair, which can slip into any context and so disables \
                       most `<=` and `/<=` rules";
        let help = "write `%0` for the digit, or `[]` for the empty string";
        Some(self.names.source.warning(span.clone(), message).with_help(help))
    }
}
