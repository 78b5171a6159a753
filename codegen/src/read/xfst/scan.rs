//! A position in a script, and the pieces that commands take from there.

use std::rc::Rc;

use super::commands::{self, COMMANDS, Command};
use crate::read::xre::Dialect;
use crate::session::{Diagnostic, Result, Source, Span, nearest};

pub(super) struct Scanner<'a> {
    pub source: &'a Rc<Source>,
    pub position: usize,
    pub dialect: Dialect,
}

impl<'a> Scanner<'a> {
    pub fn rest(&self) -> &'a str {
        &self.source.text[self.position..]
    }

    /// What is left of the line.
    pub fn line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    pub fn take(&mut self, part: &'a str) -> &'a str {
        self.position = self.source.span_of(part).end;
        part
    }

    /// Takes `prefix` if it comes next on this line.
    pub fn eat(&mut self, prefix: &str) -> bool {
        let ahead = self.rest().trim_start_matches([' ', '\t']);
        ahead.starts_with(prefix) && !self.take(&ahead[..prefix.len()]).is_empty()
    }

    /// The next command, and where its name stands.
    pub fn command(&mut self) -> Result<Option<(Command, Span)>> {
        loop {
            let ahead = self.rest().trim_start_matches(|it: char| it.is_whitespace() || it == ';');
            self.take(&ahead[..0]);
            match ahead.chars().next() {
                None => return Ok(None),
                Some('#' | '!') => self.take(self.line()),
                Some(_) => break,
            };
        }
        let start = self.position;
        let Some((command, length)) = commands::find(self.rest(), self.dialect.is_foma()) else {
            return Err(self.unknown_command());
        };
        self.position += length;
        Ok(Some((command, start..self.position)))
    }

    fn unknown_command(&self) -> Diagnostic {
        let names = || COMMANDS.iter().flat_map(|(names, _)| names.split('|'));
        let mut words = self.line().split_whitespace();
        let first = words.next().unwrap_or_default();
        let mut span = self.source.span_of(first);
        if let Some(second) = words.next()
            && names().any(|name| name.split(' ').next() == Some(first))
        {
            span.end = self.source.span_of(second).end;
        }
        let written = &self.source.text[span.clone()];
        let fix = match nearest(written, names()) {
            Some(name) => format!("did you mean `{}`?", name.replace('?', "")),
            None => {
                "an expression stands after `regex` or `define NAME`, and ends in `;`".to_owned()
            }
        };
        self.source.error(span, format!("there is no command `{written:.60}`")).with_help(fix)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let ahead = self.rest().trim_start_matches([' ', '\t']);
        self.source.error(self.source.span_of(&ahead[..0]), format!("expected {what}"))
    }

    /// The next run of characters on this line, up to a space or one of `ends`.
    pub fn name(&mut self, ends: &str, what: &str) -> Result<&'a str> {
        let ahead = self.rest().trim_start_matches([' ', '\t']);
        match ahead.split(|next: char| next.is_ascii_whitespace() || ends.contains(next)).next() {
            None | Some("") => Err(self.expected(what)),
            Some(name) => Ok(self.take(name)),
        }
    }

    /// The next word on this line. Quotes around it let it hold spaces, and are not part of it.
    pub fn word(&mut self, what: &str) -> Result<&'a str> {
        let ahead = self.line().trim_start();
        if let Some((quoted, after)) = ahead.strip_prefix('"').and_then(|it| it.split_once('"'))
            && !after.starts_with(':')
        {
            self.take(&after[..0]);
            return Ok(quoted);
        }
        let word = self.name("", what)?;
        Ok(word.strip_suffix(';').filter(|bare| !bare.is_empty()).unwrap_or(word))
    }

    /// Whether this line holds no more of the command.
    pub fn is_at_end(&self) -> bool {
        let ahead = self.line().trim_start();
        ahead.is_empty() || ahead.starts_with([';', '#', '!'])
    }

    /// A file's name, with or without a redirection. In foma it may hold spaces.
    pub fn file_name(&mut self) -> Result<&'a str> {
        let _ = self.eat("<") || self.eat(">>") || self.eat(">");
        let mut span = self.source.span_of(self.word("a file's name")?);
        while self.dialect.is_foma() && span.end == self.position && !self.is_at_end() {
            span.end = self.source.span_of(self.word("a file's name")?).end;
        }
        Ok(&self.source.text[span])
    }

    /// Skips the lines of words that `apply` reads.
    pub fn skip_words(&mut self) {
        let is_end = |line: &&str| matches!(line.trim(), "<ctrl-d>" | "END;");
        self.take(self.rest().lines().find(is_end).unwrap_or(self.rest()));
    }
}
