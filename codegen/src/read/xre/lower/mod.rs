//! Lowers a syntax tree to the operations of the calculus.

mod rules;

use super::parse::parse;
use super::relation::Relation;
use super::scope::{Nets, Scope};
use super::tree::{BUILT_INS, Binary, Expression, Format, Kind, Label};
use super::{prolog, words};
use crate::fst::{Fst, Pair, Symbol};
use crate::read::{att, binary};
use crate::session::{Compiler, Diagnostic, Result, Source, Span, check_stack, nearest};

impl Scope {
    /// Compiles the expression that `span` holds.
    pub fn compile(
        &mut self,
        compiler: &mut Compiler,
        source: &Source,
        span: Span,
    ) -> Result<Relation> {
        let (tree, end) = parse(compiler, source, span.clone(), self.calculus.dialect)?;
        if end < span.end {
            let error = source.error(end..end + 1, "unexpected `;`");
            return Err(error.with_help("for the character itself, write `%;`"));
        }
        self.lower(compiler, source, &tree)
    }

    /// Compiles a file of one expression, whose `;` may be left out.
    pub fn compile_file(&mut self, compiler: &mut Compiler, source: &Source) -> Result<Relation> {
        let (dialect, length) = (self.calculus.dialect, source.text.len());
        let (tree, end) = parse(compiler, source, 0..length, dialect)?;
        let mut lines = source.text.get(end + 1..).unwrap_or_default().lines().map(str::trim);
        if let Some(more) = lines.find(|line| !line.is_empty() && !line.starts_with(['!', '#'])) {
            let error = source.error(source.span_of(more), "this file has a second expression");
            return Err(error.with_help("join the two with `|` or `.o.`, or give each a file"));
        }
        self.lower(compiler, source, &tree)
    }

    pub fn lower(
        &mut self,
        compiler: &mut Compiler,
        source: &Source,
        tree: &Expression,
    ) -> Result<Relation> {
        let call_count = &mut 0;
        let mut lowering =
            Lowering { compiler, scope: self, source, arguments: &[], depth: 0, call_count };
        Ok(lowering.lower(tree)?.optimize())
    }

    /// The nets that a script has saved under `name`, or else those of that file; at least one.
    pub fn read_nets(
        &mut self,
        compiler: &mut Compiler,
        referrer: &Source,
        format: Format,
        name: &str,
    ) -> Result<Nets> {
        if let Some(nets) = self.saved(name)? {
            return Ok(nets.clone());
        }
        let path = self.find(name, &referrer.path)?;
        let relation = match format {
            Format::Binary
                if !path.exists()
                    && let Some(stem) = name.strip_suffix(".hfst") =>
            {
                let source = format!("{stem}.regex");
                if self.find(&source, &referrer.path)?.exists() {
                    return self.read_nets(compiler, referrer, Format::Expression, &source);
                }
                return Err(Diagnostic::error(format!(
                    "there is no {}, and no {source} to compile in its place",
                    path.display()
                )));
            }
            Format::Binary => {
                let import = |net: binary::Net| Ok((net.name, self.calculus.import(&net.grammar)?));
                return binary::nets(compiler, &path)?.into_iter().map(import).collect();
            }
            Format::Expression => {
                let source = self.open(compiler, &path)?;
                let relation = self.compile_file(compiler, &source);
                self.close();
                relation?
            }
            Format::Att => {
                let source = compiler.read_source(&path)?;
                self.calculus.import(&att::read(compiler, &source, true)?)?
            }
            Format::Prolog => {
                return prolog::read(&compiler.read_source(&path)?, &mut self.calculus);
            }
            Format::Words { is_spaced, has_pairs } => words::read(
                &compiler.read_whole_source(&path)?,
                &mut self.calculus,
                is_spaced,
                has_pairs,
            ),
        };
        Ok(vec![(String::new(), relation.optimize())])
    }
}

struct Lowering<'a> {
    compiler: &'a mut Compiler,
    scope: &'a mut Scope,
    source: &'a Source,
    /// Those of the function whose body this is.
    arguments: &'a [(&'a String, Relation)],
    /// How many calls enclose this one, and how many the functions have made.
    depth: usize,
    call_count: &'a mut usize,
}

impl Lowering<'_> {
    fn lower(&mut self, expression: &Expression) -> Result<Relation> {
        self.lower_kind(expression).map_err(self.source.blame(expression.span.clone()))
    }

    fn lower_kind(&mut self, Expression { kind, span }: &Expression) -> Result<Relation> {
        check_stack()?;
        Ok(match kind {
            Kind::Name(name) => self.name(name, &self.source.text[span.clone()])?,
            Kind::Symbol(name) => self.scope.calculus.symbol(name),
            Kind::Characters(text) => {
                Relation::path(text.chars().map(|it| Pair::identity(it.into())))
            }
            Kind::Any => Relation::symbol(Symbol::IDENTITY),
            Kind::Nothing => Relation::new(Fst::nothing()),
            Kind::File(format, name) => {
                self.scope.read_nets(self.compiler, self.source, *format, name)?.swap_remove(0).1
            }
            Kind::Call(name, arguments) => self.call(name, arguments)?,
            Kind::Sequence(parts) => {
                let parts = self.operands(None, parts)?;
                self.scope.calculus.concat_all(parts)?
            }
            Kind::Chain(first, rest) => self.chain(first, rest)?,
            Kind::Apply(operand, operators) => {
                let operand = self.lower(operand)?;
                operators
                    .iter()
                    .try_fold(operand, |done, &next| self.scope.calculus.unary(next, done))?
            }
            Kind::Substitute { target, old, new } => self.substitute(target, old, new)?,
            Kind::Restrict(centre, contexts) => self.restrict(centre, contexts)?,
            Kind::Replace(rules) => self.replace(rules)?,
        })
    }

    fn name(&mut self, name: &str, written: &str) -> Result<Relation> {
        let is_quoted = written.contains(['"', '%']);
        if let Some((_, argument)) =
            self.arguments.iter().find(|(own, _)| *own == name && !is_quoted)
        {
            return Ok(argument.clone());
        }
        match self.scope.definitions.get(name) {
            Some(Some(defined)) => Ok(defined.clone()),
            Some(None) => {
                Err(Diagnostic::error(format!("the definition of `{name}` has an error")))
            }
            None => Ok(self.scope.calculus.symbol(name)),
        }
    }

    fn call(&mut self, name: &str, arguments: &[Expression]) -> Result<Relation> {
        let (count, limits) = (arguments.len(), self.compiler.limits());
        let arguments = self.operands(None, arguments)?;
        let built_in = BUILT_INS.iter().find(|(own, _)| *own == name).map(|&(_, count)| count);
        if built_in == Some(count) {
            return self.scope.calculus.built_in(name, arguments);
        }
        let Some(function) = self.scope.functions.get(&(name.to_owned(), count)).cloned() else {
            let known = self.scope.functions.keys();
            let other = known.clone().filter(|it| it.0 == name).map(|it| it.1).min().or(built_in);
            return Err(match (other, nearest(name, known.map(|it| &*it.0))) {
                (Some(0), _) => Diagnostic::error(format!("Oblik lacks foma's function `{name}`")),
                (Some(other), _) => {
                    Diagnostic::error(format!("`{name}` takes {other} arguments, and not {count}"))
                }
                (None, similar) => Diagnostic::error(format!("there is no function `{name}`"))
                    .with_help(similar.map_or(
                        "for an optional part, put a space before the `(`".to_owned(),
                        |it| format!("did you mean `{it}`?"),
                    )),
            });
        };
        *self.call_count += usize::from(self.depth > 0);
        limits.check_nesting(self.depth)?;
        if *self.call_count > limits.max_repeat {
            return Err(Diagnostic::error("these functions call others too many times")
                .with_help("define what they compute again and again, or raise `--max-repeat`"));
        }
        let arguments =
            function.parameters.iter().zip(arguments.into_iter().map(Relation::optimize));
        Lowering {
            compiler: self.compiler,
            scope: self.scope,
            source: &function.source,
            arguments: &Vec::from_iter(arguments),
            depth: self.depth + 1,
            call_count: self.call_count,
        }
        .lower(&function.body)
    }

    fn chain(&mut self, first: &Expression, rest: &[(Binary, Expression)]) -> Result<Relation> {
        let mut result = self.lower(first)?;
        // A long union is joined at once, or it would be copied for each operand.
        for run in rest.chunk_by(|a, b| (a.0, b.0) == (Binary::Union, Binary::Union)) {
            result = match &run[0] {
                (Binary::Union, _) => {
                    let choices = self.operands(Some(result), run.iter().map(|(_, it)| it))?;
                    self.scope.calculus.union_all(choices)?
                }
                (operator, operand) => {
                    let right = self.lower(operand)?;
                    self.scope.calculus.binary(*operator, result, right)?
                }
            };
        }
        Ok(result)
    }

    /// Relations that are held at once, and so share the room that is left.
    fn operands<'e>(
        &mut self,
        first: Option<Relation>,
        rest: impl IntoIterator<Item = &'e Expression>,
    ) -> Result<Vec<Relation>> {
        let mut operands = Vec::from_iter(first);
        let mut room = self.scope.room;
        room.take(operands.first().map_or(0, |first| first.fst.size()))?;
        for expression in rest {
            let operand = self.lower(expression)?;
            room.take(operand.fst.size())?;
            operands.push(operand);
        }
        Ok(operands)
    }

    fn substitute(&mut self, target: &Expression, old: &Label, new: &[Label]) -> Result<Relation> {
        let target = self.lower(target)?.optimize();
        let calculus = &mut self.scope.calculus;
        let has_pairs = new.iter().chain([old]).any(|(_, lower)| lower.is_some());
        let mut pair = |(upper, lower): &Label| {
            Pair::new(calculus.intern(upper), calculus.intern(lower.as_ref().unwrap_or(upper)))
        };
        let old = pair(old);
        let new = Vec::from_iter(new.iter().map(pair));
        Ok(if has_pairs {
            calculus.substitute_label(target, old, &new)?
        } else {
            let new = Vec::from_iter(new.iter().map(|pair| pair.upper));
            calculus.substitute_symbol(target, old.upper, &new)?
        })
    }
}
