//! Turns a program's files into one stream of tokens, following `#include`.

use std::path::{Path, PathBuf};

use encoding_rs::UTF_8;
use foldhash::HashMap;

use super::codes::Codes;
use super::syntax::{Location, Sources};
use super::token::{self, Lexeme, Token};
use crate::fst::{Symbol, Symbols};
use crate::read::files::{self, Folders};
use crate::session::{Compiler, Diagnostic, Place, Result, Source};

/// Finding a file takes about as long as reading this many of its bytes.
const COST_OF_OPENING: usize = 500;

pub(super) struct Lexer<'a> {
    pub compiler: &'a mut Compiler,
    pub sources: Sources,
    pub codes: &'a Codes,
    symbols: &'a mut Symbols,
    folders: &'a Folders,
    /// The last lexeme of each open file, the innermost last.
    open: Vec<Location>,
    file_numbers: HashMap<PathBuf, u32>,
    /// The files that did not decode in full, each with its first error.
    damaged_files: HashMap<u32, Diagnostic>,
    /// Bytes that were included for a second or later time.
    repeated_bytes: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(
        compiler: &'a mut Compiler,
        symbols: &'a mut Symbols,
        codes: &'a Codes,
        folders: &'a Folders,
        path: &Path,
    ) -> Result<Self> {
        let mut lexer = Self {
            compiler,
            sources: Sources::default(),
            codes,
            symbols,
            folders,
            open: Vec::new(),
            file_numbers: HashMap::default(),
            damaged_files: HashMap::default(),
            repeated_bytes: 0,
        };
        lexer.enter(path)?;
        Ok(lexer)
    }

    pub fn next(&mut self) -> Result<(Token, Location)> {
        loop {
            let depth = self.open.len();
            let at = &mut self.open[depth - 1];
            let (before, rest) = self.sources.file(*at).text.split_at(at.end as usize);
            let starts_line = before.is_empty() || before.ends_with('\n');
            let Some((lexeme, length)) = token::scan(rest, starts_line) else {
                if depth == 1 {
                    return Ok((Token::End, Location { start: at.end, ..*at }));
                }
                self.open.pop();
                continue;
            };
            (at.start, at.end) = (at.end, at.end + length as u32);
            let at = *at;
            let token = match lexeme {
                Lexeme::Nothing => continue,
                Lexeme::Include => {
                    self.include(at)?;
                    continue;
                }
                Lexeme::Code => Token::Character(self.code(at)?),
                Lexeme::Tag => Token::Tag(self.tag(at)),
                Lexeme::Token(token) => token,
            };
            self.check_is_decoded(at)?;
            if self.sources.text(at) == "<" {
                self.warn_of_broken_tag(at);
            }
            return Ok((token, at));
        }
    }

    fn code(&self, at: Location) -> Result<Symbol> {
        let text = self.sources.text(at);
        text[1..].parse().ok().and_then(|code| self.codes.symbol(code)).ok_or_else(|| {
            self.sources
                .error(at, "no character has this code")
                .with_help("the code is decimal; put a blank before a digit that is no part of it")
        })
    }

    fn tag(&mut self, at: Location) -> Symbol {
        match self.sources.text(at) {
            "<>" => Symbol::EPSILON,
            name if name.contains('\\') => self.symbols.intern(&token::unquote(name)),
            name => self.symbols.intern(name),
        }
    }

    fn warn_of_broken_tag(&mut self, at: Location) {
        let rest = &self.sources.file(at).text[at.end as usize..];
        let name = &rest[..rest.find(['<', '>', ' ', '\t', '\n']).unwrap_or(0)];
        if !name.is_ascii() && rest[name.len()..].starts_with('>') {
            let message = format!("`<{name}>` is read as separate characters, not as one symbol");
            let help = "quote each character outside ASCII with a backslash";
            self.compiler.report(self.sources.warning(at, message).with_help(help));
        }
    }

    fn include(&mut self, keyword: Location) -> Result<()> {
        let source = self.sources.file(keyword);
        let rest = &source.text[keyword.end as usize..];
        let quoted = rest.trim_start_matches([' ', '\t']).strip_prefix('"');
        let Some((name, after)) =
            quoted.and_then(|text| text.split_once('"')).filter(|(name, _)| !name.contains('\n'))
        else {
            let error = self.sources.error(keyword, "`#include` needs a file name in quotes");
            return Err(error.with_help("write `#include \"file.fst\"`"));
        };
        let at = Location { end: (source.text.len() - after.len()) as u32, ..keyword };
        let path = self.folders.find(name, &source.path);
        *self.open.last_mut().expect("the entry file stays open") = at;
        self.enter(&path).map_err(|error| error.at(self.sources.place(at)))
    }

    /// SFST never decodes comments, so bytes that are no UTF-8 may stand in them.
    fn decode(&mut self, path: &Path) -> Result<Source> {
        files::check_is_file(path)?;
        let (bytes, declared) =
            (self.compiler.read_bytes(path)?, self.compiler.grammar_encoding()?);
        Source::decode(path, &bytes, declared).or_else(|error| {
            if declared.is_some_and(|encoding| encoding != UTF_8) || bytes.contains(&0) {
                return Err(error);
            }
            self.damaged_files.insert(self.sources.0.len() as u32, error);
            Ok(Source::new(path, UTF_8.decode_with_bom_removal(&bytes).0))
        })
    }

    fn check_is_decoded(&self, at: Location) -> Result<()> {
        match self.damaged_files.get(&at.file) {
            Some(error) if self.sources.text(at).contains(char::REPLACEMENT_CHARACTER) => {
                Err(self.sources.error(at, error.message()).with_help(error.help().unwrap_or("")))
            }
            _ => Ok(()),
        }
    }

    fn enter(&mut self, path: &Path) -> Result<()> {
        let limits = self.compiler.limits();
        let identity = files::identity(path);
        let known = self.file_numbers.get(&identity).copied();
        if self.open.iter().any(|open| Some(open.file) == known) {
            return Err(Diagnostic::error(format!("{} includes itself", path.display()))
                .with_help("remove this `#include`, or one of those that lead to it"));
        }
        limits.check_include_depth(self.open.len())?;
        let file = match known {
            Some(file) => {
                // Files that each include the next one twice would never end.
                self.repeated_bytes += self.sources.0[file as usize].text.len() + COST_OF_OPENING;
                if self.repeated_bytes > limits.max_automaton_size {
                    return Err(Diagnostic::error(format!(
                        "repeated includes add up to more than {} bytes",
                        limits.max_automaton_size
                    ))
                    .with_help("include each file once, or raise `--max-automaton-size`"));
                }
                file
            }
            None => {
                let source = self.decode(path)?;
                if u32::try_from(source.text.len()).is_err() {
                    return Err(Diagnostic::error("this file is over 4 GB").at(Place::file(path)));
                }
                let file = self.sources.0.len() as u32;
                self.sources.0.push(source);
                self.file_numbers.insert(identity, file);
                file
            }
        };
        self.open.push(Location { file, start: 0, end: 0 });
        Ok(())
    }
}
