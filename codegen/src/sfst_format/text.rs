//! SFST's text form, as `fst-print` writes it: a line `source⇥target⇥analysis⇥surface` for
//! each arc, and a line with its number for each final state. State 0 is the start.

use std::fmt::Write;

use foldhash::HashMap;

use crate::fst::{Fst, FstBuilder, Pair, StateId, Symbol, Symbols, TooLarge, Weight};
use crate::session::{Result, Source};

pub(crate) fn read(source: &Source, symbols: &mut Symbols, limit: usize) -> Result<Fst> {
    let mut builder = FstBuilder::new();
    let mut states = HashMap::from_iter([(0, StateId::START)]);
    for line in source.text.split_terminator('\n') {
        let span = source.span_of(line);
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
        TooLarge::check(builder.size(), limit).map_err(source.blame(span))?;
    }
    Ok(builder.finish())
}

fn symbol(field: &str, symbols: &mut Symbols) -> Symbol {
    let code = field.strip_prefix('\\').and_then(|digits| char::from_u32(digits.parse().ok()?));
    match (field, code) {
        (_, Some(character)) => character.into(),
        ("\\:" | "\\\\" | "\\<" | "\\>", _) => symbols.intern(&field[1..]),
        _ => super::intern(field, symbols),
    }
}

pub(crate) fn write(fst: &Fst, symbols: &Symbols) -> String {
    let field = |symbol: Symbol| match symbol.as_char() {
        Some(sign @ (':' | '\\')) => format!("\\{sign}"),
        Some(control @ ('\t' | '\n' | '\r')) => format!("\\{}", control as u32),
        _ => super::name(symbol, symbols).replace(['\t', '\n', '\r'], " "),
    };
    let label = |pair: Pair| (pair, format!("{}\t{}", field(pair.upper), field(pair.lower)));
    let labels: HashMap<Pair, String> = fst.pairs().into_iter().map(label).collect();
    let mut text = String::new();
    for state in fst.states() {
        for arc in fst.arcs(state) {
            let _ = writeln!(text, "{}\t{}\t{}", state.0, arc.target.0, labels[&arc.pair]);
        }
        if fst.is_final(state) {
            let _ = writeln!(text, "{}", state.0);
        }
    }
    text
}
