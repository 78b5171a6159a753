//! A file's lines: headers, and under them the rows of lexicons or the lines of patterns.

use std::rc::Rc;

use super::line::{Scanner, is_space};
use super::segment::Reading;
use super::syntax::{File, Name};
use super::tags;
use crate::fst::{Room, Symbols};
use crate::read::entries::MOST_ERRORS;
use crate::session::{Compiler, Diagnostic, Place, Result, Source};

/// What the last header opened.
enum Block<'a> {
    None,
    /// Its header has an error, so its lines are passed over.
    Faulty,
    Pattern(Name),
    Lexicon {
        name: Name,
        width: usize,
        tags: Vec<Name>,
        header: Scanner<'a>,
        is_empty: bool,
    },
}

pub(super) fn parse<'a>(
    compiler: &mut Compiler,
    sources: &'a [Source],
) -> Result<(File<'a>, Symbols)> {
    let limits = compiler.limits();
    let room = Room::new(limits.max_automaton_size);
    let mut reading = Reading { file: File::new(), symbols: Symbols::default(), limits, room };
    let (mut block, mut error_count) = (Block::None, 0);
    for source in sources {
        for line in source.text.split('\n') {
            let mut scanner = Scanner::new(source, line);
            let outcome = if scanner.rest.is_empty() {
                continue;
            } else if let Some(keyword) = keyword(&mut scanner) {
                std::mem::replace(&mut block, Block::Faulty).close(compiler);
                reading.header(keyword, scanner).map(|opened| block = opened)
            } else {
                reading.line(&mut block, scanner)
            };
            let Err(error) = outcome else { continue };
            error_count += 1;
            if error.is_fatal() || error_count == MOST_ERRORS {
                return Err(error);
            }
            compiler.report(error);
        }
    }
    block.close(compiler);
    compiler.stop_on_errors()?;
    if !reading.file.patterns.contains_key(&Name::ROOT) {
        let warning = Diagnostic::warning("no line stands under PATTERNS, so there are no words");
        compiler.report(warning.at(Place::file(&sources[0].path)));
    }
    Ok((reading.file, reading.symbols))
}

fn keyword(scanner: &mut Scanner<'_>) -> Option<&'static str> {
    let (word, rest) = scanner.rest.split_once(is_space).unwrap_or((scanner.rest, ""));
    let keywords: &[&str] =
        if rest.is_empty() { &["PATTERNS"] } else { &["PATTERN", "LEXICON", "ALIAS"] };
    let keyword = keywords.iter().find(|keyword| **keyword == word)?;
    scanner.eat(keyword);
    scanner.skip_spaces();
    Some(keyword)
}

impl Block<'_> {
    fn close(self, compiler: &mut Compiler) {
        if let Self::Lexicon { header, is_empty: true, .. } = self {
            let error = header.error("this lexicon has no entries");
            compiler.report(error.with_help("remove it; a lone `:` is an empty entry"));
        }
    }
}

impl<'a> Reading<'a> {
    fn header(&mut self, keyword: &str, mut scanner: Scanner<'a>) -> Result<Block<'a>> {
        if keyword == "PATTERNS" {
            return Ok(Block::Pattern(Name::ROOT));
        }
        let (header, text) = (scanner, scanner.name()?);
        let name = self.file.name(text);
        let clash = |at: Scanner<'_>| {
            at.error("a lexicon and a pattern have this name").with_help("rename one of them")
        };
        let block = match keyword {
            "PATTERN" if self.file.lexicons.contains_key(&name) => return Err(clash(header)),
            "PATTERN" => {
                self.file.patterns.entry(name).or_default();
                Block::Pattern(name)
            }
            "LEXICON" if self.file.patterns.contains_key(&name) => return Err(clash(header)),
            "LEXICON" => {
                let (width, mut tags) = (scanner.column_number()?, Vec::new());
                scanner.skip_spaces();
                if scanner.peek() == Some('[') {
                    tags = tags::positive(&mut scanner, &mut self.file)?;
                    if scanner.eat(":") {
                        tags.extend(tags::positive(&mut scanner, &mut self.file)?);
                    }
                }
                let earlier = self.file.lexicons.get(&name).map_or(width, |rows| rows[0].len());
                if earlier != width {
                    return Err(
                        header.error(format!("`{text}` was defined with {earlier} columns"))
                    );
                }
                Block::Lexicon { name, width, tags, header, is_empty: true }
            }
            _ => {
                let rows = self.file.lexicons.get(&name).cloned().ok_or_else(|| {
                    header.error(format!("no lexicon `{text}` is defined before this line"))
                })?;
                scanner.skip_spaces();
                let (at, alias) = (scanner, self.file.name(scanner.name()?));
                if self.file.patterns.contains_key(&alias) {
                    return Err(clash(at));
                }
                self.room
                    .take(rows.len())
                    .map_err(at.source.blame(scanner.since(at.position())))?;
                self.file.lexicons.insert(alias, rows);
                Block::None
            }
        };
        if scanner.rest.is_empty() {
            Ok(block)
        } else {
            Err(scanner.unexpected("the end of the line"))
        }
    }

    fn line(&mut self, block: &mut Block<'a>, mut scanner: Scanner<'a>) -> Result<()> {
        match block {
            Block::Faulty => {}
            Block::None => {
                *block = Block::Faulty;
                return Err(scanner.error("expected PATTERNS, PATTERN or LEXICON before this line"));
            }
            Block::Pattern(name) => {
                let line = self.pattern_line(&mut scanner, 0)?;
                if !scanner.rest.is_empty() {
                    return Err(scanner.error("this `)` closes nothing"));
                }
                self.file.patterns.entry(*name).or_default().push(line);
            }
            Block::Lexicon { name, width, tags, is_empty, .. } => {
                *is_empty = false;
                let mut columns = Vec::new();
                while !scanner.rest.is_empty() && columns.len() < *width {
                    columns.push(self.segment(&mut scanner, tags)?);
                    scanner.skip_spaces();
                    if scanner.peek() == Some(']') {
                        let error = scanner.error("this `]` closes nothing");
                        return Err(error.with_help("for the character itself, write `\\]`"));
                    }
                }
                if columns.len() < *width || !scanner.rest.is_empty() {
                    let fewer_or_more = if columns.len() < *width { "fewer" } else { "more" };
                    let message = format!(
                        "this entry has {fewer_or_more} columns than its lexicon's {width}"
                    );
                    return Err(scanner
                        .error(message)
                        .with_help("a space in a word is `\\ `, and an empty column `:`"));
                }
                self.file.lexicons.entry(*name).or_default().push(Rc::from(columns));
            }
        }
        Ok(())
    }
}
