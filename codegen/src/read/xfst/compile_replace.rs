//! `compile-replace`: one side of a net spells expressions between `^[` and `^]`, and each is
//! compiled and put in the place of its text (Beesley and Karttunen, 2000).

use crate::fst::{Arc, Fst, FstBuilder, Pair, Room, Side, StateId, Symbol, Weight};
use crate::read::xre::{Relation, Scope};
use crate::session::{Compiler, Diagnostic, Result, Source};

/// A path from a `^[` to the next `^]`, both included.
struct Stretch {
    start: StateId,
    arcs: Vec<Arc>,
}

pub(super) fn compile_replace(
    compiler: &mut Compiler,
    scope: &mut Scope,
    net: &Relation,
    side: Side,
    retokenizes: bool,
) -> Result<Relation> {
    let brackets = ["^[", "^]"].map(|name| scope.calculus.intern(name));
    let (mut builder, stretches) = divide(&net.fst, side, brackets, scope.room)?;
    let (mut parts, mut room) = (Vec::new(), scope.room);
    for stretch in &stretches {
        let part = compile(compiler, scope, net, &stretch.arcs, side, retokenizes)?;
        room.take(part.fst.size())?;
        parts.push(part);
    }
    let outside = net.with(builder.finish());
    let (machines, alphabet) = scope.calculus.harmonize([vec![outside], parts].concat())?;
    builder = machines[0].to_builder();
    for (Stretch { start, arcs }, part) in stretches.iter().zip(&machines[1..]) {
        builder.splice(*start, part, arcs[arcs.len() - 1].target);
    }
    Ok(Relation { fst: builder.finish(), alphabet })
}

/// The net without its stretches, and those.
fn divide(
    fst: &Fst,
    side: Side,
    [open, close]: [Symbol; 2],
    mut room: Room,
) -> Result<(FstBuilder, Vec<Stretch>)> {
    let unpaired = || {
        Diagnostic::error("a path has a `^[` or a `^]` without its partner")
            .with_help("the two must alternate, and each must be one symbol")
    };
    let (mut builder, mut stretches) = (FstBuilder::with_states(fst.state_count()), Vec::new());
    let (mut is_seen, mut pending) = (vec![false; fst.state_count()], vec![StateId::START]);
    while let Some(start) = pending.pop() {
        if std::mem::replace(&mut is_seen[start.index()], true) {
            continue;
        }
        if let Some(weight) = fst.final_weight(start) {
            builder.set_final(start, weight);
        }
        // A depth-first walk: each arc that is still to be taken, and how many come before it.
        let (mut path, mut ahead) =
            (Vec::new(), Vec::from_iter(fst.arcs(start).iter().map(|arc| (arc, 0))));
        while let Some((arc, depth)) = ahead.pop() {
            let symbol = arc.pair.side(side);
            path.truncate(depth);
            path.push(*arc);
            if symbol == if depth == 0 { close } else { open } {
                return Err(unpaired());
            } else if depth == 0 && symbol != open {
                builder.add_arc(start, arc.pair, arc.weight, arc.target);
                pending.push(arc.target);
            } else if symbol == close {
                room.take(path.len())?;
                stretches.push(Stretch { start, arcs: path.clone() });
                pending.push(arc.target);
            } else if fst.is_final(arc.target) {
                return Err(unpaired());
            } else if depth > fst.state_count() {
                return Err(Diagnostic::error("there is a loop between `^[` and `^]`")
                    .with_help("only a finite number of expressions can be compiled"));
            } else {
                ahead.extend(fst.arcs(arc.target).iter().map(|next| (next, depth + 1)));
            }
        }
    }
    Ok((builder, stretches))
}

/// Pairs what `side` spells with the other side. Flags on both sides stay, at the start.
fn compile(
    compiler: &mut Compiler,
    scope: &mut Scope,
    net: &Relation,
    arcs: &[Arc],
    side: Side,
    retokenizes: bool,
) -> Result<Relation> {
    let symbols = &scope.calculus.symbols;
    let is_flag = |pair: &Pair| pair.upper == pair.lower && symbols.is_flag(pair.upper);
    let (flags, pairs): (Vec<Pair>, Vec<Pair>) = arcs.iter().map(|arc| arc.pair).partition(is_flag);
    let spelt = pairs[1..pairs.len() - 1].iter().map(|pair| pair.side(side));
    if spelt.clone().any(Symbol::is_open) {
        return Err(Diagnostic::error("there is a `?` between `^[` and `^]`")
            .with_help("only a finite number of expressions can be compiled"));
    }
    let names = Vec::from_iter(spelt.map(|symbol| symbols.name(symbol)));
    let text = format!("[{}]", names.join(if retokenizes { "" } else { " " }));
    let source = Source::new("", text);
    let compiled = scope.compile(compiler, &source, 0..source.text.len()).map_err(|error| {
        let cause = format!("cannot compile `{:.200}`: {}", source.text, error.message());
        error.help().into_iter().fold(Diagnostic::error(cause), Diagnostic::with_help)
    })?;
    let kept = pairs.iter().map(|pair| Pair::identity(pair.side(side.other())));
    let mut kept = Relation::path(kept);
    if kept.fst.is_open() {
        kept.alphabet.extend(&net.alphabet);
    }
    let (both, mut alphabet) = scope.calculus.harmonize(vec![kept, compiled])?;
    let (upper, lower) = if side == Side::Lower { (0, 1) } else { (1, 0) };
    let paired = both[upper].cross(&both[lower], scope.calculus.limit)?;
    alphabet.extend(flags.iter().map(|flag| flag.upper));
    let weight = arcs.iter().fold(Weight::ZERO, |sum, arc| sum + arc.weight);
    Ok(Relation { fst: Fst::path(flags).concat(&paired).add_weight(weight), alphabet })
}
