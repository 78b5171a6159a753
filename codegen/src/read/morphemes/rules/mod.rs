//! Rule files, parsed to trees with spans.

mod characters;
mod parse;
mod scan;

use foldhash::{HashMap, HashSet};
use regex_syntax::hir::ClassUnicode;
use unicode_normalization::{UnicodeNormalization, is_nfc};

pub(super) use characters::{BUILT_INS, built_in};
pub(super) use scan::is_name_character;

use crate::fst::Weight;
use crate::session::{Compiler, Severity, Source, Span};

#[derive(Debug)]
pub(super) struct Expression {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub(super) enum Kind {
    Name(String),
    /// One character of each set in turn: a literal, a range or a class.
    Characters(Vec<ClassUnicode>),
    /// `surface:lemma`.
    Pair(Box<[Expression; 2]>),
    Sequence(Vec<Expression>),
    /// Operators of the lowest precedence, which apply from the left.
    Chain(Box<Expression>, Vec<(Operator, Expression)>),
    Repeat {
        body: Box<Expression>,
        least: usize,
        most: Option<usize>,
    },
    /// `!A`: any characters that are no surface string of A.
    OtherStrings(Box<Expression>),
    /// `^A`: any one character that is no surface string of A.
    OtherCharacter(Box<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Union,
    Intersection,
    Difference,
    /// `--`: without the strings that contain one of the right side's.
    StrongDifference,
}

impl Expression {
    /// Calls `visit` on this expression and on all inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            Kind::Name(_) | Kind::Characters(_) => {}
            Kind::Pair(sides) => sides.iter().for_each(|side| side.walk(visit)),
            Kind::Sequence(parts) => parts.iter().for_each(|part| part.walk(visit)),
            Kind::Chain(first, rest) => {
                first.walk(visit);
                rest.iter().for_each(|(_, operand)| operand.walk(visit));
            }
            Kind::Repeat { body, .. } | Kind::OtherStrings(body) | Kind::OtherCharacter(body) => {
                body.walk(visit);
            }
        }
    }
}

/// What makes a definition a morpheme: `guess name [features weight=8] = …`.
#[derive(Debug)]
pub(super) struct Pattern {
    pub is_guess: bool,
    pub features: Vec<(String, Span)>,
    pub weight: Weight,
}

#[derive(Debug)]
pub(super) struct Definition {
    pub name: String,
    /// An index into [`Rules::sources`].
    pub source: usize,
    /// Of the name.
    pub span: Span,
    pub pattern: Option<Pattern>,
    /// `None` after a syntax error.
    pub body: Option<Expression>,
}

impl Definition {
    /// The names in the body, in order.
    pub fn references(&self) -> Vec<(&str, Span)> {
        let mut references = Vec::new();
        if let Some(body) = &self.body {
            body.walk(&mut |expression| {
                if let Kind::Name(name) = &expression.kind {
                    references.push((name.as_str(), expression.span.clone()));
                }
            });
        }
        references
    }
}

/// The definitions of all rule files, which share one namespace.
#[derive(Debug, Default)]
pub(super) struct Rules {
    pub sources: Vec<Source>,
    pub definitions: Vec<Definition>,
    pub by_name: HashMap<String, usize>,
    pub has_syntax_errors: bool,
    mentioned: HashSet<String>,
}

impl Rules {
    /// Adds a file's definitions, and reports its faults.
    pub fn parse(&mut self, compiler: &mut Compiler, mut source: Source) {
        if !is_nfc(&source.text) {
            source = Source::new(&source.path, source.text.nfc().collect::<String>());
        }
        let (definitions, errors) = parse::parse(&source, self.sources.len(), compiler.limits());
        self.sources.push(source);
        self.has_syntax_errors |= errors.iter().any(|it| it.severity() == Severity::Error);
        errors.into_iter().for_each(|error| compiler.report(error));
        for definition in definitions {
            self.mentioned.extend(definition.references().into_iter().map(|it| it.0.to_owned()));
            if let Some(&earlier) = self.by_name.get(&definition.name) {
                let earlier = &self.definitions[earlier];
                let message = format!("`{}` is defined twice", definition.name);
                compiler.report(
                    self.sources[definition.source]
                        .error(definition.span, message)
                        .with_help("rename one, or join the two with `|`")
                        .with_note(
                            "first here",
                            self.sources[earlier.source].place(earlier.span.clone()),
                        ),
                );
            } else {
                self.by_name.insert(definition.name.clone(), self.definitions.len());
                self.definitions.push(definition);
            }
        }
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.mentioned.contains(name)
    }

    pub fn defines(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }
}
