//! One column of a lexicon's row: `upper:lower[tags]`, or `/expression/[tags]`.

use super::line::{Scanner, is_space};
use super::syntax::{File, Filter, Name, Segment};
use super::{regex, tags};
use crate::fst::{Room, Symbols};
use crate::session::{Limits, Result};

/// What reading any line adds to.
pub(super) struct Reading<'a> {
    pub file: File<'a>,
    pub symbols: Symbols,
    pub limits: Limits,
    pub room: Room,
}

impl<'a> Reading<'a> {
    /// Reads up to a space or a `]`. `defaults` are the tags that the lexicon gives its rows.
    pub fn segment(&mut self, scanner: &mut Scanner<'a>, defaults: &[Name]) -> Result<Segment> {
        let mut segment = Segment::default();
        if scanner.eat("/") {
            let fst = regex::compile(scanner, &mut self.symbols, self.limits, &mut self.room)?;
            segment.expression = Some(Box::new(fst));
        }
        let (mut has_colon, mut side_has_tags) = (false, false);
        let (mut own, mut own_place) = (Filter::default(), *scanner);
        while let Some(next) = scanner.peek().filter(|&next| next != ']' && !is_space(next)) {
            if next == '[' {
                if std::mem::replace(&mut side_has_tags, true) {
                    let error = scanner.error("this side has its tags already");
                    return Err(error.with_help("list them in one pair of brackets"));
                }
                // The list of the second side replaces that of the first.
                (own_place, own) = (*scanner, tags::plain(scanner, &mut self.file)?);
            } else if segment.expression.is_some() {
                return Err(scanner.error("only tags can follow an expression"));
            } else if next == ':' {
                if std::mem::replace(&mut has_colon, true) {
                    let error = scanner.error("this is a second colon");
                    return Err(error.with_help("for the character itself, write `\\:`"));
                }
                scanner.eat(":");
                side_has_tags = false;
            } else {
                let side = if has_colon { &mut segment.lower } else { &mut segment.upper };
                side.push(scanner.symbol(&mut self.symbols)?);
            }
        }
        if !has_colon {
            segment.lower.clone_from(&segment.upper);
        }
        if let Some(&tag) = own.barred.iter().find(|tag| !defaults.contains(tag)) {
            let tag = self.file.text(tag);
            let error = own_place.error(format!("`-{tag}` takes away a tag that is no default"));
            return Err(error.with_help(format!("leave it out, or write `LEXICON Name[{tag}]`")));
        }
        segment.tags = own.required;
        segment.tags.extend(defaults.iter().filter(|tag| !own.barred.contains(tag)));
        Ok(segment)
    }
}
