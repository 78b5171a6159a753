//! Finds the symbols that entries use and `Multichar_Symbols` lacks.

use foldhash::{HashMap, HashSet};

use super::Seen;
use super::shapes::{Shapes, is_word_character, resembles_flag};
use crate::fst::{Flag, Side, Spellings, SymbolKind};
use crate::read::lexc::lexicon::Lexicon;
use crate::read::lexc::parse::Form;
use crate::read::lexc::strings::unescape;
use crate::session::{Compiler, Diagnostic, Source, Span, list};

/// How many symbols get a warning each. One more names the rest.
const MOST_WARNINGS: usize = 8;

/// The gravest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fault {
    BadFlag,
    SplitFlag,
    /// It is one symbol elsewhere in the lexicon.
    SplitHere,
    Split,
    OnlyInExpression,
}

struct Finding<'a> {
    fault: Fault,
    name: String,
    source: &'a Source,
    span: Span,
    count: usize,
}

#[derive(Default)]
struct Search<'a> {
    /// The symbols that are declared before the entry at hand.
    declared: Spellings,
    /// Those that are declared anywhere, or that stand in an expression.
    known: Spellings,
    shapes: Shapes,
    findings: Vec<Finding<'a>>,
    by_name: HashMap<String, usize>,
}

pub(super) fn report(
    compiler: &mut Compiler,
    items: &[(usize, Seen)],
    sources: &[Source],
    lexicon: &Lexicon,
) {
    let (symbols, mut search) = (&lexicon.scope.calculus.symbols, Search::default());
    symbols.interned().for_each(|symbol| search.known.insert_named(symbol, symbols));
    let mut declared = HashSet::default();
    for (source, seen) in items {
        if let Seen::Declaration(span) = seen {
            let name = unescape(&sources[*source].text[span.clone()]);
            search.shapes.learn(&name);
            declared.insert(name);
        }
    }
    for (source, seen) in items {
        let source = &sources[*source];
        match seen {
            Seen::Declaration(span) => {
                let name = unescape(&source.text[span.clone()]);
                symbols
                    .find(&name)
                    .into_iter()
                    .for_each(|it| search.declared.insert_named(it, symbols));
                if resembles_flag(&name) && Flag::parse(&name).is_none() {
                    search.add(Fault::BadFlag, &name, source, span);
                }
            }
            Seen::Entry(Form::Strings { upper, lower }, ..) => {
                search.form(source, upper, Side::Upper);
                if lower != upper {
                    search.form(source, lower, Side::Lower);
                }
            }
            Seen::Entry(Form::Expression(span), _, id, index) => {
                for &symbol in &lexicon.sublexicons[*id as usize].expressions[*index].0.alphabet {
                    if let SymbolKind::Text(name) = symbols.kind(symbol)
                        && !declared.contains(name)
                    {
                        search.add(Fault::OnlyInExpression, name, source, span);
                    }
                }
            }
        }
    }
    let mut findings = search.findings;
    findings.sort_by_key(|finding| finding.fault);
    let rest = findings.split_off(findings.len().min(MOST_WARNINGS));
    findings.iter().for_each(|finding| compiler.report(finding.warning(&declared)));
    if let Some(first) = rest.first() {
        let names = list(rest.iter().map(|finding| &finding.name));
        let message = format!("more symbols are used but not declared: {names}");
        compiler.report(first.source.warning(first.span.clone(), message));
    }
}

impl<'a> Search<'a> {
    fn form(&mut self, source: &'a Source, span: &Span, side: Side) {
        let text = unescape(&source.text[span.clone()]);
        let mut rest = &*text;
        while let Some(first) = rest.chars().next() {
            let read = self.declared.longest(rest).map_or(first.len_utf8(), |(_, length)| length);
            let known = self.known.longest(rest).map(|(_, length)| length).filter(|&it| it > read);
            // A declared `+N` hides the start of `+Nom`, but `^X` may well stand before letters.
            let may_go_on = read == 1
                || first == '+'
                    && rest[read..].starts_with(|it: char| it.is_ascii() && is_word_character(it));
            let likely = self.shapes.length(rest, side).filter(|&it| it > read && may_go_on);
            let length = known.or(likely).unwrap_or(read);
            let name = &rest[..length];
            if length > read {
                let fault = match (Flag::parse(name), known) {
                    (Some(_), _) => Fault::SplitFlag,
                    (None, _) if resembles_flag(name) => Fault::BadFlag,
                    (None, Some(_)) => Fault::SplitHere,
                    (None, None) => Fault::Split,
                };
                self.add(fault, name, source, span);
            }
            rest = &rest[length..];
        }
    }

    fn add(&mut self, fault: Fault, name: &str, source: &'a Source, span: &Span) {
        let new = Finding { fault, name: name.to_owned(), source, span: span.clone(), count: 1 };
        match self.by_name.get(name).map(|&index| &mut self.findings[index]) {
            Some(old) if old.fault <= fault => old.count += usize::from(old.fault == fault),
            Some(old) => *old = new,
            None => {
                self.by_name.insert(name.to_owned(), self.findings.len());
                self.findings.push(new);
            }
        }
    }
}

impl Finding<'_> {
    fn warning(&self, declared: &HashSet<std::borrow::Cow<'_, str>>) -> Diagnostic {
        let Self { name, count, .. } = self;
        let is_late = declared.contains(name.as_str());
        let state = if is_late { "is declared only later" } else { "is not declared" };
        let mut message = match self.fault {
            Fault::BadFlag => format!("`{name}` is no flag diacritic, so it is read as text"),
            Fault::SplitFlag => {
                format!("the flag diacritic `{name}` {state}, so it is read as text")
            }
            Fault::SplitHere if !is_late => {
                format!("`{name}` {state}, so it is several symbols here and one in an expression")
            }
            Fault::SplitHere | Fault::Split => {
                format!("`{name}` {state}, so it is several symbols")
            }
            Fault::OnlyInExpression => format!("`{name}` {state}, but is one symbol here"),
        };
        if *count > 1 {
            message += &format!(" ({count} places)");
        }
        let help = match self.fault {
            Fault::BadFlag => {
                "`P`, `N` and `U` take a feature and a value, as in `@P.Case.Gen@`; \
                               `R`, `D` and `C` may leave the value out"
            }
            _ if is_late => "declare it before its first use",
            Fault::OnlyInExpression => {
                "add it to `Multichar_Symbols`, or write characters as `{abc}`"
            }
            _ => "add it to `Multichar_Symbols`, or correct its spelling",
        };
        self.source.warning(self.span.clone(), message).with_help(help)
    }
}
