//! The expressions of `<re>`: characters, `[...]`, `[^...]`, `(...)`, `|`, `*`, `+` and `?`.

use std::iter::Peekable;
use std::str::Chars;

use crate::fst::{Fst, FstBuilder, Pair, Room, StateId, Symbol, TooLarge, Weight};
use crate::session::{Diagnostic, Limits, Result};

const RESERVED: &str = "()[]*+?|-^\\";
/// lttoolbox negates a class within the first 256 codes, where code 0 is the empty string.
const NEGATED_WITHIN: std::ops::RangeInclusive<char> = '\u{1}'..='\u{ff}';

/// Compiles an expression, and takes its size from `room`.
pub(super) fn compile(text: &str, limits: Limits, room: &mut Room) -> Result<Fst> {
    let (builder, end) = FstBuilder::with_end();
    let mut parser = Parser { rest: text.chars().peekable(), builder, limits };
    parser.choices(StateId::START, end, 0)?;
    if parser.rest.peek().is_some() {
        return Err(Diagnostic::error("this expression has a `)` with no `(`"));
    }
    room.take(parser.builder.size())?;
    Ok(parser.builder.finish().optimize())
}

struct Parser<'a> {
    rest: Peekable<Chars<'a>>,
    builder: FstBuilder,
    limits: Limits,
}

impl Parser<'_> {
    fn choices(&mut self, start: StateId, end: StateId, depth: usize) -> Result<()> {
        self.limits.check_nesting(depth)?;
        let mut state = start;
        loop {
            state = self.term(state, depth)?;
            if matches!(self.rest.peek(), None | Some('|' | ')')) {
                self.builder.add_epsilon(state, Weight::ZERO, end);
                state = start;
                if !self.eat('|') {
                    return Ok(());
                }
            }
        }
    }

    /// Adds one operand with its operator after `source`, and gives the state after it.
    fn term(&mut self, source: StateId, depth: usize) -> Result<StateId> {
        let [start, end, after] = [(); 3].map(|()| self.builder.add_state());
        if self.eat('(') {
            self.choices(start, end, depth + 1)?;
            if !self.eat(')') {
                return Err(Diagnostic::error("this expression has a `(` with no `)`"));
            }
        } else if self.eat('[') {
            self.class(start, end)?;
        } else {
            let pair = Pair::identity(self.character()?.into());
            self.builder.add_arc(start, pair, Weight::ZERO, end);
        }
        let operator = self.rest.next_if(|next| "*+?".contains(*next));
        let skip = matches!(operator, Some('*' | '?')).then_some((source, after));
        let repeat = matches!(operator, Some('*' | '+')).then_some((end, start));
        for (from, to) in [(source, start), (end, after)].into_iter().chain(skip).chain(repeat) {
            self.builder.add_epsilon(from, Weight::ZERO, to);
        }
        Ok(after)
    }

    fn class(&mut self, start: StateId, end: StateId) -> Result<()> {
        let (is_negated, mut ranges) = (self.eat('^'), Vec::new());
        while ranges.is_empty() || !self.eat(']') {
            let low = self.character()?;
            let high = if self.eat('-') { self.character()? } else { low };
            if high < low {
                return Err(Diagnostic::error(format!("the range `{low}-{high}` runs backwards")));
            }
            ranges.push(low..=high);
        }
        if is_negated {
            self.builder.add_epsilon(start, Weight::ZERO, end);
            let others = NEGATED_WITHIN.filter(|it| !ranges.iter().any(|range| range.contains(it)));
            ranges = others.map(|other| other..=other).collect();
        }
        for range in ranges {
            for symbol in range.map(Symbol::from) {
                self.builder.add_arc(start, Pair::identity(symbol), Weight::ZERO, end);
            }
            TooLarge::check(self.builder.size(), self.limits.max_automaton_size)?;
        }
        Ok(())
    }

    fn character(&mut self) -> Result<char> {
        let is_escaped = self.eat('\\');
        match self.rest.next() {
            Some(character) if RESERVED.contains(character) == is_escaped => Ok(character),
            Some(character) if is_escaped => Err(Diagnostic::error(format!(
                "this expression has the unknown escape `\\{character}`"
            ))
            .with_help(format!("only these take a backslash: {RESERVED}"))),
            Some(character) => {
                Err(Diagnostic::error(format!("this expression has `{character}` out of place"))
                    .with_help(format!("for the character itself, write `\\{character}`")))
            }
            None => Err(Diagnostic::error("this expression ends too soon")),
        }
    }

    fn eat(&mut self, sign: char) -> bool {
        self.rest.next_if_eq(&sign).is_some()
    }
}
