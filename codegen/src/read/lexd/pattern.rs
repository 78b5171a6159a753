//! The lines of patterns.

use std::rc::Rc;

use super::line::{PUNCTUATION, Scanner, is_space};
use super::segment::Reading;
use super::syntax::{Column, Filter, Kind, Line, Name, Token};
use super::tags;
use crate::session::Result;

impl<'a> Reading<'a> {
    /// Reads up to the end of the line or a `)`.
    pub fn pattern_line(&mut self, scanner: &mut Scanner<'a>, depth: usize) -> Result<Line<'a>> {
        let (source, start) = (scanner.source, scanner.position());
        self.limits.check_nesting(depth).map_err(source.blame(start..start))?;
        let (mut slots, mut may_have_ended) = (Vec::<Vec<Token>>::new(), false);
        loop {
            scanner.skip_spaces();
            if matches!(scanner.peek(), None | Some(')')) {
                let span = scanner.since(start);
                let count =
                    slots.iter().fold(1usize, |count, slot| count.saturating_mul(slot.len()));
                tags::check_choices(count, self.limits).map_err(source.blame(span.clone()))?;
                return Ok(Line { slots, source, span });
            }
            let at = *scanner;
            let sign =
                ["|", "<", ">"].into_iter().find(|sign| !slots.is_empty() && scanner.eat(sign));
            if sign == Some("<") && may_have_ended {
                return Err(at.error("`<` cannot come after `>`"));
            }
            may_have_ended |= sign == Some(">");
            let sign_span = scanner.since(at.position());
            scanner.skip_spaces();
            let choices = self.element(scanner, depth)?;
            match (sign, slots.last_mut()) {
                (Some("|"), Some(slot)) => slot.extend(choices),
                (None, _) => slots.push(choices),
                _ => {
                    let kind = if sign == Some("<") { Kind::MayStart } else { Kind::MayEnd };
                    slots.extend([vec![Token::new(kind, sign_span)], choices]);
                }
            }
        }
    }

    /// One name or bracket with its filter and quantifier, as the choices that the filter gives.
    fn element(&mut self, scanner: &mut Scanner<'a>, depth: usize) -> Result<Vec<Token>> {
        let (start, mut filters) = (scanner.position(), vec![Filter::default()]);
        let whole = |name: Name| [Some(Column { name, index: 0, has_empty_row: false }); 2];
        let sides = if scanner.eat("[") {
            scanner.skip_spaces();
            let (name, columns) = (self.file.anonymous(), vec![self.segment(scanner, &[])?]);
            scanner.skip_spaces();
            scanner.expect("]")?;
            self.file.lexicons.insert(name, vec![Rc::from(columns)]);
            whole(name)
        } else {
            let sides = if scanner.eat("(") {
                let (name, line) = (self.file.anonymous(), self.pattern_line(scanner, depth + 1)?);
                scanner.expect(")")?;
                self.file.patterns.insert(name, vec![line]);
                whole(name)
            } else if scanner.eat(":") {
                [None, Some(self.column(scanner)?)]
            } else {
                let upper = Some(self.column(scanner)?);
                tags::narrow(scanner, &mut self.file, &mut filters, self.limits)?;
                let is_name = |next: char| !is_space(next) && !PUNCTUATION.contains(next);
                match (scanner.eat(":"), scanner.peek().is_some_and(is_name)) {
                    (false, _) => [upper; 2],
                    (true, false) => [upper, None],
                    (true, true) => [upper, Some(self.column(scanner)?)],
                }
            };
            tags::narrow(scanner, &mut self.file, &mut filters, self.limits)?;
            sides
        };
        let (is_optional, is_repeated) = scanner.quantifier();
        let token = Token {
            is_optional,
            is_repeated,
            ..Token::new(Kind::Use(sides), scanner.since(start))
        };
        self.room.take(filters.len()).map_err(scanner.source.blame(token.span.clone()))?;
        Ok(filters.into_iter().map(|filter| Token { filter, ..token.clone() }).collect())
    }

    fn column(&mut self, scanner: &mut Scanner<'a>) -> Result<Column> {
        let name = self.file.name(scanner.name()?);
        let has_empty_row = scanner.rest.starts_with("?(") && scanner.eat("?");
        Ok(Column { name, index: scanner.column_number()? - 1, has_empty_row })
    }
}
