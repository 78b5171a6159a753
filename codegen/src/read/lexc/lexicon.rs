//! Gathers the items of lexc files into sublexicons.

use foldhash::HashMap;

use super::parse::{Entry, Form, Item};
use super::strings::{Splitter, find_weight, unescape};
use crate::fst::{Adjacency, Fst, Pair, Symbol, Weight};
use crate::read::entries::EntryMarks;
use crate::read::xre::{Relation, Scope};
use crate::session::{Compiler, Result, Severity, Source, Span};

/// An index into [`Lexicon::sublexicons`].
pub(crate) type SublexiconId = u32;

/// The continuation `#`.
pub(crate) const END_OF_WORD: SublexiconId = 0;

#[derive(Clone, Debug)]
pub(crate) struct Mention<'a> {
    pub source: &'a Source,
    pub span: Span,
}

/// What follows an entry's form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Exit {
    pub continuation: SublexiconId,
    pub weight: Weight,
}

#[derive(Debug)]
pub(crate) struct Word {
    /// A range of [`Lexicon::pairs`].
    pub pairs: std::ops::Range<usize>,
    pub exit: Exit,
}

#[derive(Debug, Default)]
pub(crate) struct Sublexicon<'a> {
    pub name: &'a str,
    pub heading: Option<Mention<'a>>,
    pub first_use: Option<Mention<'a>>,
    pub words: Vec<Word>,
    pub expressions: Vec<(Relation, Exit)>,
}

impl Sublexicon<'_> {
    pub fn exits(&self) -> impl Iterator<Item = Exit> {
        let of_expressions = self.expressions.iter().map(|&(_, exit)| exit);
        self.words.iter().map(|word| word.exit).chain(of_expressions)
    }
}

pub(crate) struct Lexicon<'a> {
    pub scope: &'a mut Scope,
    pub sublexicons: Vec<Sublexicon<'a>>,
    /// The aligned forms of all words, end to end.
    pub pairs: Vec<Pair>,
    pub current: Option<SublexiconId>,
    first: Option<SublexiconId>,
    by_name: HashMap<&'a str, SublexiconId>,
    splitter: Splitter,
    upper: Vec<Symbol>,
    lower: Vec<Symbol>,
}

impl<'a> Lexicon<'a> {
    pub fn new(scope: &'a mut Scope) -> Self {
        Self {
            splitter: Splitter::new(scope.calculus.dialect.is_foma()),
            scope,
            sublexicons: vec![Sublexicon { name: "#", ..Sublexicon::default() }],
            pairs: Vec::new(),
            current: None,
            first: None,
            by_name: HashMap::from_iter([("#", END_OF_WORD)]),
            upper: Vec::new(),
            lower: Vec::new(),
        }
    }

    pub fn is_foma(&self) -> bool {
        self.scope.calculus.dialect.is_foma()
    }

    /// The sublexicon named `Root`, or else the first.
    pub fn root(&self) -> Option<SublexiconId> {
        self.defined("Root").or(self.first)
    }

    pub fn defined(&self, name: &str) -> Option<SublexiconId> {
        self.by_name
            .get(name)
            .copied()
            .filter(|&id| self.sublexicons[id as usize].heading.is_some())
    }

    /// Each entry as its sublexicon and its continuation.
    fn links(&self) -> Vec<(SublexiconId, SublexiconId)> {
        let numbered = (0..).zip(&self.sublexicons);
        numbered
            .flat_map(|(id, each)| each.exits().map(move |exit| (id, exit.continuation)))
            .collect()
    }

    /// For each sublexicon, whether a chain of continuations leads to it from `start`.
    pub fn reachable_from(&self, start: SublexiconId) -> Vec<bool> {
        self.search(start, self.links().iter().copied())
    }

    /// For each sublexicon, whether a word that starts in `root` passes through it.
    pub fn useful(&self, root: SublexiconId) -> Vec<bool> {
        let live = self.search(END_OF_WORD, self.links().iter().map(|&(from, to)| (to, from)));
        self.reachable_from(root)
            .into_iter()
            .zip(live)
            .map(|(reached, live)| reached && live)
            .collect()
    }

    fn search(&self, start: u32, links: impl Iterator<Item = (u32, u32)> + Clone) -> Vec<bool> {
        let mut reached = vec![false; self.sublexicons.len()];
        reached[start as usize] = true;
        Adjacency::new(reached.len(), links).spread(reached)
    }

    fn number(&mut self, name: &'a str) -> SublexiconId {
        *self.by_name.entry(name).or_insert_with(|| {
            self.sublexicons.push(Sublexicon { name, ..Sublexicon::default() });
            self.sublexicons.len() as u32 - 1
        })
    }

    pub fn add(
        &mut self,
        compiler: &mut Compiler,
        source: &'a Source,
        item: &Item,
        marks: &mut EntryMarks,
    ) -> Result<()> {
        let text = |span: &Span| &source.text[span.clone()];
        match item {
            Item::MulticharSymbol(name) => {
                if !self.splitter.declare(text(name), &mut self.scope.calculus.symbols) {
                    let warning = source.warning(name.clone(), "foma drops this symbol's zeros");
                    compiler.report(warning.with_help("write `%0`, here and in the entries"));
                }
            }
            Item::Definition { name, body } => {
                let value = match self.scope.compile(compiler, source, body.clone()) {
                    Ok(value) => Some(value),
                    Err(error) if error.is_fatal() => return Err(error),
                    // As in HFST, this is an error only where the definition is used.
                    Err(error) => {
                        compiler.report(error.with_severity(Severity::Warning));
                        None
                    }
                };
                self.scope
                    .define(&unescape(text(name)), value)
                    .map_err(source.blame(body.clone()))?;
            }
            Item::Sublexicon { name } => self.open(source, name.clone())?,
            Item::Entry(entry) => self.add_entry(compiler, source, entry, marks)?,
        }
        Ok(())
    }

    fn open(&mut self, source: &'a Source, span: Span) -> Result<()> {
        let name = &source.text[span.clone()];
        let id = self.number(name);
        self.current = Some(id);
        if id == END_OF_WORD {
            return Err(
                source.error(span, "`#` is the end of a word, and cannot name a sublexicon")
            );
        }
        self.first.get_or_insert(id);
        let joins = self.is_foma();
        let heading = &mut self.sublexicons[id as usize].heading;
        if let Some(earlier) = heading.as_ref().filter(|_| !joins) {
            return Err(source
                .warning(span, format!("the sublexicon `{name}` is defined twice"))
                .with_note("it is first defined here", earlier.source.place(earlier.span.clone()))
                .with_help("it has the entries of both; if that is not meant, rename one"));
        }
        *heading = Some(Mention { source, span });
        Ok(())
    }

    fn add_entry(
        &mut self,
        compiler: &mut Compiler,
        source: &'a Source,
        entry: &Entry,
        marks: &mut EntryMarks,
    ) -> Result<()> {
        // A heading with no name has been reported.
        let Some(current) = self.current else { return Ok(()) };
        let continuation = self.number(&source.text[entry.continuation.clone()]);
        self.sublexicons[continuation as usize]
            .first_use
            .get_or_insert_with(|| Mention { source, span: entry.continuation.clone() });
        if let Some(dropped) = &entry.dropped {
            let warning = source.warning(dropped.clone(), "foma takes only an entry's last form");
            compiler.report(warning.with_help("add `;` after this, or `%` before a space"));
        }
        let weight = if self.is_foma() { Weight::ZERO } else { weight_of(source, entry)? };
        let exit = Exit { continuation, weight };
        let mark = marks.next_label(&mut self.scope.calculus.symbols);
        match &entry.form {
            Form::Expression(span) => {
                let mut relation = self.scope.compile(compiler, source, span.clone())?;
                self.scope.room.take(relation.fst.size()).map_err(source.blame(span.clone()))?;
                if mark.is_some() {
                    relation.fst = relation.fst.concat(&Fst::path(mark));
                }
                self.sublexicons[current as usize].expressions.push((relation, exit));
            }
            Form::Strings { upper, lower } => {
                self.splitter.split(&source.text[upper.clone()], &mut self.upper);
                if upper == lower {
                    self.lower.clone_from(&self.upper);
                    let gap = &source.text[upper.end..entry.continuation.start];
                    if gap.contains('\n') {
                        let warning = "this form's continuation is on a later line";
                        let warning = source.warning(upper.end..upper.end, warning);
                        compiler
                            .report(warning.with_help("if these are two entries, add `;` here"));
                    }
                } else {
                    self.splitter.split(&source.text[lower.clone()], &mut self.lower);
                }
                let start = self.pairs.len();
                let aligned = Pair::align(&self.upper, &self.lower);
                self.pairs.extend(aligned.filter(|pair| !pair.is_epsilon()).chain(mark));
                let word = Word { pairs: start..self.pairs.len(), exit };
                self.sublexicons[current as usize].words.push(word);
            }
        }
        Ok(())
    }
}

fn weight_of(source: &Source, entry: &Entry) -> Result<Weight> {
    let Some(span) = &entry.info else { return Ok(Weight::ZERO) };
    let info = &source.text[span.clone()];
    let Some(number) = find_weight(info) else { return Ok(Weight::ZERO) };
    Weight::parse(&info[number]).map_err(source.blame(span.clone()))
}
