//! The Prolog form of nets: `read prolog` and `@pl`.

use foldhash::HashMap;

use super::calculus::Calculus;
use super::relation::Relation;
use super::scope::Nets;
use crate::fst::{FstBuilder, Pair, StateId, Symbol, Weight};
use crate::session::{Diagnostic, Place, Result, Source};

const SHAPE: &str = "a net is `network(N).`, and then lines such as `arc(N, 0, 1, \"a\":\"b\").`, \
     `final(N, 1).` and `symbol(N, \"c\").`";

struct Net {
    name: String,
    builder: FstBuilder,
    states: HashMap<u64, StateId>,
    /// Symbols that are on no arc.
    declared: Vec<Symbol>,
}

pub(super) fn read(source: &Source, calculus: &mut Calculus) -> Result<Nets> {
    let mut nets: Vec<Net> = Vec::new();
    let lines = source.text.lines().map(str::trim);
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with(['#', '%'])) {
        add(&mut nets, line, calculus).ok_or_else(|| {
            source.error(source.span_of(line), "cannot read this line").with_help(SHAPE)
        })?;
    }
    if nets.is_empty() {
        let error = Diagnostic::error("this file holds no net").at(Place::file(&source.path));
        return Err(error.with_help(SHAPE));
    }
    let finish = |net: Net| {
        let mut relation = Relation::new(net.builder.finish()).optimize();
        relation.alphabet.extend(net.declared);
        (net.name, relation)
    };
    Ok(nets.into_iter().map(finish).collect())
}

fn add(nets: &mut Vec<Net>, line: &str, calculus: &mut Calculus) -> Option<()> {
    let (fact, arguments) = line.strip_suffix(").")?.split_once('(')?;
    if fact == "network" {
        let (name, states) = (arguments.to_owned(), HashMap::from_iter([(0, StateId::START)]));
        nets.push(Net { name, builder: FstBuilder::new(), states, declared: Vec::new() });
        return Some(());
    }
    let (net, mut rest) = (nets.last_mut()?, arguments.split_once(',')?.1);
    let mut state = |rest: &mut &str| {
        let (number, after) = rest.split_at(rest.find(',').unwrap_or(rest.len()));
        *rest = after.trim_start_matches([',', ' ']);
        let number = number.trim().parse().ok()?;
        Some(*net.states.entry(number).or_insert_with(|| net.builder.add_state()))
    };
    let weight = |rest: &str| match rest.trim_start_matches([',', ' ']) {
        "" => Some(Weight::ZERO),
        number => Weight::parse(number).ok(),
    };
    match fact {
        "final" => {
            let state = state(&mut rest)?;
            net.builder.set_final(state, weight(rest)?);
        }
        "arc" => {
            let (from, to) = (state(&mut rest)?, state(&mut rest)?);
            let upper = symbol(&mut rest, calculus)?;
            let pair = match rest.strip_prefix(':') {
                Some(after) => {
                    rest = after;
                    Pair::new(upper, symbol(&mut rest, calculus)?)
                }
                None if upper.is_open() => Pair::identity(Symbol::IDENTITY),
                None => Pair::identity(upper),
            };
            net.builder.add_arc(from, pair, weight(rest)?, to);
        }
        "symbol" => {
            let symbol = symbol(&mut rest, calculus)?;
            net.declared.extend(Some(symbol).filter(|it| !it.is_epsilon() && !it.is_open()));
        }
        _ => return None,
    }
    Some(())
}

fn symbol(rest: &mut &str, calculus: &mut Calculus) -> Option<Symbol> {
    let mut characters = rest.trim_start().strip_prefix('"')?.chars();
    let mut name = String::new();
    // foma writes a backslash as it is, even before the closing quote.
    let is_escape = |after: &str| match after.strip_prefix('"') {
        Some(after) => !after.is_empty() && !after.starts_with(":\""),
        None => after.starts_with('\\') && !calculus.dialect.is_foma(),
    };
    loop {
        match (characters.next()?, characters.as_str()) {
            ('"', _) => break,
            ('\\', after) if is_escape(after) => name.extend(characters.next()),
            (plain, _) => name.push(plain),
        }
    }
    *rest = characters.as_str();
    Some(match &*name {
        "0" => Symbol::EPSILON,
        "%0" => '0'.into(),
        "%?" => '?'.into(),
        _ => Some(calculus.intern(&name))
            .filter(|it| name != "?" && !it.is_open())
            .unwrap_or(Symbol::UNKNOWN),
    })
}
