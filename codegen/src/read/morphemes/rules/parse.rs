//! The parser. From loosest to tightest, as in Ragel: `| & - --`, concatenation, repetition,
//! `! ^`. The pair `a:b` binds tighter than all of them.

use regex_syntax::hir::ClassUnicode;

use super::characters::range;
use super::scan::{Scanner, is_name_character};
use super::{Definition, Expression, Kind, Operator, Pattern};
use crate::fst::Weight;
use crate::session::{Diagnostic, Limits, Result, Source, Span};

const OPERATORS: [(&str, Operator); 4] = [
    ("|", Operator::Union),
    ("&", Operator::Intersection),
    ("--", Operator::StrongDifference),
    ("-", Operator::Difference),
];

/// The definitions of a file, its warnings, and at most one syntax error for each definition.
pub(super) fn parse(
    source: &Source,
    number: usize,
    limits: Limits,
) -> (Vec<Definition>, Vec<Diagnostic>) {
    let mut parser =
        Parser { scanner: Scanner::new(source), limits, depth: 0, height: 0, reports: Vec::new() };
    let mut definitions = Vec::new();
    while parser.scanner.peek().is_some() {
        let start = parser.scanner.at;
        parser.depth = 0;
        if let Err(error) = parser.statement(number, &mut definitions) {
            parser.reports.push(error);
            parser.recover(start);
        }
    }
    (definitions, parser.reports)
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    limits: Limits,
    /// How many brackets and negations are open.
    depth: usize,
    /// The deepest nesting in the operand that is being read, its repetitions included.
    height: usize,
    reports: Vec<Diagnostic>,
}

impl Parser<'_> {
    /// Goes on to the next line that starts a definition.
    fn recover(&mut self, failed: usize) {
        while self.scanner.peek().is_some()
            && (self.scanner.at == failed || !self.is_at_definition())
        {
            let rest = self.scanner.rest();
            self.scanner.advance(rest.find('\n').unwrap_or(rest.len()));
        }
    }

    /// Whether `name =`, `name :=` or `guess name [` starts here.
    fn is_at_definition(&self) -> bool {
        let mut ahead = self.scanner;
        match ahead.word() {
            Some(("guess" | "morpheme", _)) if ahead.word().is_some() => {
                (ahead.peek() != Some('[') || ahead.class().is_ok()) && ahead.eat("=")
            }
            Some(_) => ahead.eat("=") || ahead.eat(":="),
            None => false,
        }
    }

    fn statement(&mut self, source: usize, definitions: &mut Vec<Definition>) -> Result<()> {
        if self.scanner.eat("%%{") || self.scanner.eat("}%%") || self.scanner.eat(";") {
            return Ok(());
        }
        let wanted = "a definition such as `noun = roots . endings;`";
        let (mut name, mut span) =
            self.scanner.word().ok_or_else(|| self.scanner.unexpected(wanted))?;
        let keyword = name;
        let named =
            matches!(keyword, "guess" | "morpheme" | "machine").then(|| self.scanner.word());
        let is_pattern = match named.flatten() {
            Some(_) if keyword == "machine" => return self.scanner.expect(";"),
            Some(word) => {
                (name, span) = word;
                true
            }
            None => false,
        };
        let mut definition =
            Definition { name: name.to_owned(), source, span, pattern: None, body: None };
        let outcome = self.definition(&mut definition, is_pattern.then_some(keyword == "guess"));
        definitions.push(definition);
        outcome
    }

    fn definition(&mut self, definition: &mut Definition, is_guess: Option<bool>) -> Result<()> {
        definition.pattern = is_guess.map(|is_guess| self.pattern(is_guess)).transpose()?;
        if !self.scanner.eat(":=") {
            self.scanner.expect("=")?;
        }
        let body = self.chain()?;
        if self.is_at_definition() {
            let end = self.scanner.end;
            definition.body = Some(body);
            return Err(self.scanner.source.error(end..end, "expected `;` to end this definition"));
        }
        self.scanner.expect(";")?;
        definition.body = Some(body);
        Ok(())
    }

    fn pattern(&mut self, is_guess: bool) -> Result<Pattern> {
        let mut pattern = Pattern { is_guess, features: Vec::new(), weight: Weight::ZERO };
        if !self.scanner.eat("[") {
            return Ok(pattern);
        }
        while !self.scanner.eat("]") {
            if self.scanner.eat(",") {
                continue;
            }
            let (name, span) = self.feature("a feature or `]`")?;
            if name != "weight" || !self.scanner.eat("=") {
                pattern.features.push((name, span));
                continue;
            }
            let (text, span) = self.feature("a weight")?;
            pattern.weight = Weight::parse(&text).map_err(self.scanner.source.blame(span))?;
        }
        Ok(pattern)
    }

    fn feature(&mut self, wanted: &str) -> Result<(String, Span)> {
        let (rest, start) = (self.scanner.rest(), self.scanner.at);
        let length = rest.find(|it: char| it.is_whitespace() || "[],;=".contains(it));
        let length = length.unwrap_or(rest.len());
        if length == 0 {
            return Err(self.scanner.unexpected(wanted));
        }
        self.scanner.advance(length);
        Ok((rest[..length].to_owned(), start..start + length))
    }

    fn since(&self, start: usize, kind: Kind) -> Expression {
        Expression { kind, span: start..self.scanner.end }
    }

    fn chain(&mut self) -> Result<Expression> {
        let (start, first, mut rest) = (self.scanner.at, self.sequence()?, Vec::new());
        while let Some((_, operator)) = OPERATORS.iter().find(|(word, _)| self.scanner.eat(word)) {
            rest.push((*operator, self.sequence()?));
        }
        Ok(if rest.is_empty() { first } else { self.since(start, Kind::Chain(first.into(), rest)) })
    }

    fn sequence(&mut self) -> Result<Expression> {
        let (start, mut parts) = (self.scanner.at, vec![self.repetition()?]);
        let starts_operand = |next: char| is_name_character(next) || "'\"[(!^".contains(next);
        loop {
            if !self.scanner.eat(".") {
                if !self.scanner.peek().is_some_and(starts_operand) || self.is_at_definition() {
                    break;
                }
                self.reports.extend(self.scanner.joining_plus());
            }
            parts.push(self.repetition()?);
        }
        Ok(if parts.len() == 1 {
            parts.remove(0)
        } else {
            self.since(start, Kind::Sequence(parts))
        })
    }

    fn repetition(&mut self) -> Result<Expression> {
        let outer_height = std::mem::replace(&mut self.height, self.depth);
        let (start, mut expression) = (self.scanner.at, self.negation()?);
        while let Some((least, most)) = self.bounds()? {
            self.height += 1;
            self.check_nesting(self.height)?;
            expression = self.since(start, Kind::Repeat { body: expression.into(), least, most });
        }
        self.height = self.height.max(outer_height);
        Ok(expression)
    }

    fn bounds(&mut self) -> Result<Option<(usize, Option<usize>)>> {
        for (word, bounds) in [("*", (0, None)), ("+", (1, None)), ("?", (0, Some(1)))] {
            if self.scanner.eat(word) {
                return Ok(Some(bounds));
            }
        }
        let start = self.scanner.at;
        if !self.scanner.eat("{") {
            return Ok(None);
        }
        let least = self.count()?;
        let most = if self.scanner.eat(",") { self.count()? } else { least };
        if least.is_none() && most.is_none() {
            return Err(self.scanner.unexpected("a count"));
        }
        self.scanner.expect("}")?;
        if most.is_some() && most < least {
            let message = "the least count is above the greatest";
            return Err(self.scanner.source.error(start..self.scanner.end, message));
        }
        Ok(Some((least.unwrap_or(0), most)))
    }

    fn count(&mut self) -> Result<Option<usize>> {
        let Some((word, span)) = self.scanner.word() else { return Ok(None) };
        if !word.bytes().all(|byte| byte.is_ascii_digit()) {
            let message = format!("expected a count, found `{word}`");
            return Err(self.scanner.source.error(span, message));
        }
        let count = word.parse().unwrap_or(usize::MAX);
        self.limits.check_repeat(count).map_err(self.scanner.source.blame(span))?;
        Ok(Some(count))
    }

    fn check_nesting(&self, depth: usize) -> Result<()> {
        let Scanner { source, end, .. } = self.scanner;
        self.limits.check_nesting(depth).map_err(source.blame(end - 1..end))
    }

    fn nested(&mut self, inner: fn(&mut Self) -> Result<Expression>) -> Result<Expression> {
        self.depth += 1;
        self.height = self.height.max(self.depth);
        self.check_nesting(self.depth)?;
        let expression = inner(self)?;
        self.depth -= 1;
        Ok(expression)
    }

    fn negation(&mut self) -> Result<Expression> {
        let start = self.scanner.at;
        let kind = if self.scanner.eat("!") {
            Kind::OtherStrings(self.nested(Self::negation)?.into())
        } else if self.scanner.eat("^") {
            Kind::OtherCharacter(self.nested(Self::negation)?.into())
        } else {
            let surface = self.operand()?;
            let rest = self.scanner.rest();
            if rest.starts_with(":=") || rest.starts_with(":>") || !self.scanner.eat(":") {
                return Ok(surface);
            }
            Kind::Pair(Box::new([surface, self.operand()?]))
        };
        Ok(self.since(start, kind))
    }

    fn operand(&mut self) -> Result<Expression> {
        let start = self.scanner.at;
        if self.scanner.eat("(") {
            let inner = self.nested(Self::chain)?;
            let open = || self.scanner.source.place(start..start + 1);
            if self.scanner.peek() != Some(')') {
                return Err(self.scanner.unexpected("`)`").with_note("to close this", open()));
            }
            self.scanner.advance(1);
            return Ok(self.since(start, inner.kind));
        }
        let kind = if self.scanner.peek() == Some('[') {
            Kind::Characters(vec![self.scanner.class()?])
        } else if let Some(first) = self.literal()? {
            Kind::Characters(if self.scanner.eat("..") {
                self.range(start, &first)?
            } else {
                first
            })
        } else {
            let wanted = "a name, a literal, a class or `(`";
            let (name, _) = self.scanner.word().ok_or_else(|| self.scanner.unexpected(wanted))?;
            Kind::Name(name.to_owned())
        };
        Ok(self.since(start, kind))
    }

    /// Text in quotes, or a character by its code: `97`, `0x61`.
    fn literal(&mut self) -> Result<Option<Vec<ClassUnicode>>> {
        if let Some(quote @ ('\'' | '"')) = self.scanner.peek() {
            return self.scanner.literal(quote).map(Some);
        }
        let mut ahead = self.scanner;
        let Some((word, span)) = ahead.word() else { return Ok(None) };
        let hexadecimal = word.strip_prefix("0x").map(|digits| u32::from_str_radix(digits, 16));
        let Ok(code) = hexadecimal.unwrap_or_else(|| word.parse()) else { return Ok(None) };
        self.scanner = ahead;
        let character = char::from_u32(code)
            .ok_or_else(|| self.scanner.source.error(span, "no character has this code"))?;
        Ok(Some(vec![range(character, character)]))
    }

    fn range(&mut self, start: usize, first: &[ClassUnicode]) -> Result<Vec<ClassUnicode>> {
        let last =
            self.literal()?.ok_or_else(|| self.scanner.unexpected("a character in quotes"))?;
        let single = |sets: &[ClassUnicode]| match sets {
            [set] if set.literal().is_some() => Some(set.ranges()[0].start()),
            _ => None,
        };
        let span = start..self.scanner.end;
        let Some((first, last)) = single(first).zip(single(&last)) else {
            return Err(self.scanner.source.error(span, "each end of a range is one character"));
        };
        Ok(vec![ClassUnicode::new([self.scanner.checked_range(first, last, span)?])])
    }
}
