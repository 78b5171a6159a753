//! Runs a script's commands on a stack of nets.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::change::change;
use super::commands::Command;
use super::scan::Scanner;
use super::settings::Settings;
use crate::fst::Symbol;
use crate::grammar::links::Noter;
use crate::read::entries::EntryMarks;
use crate::read::lexc;
use crate::read::xre::{self, Binary, Format, Function, Nets, Relation, Scope};
use crate::session::{Compiler, Diagnostic, Result, Source, Span};

pub(super) struct Script<'a> {
    pub compiler: &'a mut Compiler,
    pub scope: Scope,
    pub settings: Settings,
    pub stack: Vec<Relation>,
    /// The name of the file that a net was last saved to.
    pub last_saved: Option<String>,
}

impl Script<'_> {
    /// Breaks if the script quits.
    pub fn run(&mut self, source: Source) -> Result<ControlFlow<()>> {
        let source = &Rc::new(source);
        let scanner = &mut Scanner { source, position: 0, dialect: self.scope.calculus.dialect };
        while let Some((command, span)) = scanner.command()? {
            let outcome = self.execute(command, span.clone(), scanner);
            if outcome.map_err(source.blame(span.start..scanner.position))?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn execute(
        &mut self,
        command: Command,
        span: Span,
        scanner: &mut Scanner,
    ) -> Result<ControlFlow<()>> {
        match command {
            Command::Define => self.define(scanner)?,
            Command::Undefine | Command::Unlist => {
                while !scanner.is_at_end() {
                    let name = scanner.name(";", "a name")?;
                    if command == Command::Unlist {
                        let slot = self.scope.calculus.intern(name);
                        self.scope.calculus.lists.remove(&slot);
                    } else {
                        self.scope.undefine(name);
                    }
                }
            }
            Command::List => self.list(scanner)?,
            Command::Regex => {
                let relation = self.expression(scanner)?;
                self.push(relation)?;
            }
            Command::Set => self.settings.set(self.compiler, &mut self.scope.calculus, scanner)?,
            Command::Source => {
                let path = self.scope.find(scanner.file_name()?, &scanner.source.path)?;
                let source = self.scope.open(self.compiler, &path)?;
                return self.run(source).inspect(|_| self.scope.close());
            }
            Command::Quit => return Ok(ControlFlow::Break(())),
            Command::System => {
                return Err(Diagnostic::error("a script cannot run other programs")
                    .with_help("run the program first, and take this line out"));
            }
            Command::ReadLexc => self.read_lexc(scanner)?,
            Command::Read(format) => {
                self.read(format, scanner)?.into_iter().try_for_each(|net| self.push(net.1))?
            }
            Command::LoadDefined => {
                for (name, relation) in self.read(Format::Binary, scanner)? {
                    self.scope.define(&name, Some(relation))?;
                }
            }
            Command::Write(_) if scanner.is_at_end() => {}
            Command::SaveStack | Command::SaveDefined | Command::Write(_) => {
                self.save(command, scanner)?
            }
            Command::Push => {
                let defined = self.scope.defined(scanner.name(";", "a definition's name")?)?;
                self.push(defined.clone())?;
            }
            Command::Pop if self.stack.is_empty() => {
                self.compiler.report(scanner.source.warning(span, "the stack is empty already"));
            }
            Command::Pop => drop(self.pop()?),
            Command::Clear => while self.pop().is_ok() {},
            // foma only swaps the top and the bottom.
            Command::Turn => match (&mut self.stack[..], scanner.dialect.is_foma()) {
                ([bottom, .., top], true) => std::mem::swap(bottom, top),
                (stack, _) => stack.reverse(),
            },
            Command::Fold(_) | Command::Join(_) if self.stack.len() == 1 => {
                let warning = scanner.source.warning(span, "the stack holds only one net");
                self.compiler.report(warning.with_help("this joins several, so it does nothing"));
            }
            Command::Fold(operator) => self.join(operator, self.stack.len())?,
            Command::Join(operator) => self.join(operator, 2)?,
            Command::Change(kind) => {
                let top = self.pop()?;
                let changed =
                    change(kind, top, scanner, self.compiler, &mut self.scope, &self.settings)?;
                self.push(changed)?;
            }
            Command::Apply if scanner.line().trim().is_empty() => scanner.skip_words(),
            Command::Apply | Command::Print => {
                let line = scanner.take(scanner.line());
                let is_text =
                    command == Command::Apply || scanner.source.text[span].starts_with('e');
                if let Some((_, file)) = line.rsplit_once('>').filter(|_| !is_text) {
                    self.scope.save(file.trim(), None)?;
                }
            }
            Command::Tidy => {}
        }
        Ok(ControlFlow::Continue(()))
    }

    fn push(&mut self, relation: Relation) -> Result<()> {
        let relation = relation.optimize();
        self.scope.room.take(relation.fst.size())?;
        self.stack.push(relation);
        Ok(())
    }

    fn pop(&mut self) -> Result<Relation> {
        let top = self.stack.pop().ok_or_else(empty_stack)?;
        self.scope.room.give_back(top.fst.size());
        Ok(top)
    }

    fn join(&mut self, operator: Binary, count: usize) -> Result<()> {
        let mut joined = self.pop()?;
        for _ in 1..count {
            let next = self.pop()?;
            joined = self.scope.calculus.binary(operator, joined, next)?;
        }
        self.push(joined)
    }

    /// Parses an expression and its `;`.
    fn parse(&mut self, scanner: &mut Scanner) -> Result<xre::Expression> {
        let (source, start) = (scanner.source, scanner.position);
        let (tree, end) =
            xre::parse(self.compiler, source, start..source.text.len(), scanner.dialect)?;
        if end == source.text.len() {
            let error = source.error(start..start, "this expression has no `;` after it");
            return Err(error.with_help("end it with `;`"));
        }
        scanner.position = end + 1;
        Ok(tree)
    }

    fn expression(&mut self, scanner: &mut Scanner) -> Result<Relation> {
        let tree = self.parse(scanner)?;
        let relation = self.scope.lower(self.compiler, scanner.source, &tree)?;
        if let Some(links) = &mut self.compiler.links {
            let place = scanner.source.place(tree.span);
            Noter::new(links, &self.scope.calculus.symbols, None, place).alone(&relation.fst);
        }
        Ok(relation)
    }

    fn define(&mut self, scanner: &mut Scanner) -> Result<()> {
        let name = scanner.name(";([", "a name")?;
        if scanner.rest().starts_with('(') && scanner.eat("(") {
            let mut parameters = Vec::new();
            while parameters.is_empty() || scanner.eat(",") {
                parameters.push(scanner.name(",)", "a parameter's name")?.to_owned());
            }
            if !scanner.eat(")") {
                return Err(scanner
                    .expected("`)`")
                    .with_help("if this is an optional part, put a space before the `(`"));
            }
            let key = (name.to_owned(), parameters.len());
            let (source, body) = (scanner.source.clone(), self.parse(scanner)?);
            self.scope.functions.insert(key, Rc::new(Function { source, parameters, body }));
            return Ok(());
        }
        // In foma, a space after the name begins an expression, which may stand on the next line.
        let line = if scanner.dialect.is_foma() { scanner.line() } else { scanner.line().trim() };
        let relation = if line.is_empty() || scanner.rest().trim().is_empty() || scanner.eat(";") {
            let fix = "this names the top of the stack; an expression begins on the same line";
            self.pop().map_err(|error| error.with_help(fix))?
        } else {
            self.expression(scanner)?
        };
        self.scope.define(name, Some(relation))
    }

    fn list(&mut self, scanner: &mut Scanner) -> Result<()> {
        let calculus = &mut self.scope.calculus;
        let slot = calculus.intern(scanner.word("a list's name")?);
        let mut members = std::collections::BTreeSet::new();
        while !scanner.is_at_end() {
            let word = scanner.word("a symbol")?;
            match Vec::from_iter(word.chars().take(4))[..] {
                [first, '-', last] => members.extend((first..=last).map(Symbol::from)),
                _ => members.extend([calculus.intern(word)]),
            }
            self.scope.room.clone().take(members.len())?;
        }
        self.scope.room.take(members.len())?;
        calculus.lists.insert(slot, members);
        Ok(())
    }

    fn read_lexc(&mut self, scanner: &mut Scanner) -> Result<()> {
        let path = self.scope.find(scanner.file_name()?, &scanner.source.path)?;
        let source = self.compiler.read_source(&path)?;
        // Only foma shares definitions between a script and its lexicons.
        let apart = (!scanner.dialect.is_foma())
            .then(|| (std::mem::take(&mut self.scope.definitions), self.scope.room));
        let marks = &mut EntryMarks::default();
        let (relation, _) = lexc::compile(self.compiler, &[source], &mut self.scope, marks)?;
        if let Some(before) = apart {
            (self.scope.definitions, self.scope.room) = before;
        }
        self.push(relation)
    }

    fn read(&mut self, format: Format, scanner: &mut Scanner) -> Result<Nets> {
        let name = scanner.file_name()?;
        let mut nets = self.scope.read_nets(self.compiler, scanner.source, format, name)?;
        if let (Format::Att, Some(empty)) = (format, self.settings.att_epsilon) {
            for (_, net) in &mut nets {
                *net = self.scope.calculus.substitute_symbol(
                    net.clone(),
                    empty,
                    &[Symbol::EPSILON],
                )?;
            }
        }
        Ok(nets)
    }

    fn save(&mut self, command: Command, scanner: &mut Scanner) -> Result<()> {
        let name = scanner.file_name()?;
        if command == Command::SaveDefined {
            let named = |(name, value): (&String, &Option<_>)| Some((name.clone(), value.clone()?));
            let nets = Vec::from_iter(self.scope.definitions.iter().filter_map(named));
            return self.scope.save(name, Some(nets).filter(|nets| !nets.is_empty()));
        }
        let top = self.stack.last().ok_or_else(empty_stack)?;
        let nets = match command {
            Command::SaveStack => self.stack.clone(),
            // AT&T text has no alphabet beside its arcs.
            Command::Write(Format::Att) => vec![Relation::new(top.fst.clone())],
            _ => vec![top.clone()],
        };
        self.last_saved = Some(name.to_owned());
        self.scope.save(name, Some(nets.into_iter().map(|net| (String::new(), net)).collect()))
    }
}

fn empty_stack() -> Diagnostic {
    Diagnostic::error("this needs a net, but the stack is empty")
        .with_help("put one there with `regex …;`, `read lexc` or `push`")
}
