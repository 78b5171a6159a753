//! Evaluates a program's statements in order.

mod agreement;
mod expressions;
mod parts;
mod ranges;
mod replace;
mod rules;
mod value;

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use encoding_rs::UTF_8;
use foldhash::HashSet;

use self::agreement::Pending;
use self::parts::Parts;
use super::codes::Codes;
use super::lexer::Lexer;
use super::parser;
use super::syntax::{Expression, Location, Program, Sources, Statement, is_agreement};
use crate::fst::{Fst, Pair, Room, Symbol, Symbols};
use crate::grammar::Grammar;
use crate::grammar::links::Noter;
use crate::read::files::Folders;
use crate::session::{Compiler, Diagnostic, Result, nearest};

type Variables<T> = BTreeMap<String, T>;

/// What a program shares with the parts that are compiled for it.
struct Build<'a> {
    compiler: &'a mut Compiler,
    symbols: &'a mut Symbols,
    codes: &'a Codes,
    parts: &'a mut Parts,
}

/// The state of one program.
struct Lowering<'a> {
    build: Build<'a>,
    sources: &'a Sources,
    folders: &'a Folders,
    limit: usize,
    /// What the variables leave of the limit.
    room: Room,
    variables: Variables<Rc<Fst>>,
    ranges: Variables<Vec<Symbol>>,
    /// Sorted.
    alphabet: Option<Rc<[Pair]>>,
    /// Every symbol so far: `[^a]` is a complement in these, not in the alphabet.
    seen: HashSet<Symbol>,
    pending: Vec<Pending>,
    is_in_rule: bool,
}

/// Compiles a `.fst` program.
pub(crate) fn read_program(compiler: &mut Compiler, path: &Path) -> Result<Grammar> {
    let encoding = compiler.grammar_encoding()?.unwrap_or(UTF_8);
    let (codes, mut symbols) = (&Codes::new(encoding), Symbols::default());
    let (result, variables) =
        Build { compiler, symbols: &mut symbols, codes, parts: &mut Parts::new(path) }
            .program(path, &Folders::default())?;
    let mut grammar = Grammar { sfst_encoding: Some(encoding), ..Grammar::new(symbols, result) };
    for (name, fst) in variables {
        grammar.parts.insert(name[1..name.len() - 1].to_owned(), Rc::unwrap_or_clone(fst));
    }
    Ok(grammar)
}

impl Build<'_> {
    /// The result of the program at `path`, and the last values of its variables.
    fn program(&mut self, path: &Path, outer: &Folders) -> Result<(Fst, Variables<Rc<Fst>>)> {
        let folders = &outer.for_program(path);
        let Self { compiler, symbols, codes, parts } = self;
        let Program { sources, statements, result } = compiler
            .step(format!("parsing {}", path.display()), |compiler| {
                parser::parse(Lexer::new(compiler, symbols, codes, folders, path)?)
            })?;
        compiler.step(format!("compiling {}", path.display()), |compiler| {
            let limit = compiler.limits().max_automaton_size;
            let mut lowering = Lowering {
                build: Build { compiler, symbols, codes, parts },
                sources: &sources,
                folders,
                limit,
                room: Room::new(limit),
                variables: Variables::new(),
                ranges: Variables::new(),
                alphabet: None,
                seen: HashSet::default(),
                pending: Vec::new(),
                is_in_rule: false,
            };
            statements.into_iter().try_for_each(|statement| lowering.statement(&statement))?;
            let fst = lowering.finished(&result)?;
            if fst.is_empty() {
                lowering.warn(result.at, "the result is empty", EMPTINESS_HELP);
            }
            Ok((Rc::unwrap_or_clone(fst), lowering.variables))
        })
    }
}

const EMPTINESS_HELP: &str = "look for a symbol that the alphabet or one side of a `||` lacks";

impl Lowering<'_> {
    fn statement(&mut self, statement: &Statement) -> Result<()> {
        match *statement {
            Statement::Assign { name: at, ref value } => {
                let (name, fst) = (self.sources.text(at), self.finished(value)?);
                if fst.is_empty() {
                    self.warn(
                        at,
                        format!("{name} is assigned an empty transducer"),
                        EMPTINESS_HELP,
                    );
                }
                if is_agreement(name) && fst.find_cycle(|_| true).is_some() {
                    let message =
                        format!("the agreement variable {name} has infinitely many values");
                    let help = "remove the `*` or `+`, or the `=` from the name";
                    return Err(self.sources.error(at, message).with_help(help));
                }
                self.room.give_back(self.variables.get(name).map_or(0, |old| old.size()));
                self.room.take(fst.size()).map_err(|large| self.locate(large.into(), at))?;
                self.variables.insert(name.to_owned(), fst);
            }
            Statement::AssignRange { name, ref members } => {
                let symbols = self.members(members).map_err(|error| self.locate(error, name))?;
                let text = self.sources.text(name);
                self.room.give_back(self.ranges.get(text).map_or(0, Vec::len));
                self.room.take(symbols.len()).map_err(|large| self.locate(large.into(), name))?;
                self.ranges.insert(text.to_owned(), symbols);
            }
            Statement::Alphabet(ref value) => {
                self.alphabet = Some(self.finished(value)?.pairs().into());
            }
            Statement::Write { ref value, file } => {
                let fst = self.finished(value)?;
                self.write(&fst, file).map_err(|error| self.locate(error, file))?;
            }
        }
        Ok(())
    }

    /// The minimal transducer of a whole statement's expression.
    fn finished(&mut self, expression: &Expression) -> Result<Rc<Fst>> {
        let value = self.expression(expression)?;
        let fst = self
            .expand_agreement(value.fst)
            .and_then(|fst| Ok(value::minimal(fst, self.limit)?))
            .map_err(|error| self.locate(error, expression.at))?;
        if let Some(links) = &mut self.build.compiler.links {
            Noter::new(links, self.build.symbols, None, self.sources.place(expression.at))
                .alone(&fst);
        }
        Ok(fst)
    }

    fn alphabet(&self, user: &str) -> Result<Rc<[Pair]>> {
        self.alphabet.clone().ok_or_else(|| {
            Diagnostic::error(format!("{user} needs an alphabet"))
                .with_help("define one before this line, as in `ALPHABET = [a-z] y:i`")
        })
    }

    fn look_up<'v, T>(&self, variables: &'v Variables<T>, at: Location) -> Result<&'v T> {
        let name = self.sources.text(at);
        variables.get(name).ok_or_else(|| {
            let help = match nearest(name, variables.keys().map(String::as_str)) {
                Some(near) => format!("did you mean {near}?"),
                None => "assign it before this line".to_owned(),
            };
            self.sources.error(at, format!("{name} is not defined")).with_help(help)
        })
    }

    fn locate(&self, error: Diagnostic, at: Location) -> Diagnostic {
        error.at_with(|| self.sources.place(at))
    }

    fn warn(&mut self, at: Location, message: impl Into<String>, help: impl Into<String>) {
        self.build.compiler.report(self.sources.warning(at, message).with_help(help));
    }
}
