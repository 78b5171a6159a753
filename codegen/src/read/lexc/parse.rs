//! The syntax of lexc. The parser yields one item at a time and goes on after an error.

use super::foma;
use super::scan::{Kind, Scanner, Token};
use crate::session::{Diagnostic, Result, Severity, Source, Span};

/// `upper : lower Continuation "info"`, and one more to show that there are too many.
const MOST_TOKENS: usize = 6;

#[derive(Clone, Debug)]
pub(crate) enum Item {
    MulticharSymbol(Span),
    Definition { name: Span, body: Span },
    Sublexicon { name: Span },
    Entry(Entry),
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub form: Form,
    pub continuation: Span,
    /// The info string, without its quotes.
    pub info: Option<Span>,
    /// In foma, the words before the form.
    pub dropped: Option<Span>,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    /// Either side may be empty. With no colon, both are the same span.
    Strings { upper: Span, lower: Span },
    /// A regular expression, without its angle brackets.
    Expression(Span),
}

/// The part of a lexicon that the parser is in. It carries over from one file to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Section {
    #[default]
    Start,
    MulticharSymbols,
    NoFlags,
    Definitions,
    Entries,
}

pub(crate) struct Parser<'a> {
    source: &'a Source,
    scanner: Scanner<'a>,
    pub section: Section,
    tokens: Vec<Token>,
    is_foma: bool,
    /// In foma, words with no `;` after them join the next entry.
    is_entry_open: bool,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source, section: Section, is_foma: bool) -> Self {
        Self {
            source,
            scanner: Scanner::new(&source.text),
            section,
            tokens: Vec::new(),
            is_foma,
            is_entry_open: false,
        }
    }

    fn text(&self, token: &Token) -> &'a str {
        &self.source.text[token.span.clone()]
    }

    fn starts_line(&self, token: &Token) -> bool {
        let before = self.source.text[..token.span.start].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    }

    /// Whether `token`, which was just read, opens a sublexicon.
    fn is_heading(&self, token: &Token) -> bool {
        matches!(self.text(token), "LEXICON" | "Lexicon")
            && self.source.text[token.span.end..].starts_with([' ', '\t'])
            && !self.scanner.ends_entry()
    }

    /// Whether `token`, which was just read, ends the file.
    fn is_end(&self, token: &Token) -> bool {
        self.text(token) == "END"
            && (!self.is_foma || self.scanner.peek().is_none())
            && self.starts_line(token)
            && !self.source.text[token.span.end..].starts_with(':')
            && !self.scanner.ends_entry()
    }

    fn section_opened_by(&self, token: &Token, is_first: bool) -> Option<Section> {
        let section = match self.text(token) {
            "Multichar_Symbols" | "MULTICHAR_SYMBOLS" | "Alphabets" => {
                Some(Section::MulticharSymbols)
            }
            "NOFLAGS" | "NoFlags" => Some(Section::NoFlags),
            "Definitions" | "DEFINITIONS" | "Declarations" | "DECLARATIONS" => {
                Some(Section::Definitions)
            }
            _ => None,
        }?;
        (self.section != Section::Entries || is_first || self.is_foma || self.opens_late(token))
            .then_some(section)
    }

    /// Whether a keyword among entries opens a section, as where files were joined end to end.
    fn opens_late(&self, keyword: &Token) -> bool {
        let is_alone = self.scanner.peek().is_none_or(|next| self.starts_line(&next));
        let tokens = std::iter::once(keyword.clone()).chain(self.scanner.clone());
        let entry = tokens.take_while(|token| token.kind != Kind::Semicolon).take(MOST_TOKENS);
        self.starts_line(keyword)
            && (is_alone || self.text(keyword).eq_ignore_ascii_case("Multichar_Symbols"))
            && (assemble(&Vec::from_iter(entry)).is_none()
                || !self.scanner.clone().any(|token| token.kind == Kind::Semicolon))
    }

    fn heading(&mut self, keyword: &Token) -> Result<Item> {
        self.section = Section::Entries;
        match self.scanner.next() {
            Some(Token { kind: Kind::Word, span }) => Ok(Item::Sublexicon { name: span }),
            _ => Err(self.source.error(keyword.span.clone(), "this sublexicon has no name")),
        }
    }

    fn definition(&mut self, first: &Token) -> Result<Item> {
        self.scanner.position = first.span.start;
        let name = self.scanner.definition_name();
        if name.is_empty() || self.scanner.skip_blanks() != Some(b'=') {
            self.scanner.position = first.span.end;
            self.skip_to_heading(true);
            return Err(self
                .source
                .error(first.span.clone(), "expected a definition")
                .with_help("a definition looks like `Vowel = a | e | i ;`"));
        }
        self.scanner.position += 1;
        let start = self.scanner.position;
        let body = self.scanner.definition_body();
        let text = &self.source.text[body.clone().unwrap_or(start..self.source.text.len())];
        // With its `;` missing, a body runs on into the next definition or sublexicon.
        let mut end = start;
        for (index, line) in text.split_inclusive('\n').enumerate() {
            let mut words = line.split_whitespace().take_while(|word| !word.starts_with('!'));
            if index > 0 && (words.next() == Some("LEXICON") || words.next() == Some("=")) {
                break;
            }
            end += line.len();
        }
        if let Some(body) = body.filter(|body| body.end == end) {
            return Ok(Item::Definition { name, body });
        }
        self.scanner.position = end;
        let last = Scanner::new(&self.source.text[start..end]).last();
        Err(self.missing_semicolon(start + last.map_or(0, |token| token.span.end), "definition"))
    }

    /// Skips up to the next sublexicon, or past the next `;` if `stop_at_semicolon`.
    fn skip_to_heading(&mut self, stop_at_semicolon: bool) {
        while let Some(token) = self.scanner.next() {
            if self.is_heading(&token) {
                self.scanner.position = token.span.start;
                return;
            }
            if stop_at_semicolon && token.kind == Kind::Semicolon {
                return;
            }
        }
    }

    fn missing_semicolon(&self, at: usize, what: &str) -> Diagnostic {
        self.source
            .error(at..at, format!("missing `;` after this {what}"))
            .with_help("add `;` here")
    }

    fn entry(&mut self, first: Token) -> Result<Item> {
        if !std::mem::take(&mut self.is_entry_open) {
            self.tokens.clear();
        }
        let mut next = Some(first);
        while let Some(token) = next.take_if(|token| token.kind != Kind::Semicolon) {
            let is_next_part = self.starts_line(&token)
                && (self.is_heading(&token)
                    || self.is_foma && self.section_opened_by(&token, false).is_some());
            let is_too_long = self.tokens.len() == MOST_TOKENS && !self.is_foma;
            if is_next_part || self.is_end(&token) || is_too_long {
                self.scanner.position = token.span.start;
                break;
            }
            self.tokens.push(token);
            next = self.scanner.next();
        }
        if let (Some(last), None, true) = (self.tokens.last(), &next, self.is_foma) {
            self.is_entry_open = true;
            return Err(self
                .missing_semicolon(last.span.end, "entry")
                .with_severity(Severity::Warning));
        }
        let dropped = self.is_foma.then(|| foma::keep_last_form(&mut self.tokens)).flatten();
        match (assemble(&self.tokens), next) {
            (Some(entry), Some(_)) => Ok(Item::Entry(Entry { dropped, ..entry })),
            (_, semicolon) => Err(self.explain_bad_entry(semicolon)),
        }
    }

    /// Says what is wrong with the tokens that were gathered, and moves on to the next entry.
    fn explain_bad_entry(&mut self, semicolon: Option<Token>) -> Diagnostic {
        let Some(first) = self.tokens.first() else {
            let span = semicolon.map_or(0..0, |token| token.span);
            return self
                .source
                .error(span, "this entry has no continuation")
                .with_help("name a sublexicon before the `;`, or `#` for the end of the word");
        };
        let on_first_line =
            1 + self.tokens[1..].iter().take_while(|token| !self.starts_line(token)).count();
        let line = &self.tokens[..on_first_line];
        let end = line[on_first_line - 1].span.end;
        let is_cut_short = semicolon.is_none() || on_first_line < self.tokens.len();
        if is_cut_short && assemble(line).is_some() {
            self.scanner.position = end;
            return self.missing_semicolon(end, "entry");
        }
        let error = match self.tokens.iter().find(|token| token.kind == Kind::Stray) {
            Some(stray) => self.unexpected(stray),
            None if self.text(first).eq_ignore_ascii_case("Multichar_Symbols") => self
                .source
                .error(first.span.clone(), "symbols are declared among entries")
                .with_help("write `Multichar_Symbols` just so, at the start of a line"),
            None => self.source.error(first.span.start..end, "cannot read this entry").with_help(
                "an entry is `upper:lower Continuation \"info\" ;`: check for a missing `;` or \
                 continuation, and put `%` before a space or a `:` that is part of a form",
            ),
        };
        if semicolon.is_none() {
            self.skip_to_heading(true);
        }
        error
    }

    fn unexpected(&self, token: &Token) -> Diagnostic {
        let character = &self.text(token)[..1];
        let cause = match (token.kind, character) {
            (Kind::Stray, "<" | "\"") => format!("this `{character}` is never closed"),
            _ => format!("unexpected `{character}`"),
        };
        self.source
            .error(token.span.start..token.span.start + 1, cause)
            .with_help(format!("for the character itself, write `%{character}`"))
    }
}

fn assemble(tokens: &[Token]) -> Option<Entry> {
    let inside = |token: &Token| token.span.start + 1..token.span.end - 1;
    let (tokens, info) = match tokens {
        [rest @ .., last] if last.kind == Kind::Info => (rest, Some(inside(last))),
        _ => (tokens, None),
    };
    let (continuation, form) = tokens.split_last().filter(|(last, _)| last.kind == Kind::Word)?;
    let side = |tokens: &[Token]| match tokens {
        [] => Some(continuation.span.start..continuation.span.start),
        [word] if word.kind == Kind::Word => Some(word.span.clone()),
        _ => None,
    };
    let form = match (form, form.iter().position(|token| token.kind == Kind::Colon)) {
        ([only], _) if only.kind == Kind::Expression => Form::Expression(inside(only)),
        (_, Some(colon)) => {
            Form::Strings { upper: side(&form[..colon])?, lower: side(&form[colon + 1..])? }
        }
        (_, None) => Form::Strings { upper: side(form)?, lower: side(form)? },
    };
    Some(Entry { form, continuation: continuation.span.clone(), info, dropped: None })
}

impl Iterator for Parser<'_> {
    /// An `Err` may also be a warning.
    type Item = Result<Item>;

    fn next(&mut self) -> Option<Result<Item>> {
        loop {
            let is_first = self.scanner.position == 0;
            let token = self.scanner.next()?;
            if self.is_heading(&token) {
                return Some(self.heading(&token));
            }
            if self.is_end(&token) {
                let has_more = self.scanner.peek().is_some_and(|next| !self.starts_line(&next));
                self.scanner.position = self.source.text.len();
                let warning = self.source.warning(token.span, "`END` ends the file here");
                return has_more.then(|| Err(warning.with_help("for the word, write `%END`")));
            }
            if let Some(section) = self.section_opened_by(&token, is_first) {
                self.section = section;
                continue;
            }
            return Some(match (self.section, token.kind) {
                (Section::Entries, _) => self.entry(token),
                (Section::Definitions, _) => self.definition(&token),
                (Section::MulticharSymbols, Kind::Word | Kind::Colon) if self.is_foma => {
                    Ok(Item::MulticharSymbol(foma::with_colons(token, &mut self.scanner)))
                }
                (Section::MulticharSymbols, Kind::Word) => Ok(Item::MulticharSymbol(token.span)),
                (Section::MulticharSymbols, _) => Err(self.unexpected(&token)),
                // These names only steer an optimisation that changes no result.
                (Section::NoFlags, _) => continue,
                (Section::Start, _) => {
                    self.skip_to_heading(false);
                    Err(self
                        .source
                        .error(token.span, "this is not how a lexicon begins")
                        .with_help(
                            "begin with `Multichar_Symbols`, `Definitions` or `LEXICON Root`",
                        ))
                }
            });
        }
    }
}
