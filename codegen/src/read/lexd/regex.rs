//! Entries between slashes: symbols, classes, `:`, `|`, and groups with `?`, `*` or `+`.

use super::line::Scanner;
use crate::fst::{Fst, FstBuilder, Pair, Room, StateId, Symbol, Symbols, Weight};
use crate::session::{Limits, Result};

/// Reads the expression after its opening slash, and takes its size from `room`.
pub(super) fn compile(
    scanner: &mut Scanner<'_>,
    symbols: &mut Symbols,
    limits: Limits,
    room: &mut Room,
) -> Result<Fst> {
    let (source, start) = (scanner.source, scanner.position());
    let mut parser = Parser { scanner, symbols, limits, room, builder: FstBuilder::new() };
    let end = parser.choices(StateId::START, 0).map_err(source.blame(start - 1..start))?;
    let Parser { mut builder, .. } = parser;
    scanner.expect("/").map_err(|error| {
        error
            .with_help("an entry that begins with a slash is an expression; `\\/` is the character")
    })?;
    builder.set_final(end, Weight::ZERO);
    Ok(builder.finish().optimize())
}

struct Parser<'p, 'a> {
    scanner: &'p mut Scanner<'a>,
    symbols: &'p mut Symbols,
    limits: Limits,
    room: &'p mut Room,
    builder: FstBuilder,
}

impl Parser<'_, '_> {
    /// As in lexd, all choices end in the last state of the last, even if a repeat leads on from it.
    fn choices(&mut self, start: StateId, depth: usize) -> Result<StateId> {
        self.limits.check_nesting(depth)?;
        let (mut state, mut ends) = (start, Vec::new());
        loop {
            if self.scanner.eat("(") {
                state = self.group(state, depth)?;
            } else if !matches!(self.scanner.peek(), None | Some('|' | ')' | '/')) {
                state = self.strings(state)?;
            } else {
                let end = if state == start { self.after(start) } else { state };
                if !self.scanner.eat("|") {
                    ends.into_iter().for_each(|other| self.link(other, end));
                    return Ok(end);
                }
                ends.push(end);
                state = start;
            }
        }
    }

    fn group(&mut self, source: StateId, depth: usize) -> Result<StateId> {
        let start = self.after(source);
        let end = self.choices(start, depth + 1)?;
        self.scanner.expect(")")?;
        let (is_optional, is_repeated) = self.scanner.quantifier();
        if is_optional {
            self.link(start, end);
        }
        if is_repeated {
            self.link(end, start);
        }
        Ok(end)
    }

    /// A run of symbols and classes, or two with a colon between them.
    fn strings(&mut self, mut state: StateId) -> Result<StateId> {
        let upper = self.string()?;
        let lower = if self.scanner.eat(":") { Some(self.string()?) } else { None };
        if self.scanner.peek() == Some(':') {
            return Err(self
                .scanner
                .error("this is a second colon")
                .with_help("put each pair in round brackets"));
        }
        let empty = vec![Symbol::EPSILON];
        for index in 0..upper.len().max(lower.as_ref().map_or(0, Vec::len)) {
            let next = self.builder.add_state();
            for &above in upper.get(index).unwrap_or(&empty) {
                let copy = [above];
                let below = lower.as_ref().map_or(&copy[..], |it| it.get(index).unwrap_or(&empty));
                self.room.take(below.len())?;
                for &below in below {
                    self.builder.add_arc(state, Pair::new(above, below), Weight::ZERO, next);
                }
            }
            state = next;
        }
        Ok(state)
    }

    /// The choices for each position.
    fn string(&mut self) -> Result<Vec<Vec<Symbol>>> {
        let mut string = Vec::new();
        loop {
            string.push(match self.scanner.peek() {
                None | Some('(' | ')' | '|' | '/' | ':') => return Ok(string),
                Some(sign @ ('?' | '*' | '+')) => {
                    let error =
                        self.scanner.error(format!("`{sign}` can only follow round brackets"));
                    return Err(error
                        .with_help(format!("write `(a){sign}`, or `\\{sign}` for the character")));
                }
                Some(']') => return Err(self.scanner.error("this `]` closes nothing")),
                Some('[') => self.class()?,
                Some(_) => vec![self.scanner.symbol(self.symbols)?],
            });
        }
    }

    fn class(&mut self) -> Result<Vec<Symbol>> {
        self.scanner.expect("[")?;
        let mut class: Vec<Symbol> = Vec::new();
        while !self.scanner.eat("]") {
            let at = *self.scanner;
            if at.rest.is_empty() {
                return Err(at.unexpected("`]`"));
            }
            let is_range = !class.is_empty()
                && !at.rest.starts_with("-]")
                && at.rest != "-"
                && self.scanner.eat("-");
            let symbol = self.scanner.symbol(self.symbols)?;
            if !is_range {
                class.push(symbol);
                continue;
            }
            let ends = class.pop().and_then(Symbol::as_char).zip(symbol.as_char());
            let (low, high) = ends
                .filter(|(low, high)| low <= high)
                .ok_or_else(|| at.error("a range must run from one character up to another"))?;
            self.room.take(high as usize - low as usize)?;
            class.extend((low..=high).map(Symbol::from));
        }
        Ok(if class.is_empty() { vec![Symbol::EPSILON] } else { class })
    }

    fn after(&mut self, source: StateId) -> StateId {
        let state = self.builder.add_state();
        self.link(source, state);
        state
    }

    fn link(&mut self, source: StateId, target: StateId) {
        self.builder.add_epsilon(source, Weight::ZERO, target);
    }
}
