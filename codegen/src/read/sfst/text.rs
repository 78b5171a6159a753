//! Reads SFST's text form, as `fst-print` writes it: a line `source⇥target⇥analysis⇥surface` for
//! each arc, and a line with its number for each final state. State 0 is the start.

use foldhash::HashMap;

use crate::fst::{Fst, FstBuilder, Pair, StateId, Symbol, Symbols, TooLarge, Weight};
use crate::session::{Diagnostic, Result, Source};

pub(super) fn read(source: &Source, symbols: &mut Symbols, limit: usize) -> Result<Fst> {
    let mut builder = FstBuilder::new();
    let mut states = HashMap::from_iter([(0, StateId::START)]);
    let mut start = 0;
    for line in source.text.split_terminator('\n') {
        let span = start..start + line.len();
        start = span.end + 1;
        let malformed = || {
            source.error(span.clone(), "this line is not in SFST's text form").with_help(
                "an arc is two state numbers, an analysis symbol and a surface symbol, \
                 separated by tabs; a final state is a number alone",
            )
        };
        let mut state = |field: &str| -> Result<StateId> {
            let number: u64 = field.trim().parse().map_err(|_| malformed())?;
            Ok(*states.entry(number).or_insert_with(|| builder.add_state()))
        };
        match line.splitn(5, '\t').collect::<Vec<_>>()[..] {
            [""] => {}
            [last] => {
                let last = state(last)?;
                builder.set_final(last, Weight::ZERO);
            }
            [from, to, upper, lower] if !upper.is_empty() && !lower.is_empty() => {
                let (from, to) = (state(from)?, state(to)?);
                let pair = Pair::new(symbol(upper, symbols), symbol(lower, symbols));
                builder.add_arc(from, pair, Weight::ZERO, to);
            }
            _ => return Err(malformed()),
        }
        TooLarge::check(builder.size(), limit)
            .map_err(|large| Diagnostic::from(large).at(source.place(span)))?;
    }
    Ok(builder.finish())
}

fn symbol(field: &str, symbols: &mut Symbols) -> Symbol {
    let code = field.strip_prefix('\\').and_then(|digits| char::from_u32(digits.parse().ok()?));
    match (field, code) {
        ("<>", _) => Symbol::EPSILON,
        (_, Some(character)) => character.into(),
        ("\\:" | "\\\\" | "\\<" | "\\>", _) => symbols.intern(&field[1..]),
        _ => symbols.intern(field),
    }
}
