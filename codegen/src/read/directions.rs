//! Apertium's `Dir/LR` and `Dir/RL`: an analyser and a generator that are built apart.

use super::xre::{Calculus, Dialect, Relation};
use crate::fst::{Arc, Fst, Pair, Product, StateId, TooLarge, Weight};
use crate::grammar::{Grammar, Mark};
use crate::session::{Compiler, Diagnostic, Result};

/// Runs `build` without the lines for generation only, and beside it without those for analysis
/// only, as Apertium's builds do. So a mark works on any line of any source.
pub(super) fn build_both(
    compiler: &mut Compiler,
    build: impl Fn(&mut Compiler) -> Result<Grammar> + Sync,
) -> Result<Grammar> {
    let build_without = |compiler: &mut Compiler, mark: &str| {
        compiler.options.drop_lines.push(mark.to_owned());
        let built = compiler.with_deep_stack(&build);
        compiler.options.drop_lines.pop();
        built
    };
    let mut second = Compiler::new(compiler.options.clone());
    let (analyser, generator) = std::thread::scope(|scope| {
        let generator = scope.spawn(|| build_without(&mut second, "Dir/LR"));
        let analyser = build_without(compiler, "Dir/RL");
        (analyser, generator.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    let mut analyser = analyser?;
    second.inputs().for_each(|path| compiler.track(path));
    let (first, mut more) = (compiler.take_diagnostics(), second.take_diagnostics());
    more.retain(|found| !first.contains(found));
    first.into_iter().chain(more).for_each(|found| compiler.report(found));
    let generator = generator?;
    if !analyser.annotations.morphemes.is_empty() {
        return Err(Diagnostic::error("a morpheme grammar has no marks of direction")
            .with_help("leave out `--directions`"));
    }
    let limit = compiler.limits().max_automaton_size;
    compiler.step("joining the two directions", |_| join(&mut analyser, &generator, limit))?;
    Ok(analyser)
}

fn join(analyser: &mut Grammar, generator: &Grammar, limit: usize) -> Result<()> {
    let mut calculus = Calculus::new(std::mem::take(&mut analyser.symbols), Dialect::Xfst, limit);
    let own = Relation { fst: analyser.lexicon.clone(), alphabet: analyser.alphabet.clone() };
    let other = calculus.import(generator)?;
    let (both, alphabet) = calculus.harmonize(vec![own, other])?;
    let marks =
        [Mark::AnalysisOnly, Mark::GenerationOnly].map(|it| it.label(&mut calculus.symbols));
    analyser.lexicon = overlay([&both[0], &both[1]], marks, limit)?.optimize();
    (analyser.symbols, analyser.alphabet) = (calculus.symbols, alphabet);
    analyser.alphabet.extend(marks.map(|mark| mark.upper));
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    Shared([StateId; 2]),
    /// Just past the mark of the machine with this index, which goes where the other cannot.
    Parting(usize, [StateId; 2]),
    Alone(usize, StateId),
}

/// The paths of both machines. One that only one has gets its mark, where it leaves the other.
fn overlay(
    machines: [&Fst; 2],
    marks: [Pair; 2],
    limit: usize,
) -> std::result::Result<Fst, TooLarge> {
    let partners = |arc: &Arc, own: usize, states: [StateId; 2]| {
        let alike = machines[1 - own].arcs_with_pair(states[1 - own], arc.pair);
        let weight = arc.weight;
        alike.iter().filter(move |partner| partner.weight == weight)
    };
    let shared_end = |states: [StateId; 2]| {
        machines[0]
            .final_weight(states[0])
            .filter(|&end| machines[1].final_weight(states[1]) == Some(end))
    };
    Product::explore(Position::Shared([StateId::START; 2]), limit, |position, product| {
        let (own, state, left) = match position {
            Position::Alone(own, state) => (own, state, None),
            Position::Parting(own, states) => (own, states[own], Some(states)),
            Position::Shared(states) => {
                shared_end(states).into_iter().for_each(|weight| product.accept(weight));
                for arc in machines[0].arcs(states[0]) {
                    for partner in partners(arc, 0, states) {
                        product.arc(
                            arc.pair,
                            arc.weight,
                            Position::Shared([arc.target, partner.target]),
                        );
                    }
                }
                for (own, mark) in marks.into_iter().enumerate() {
                    product.arc(mark, Weight::ZERO, Position::Parting(own, states));
                }
                return;
            }
        };
        if let (Some(weight), None) = (machines[own].final_weight(state), left.and_then(shared_end))
        {
            product.accept(weight);
        }
        for arc in machines[own].arcs(state) {
            if left.is_none_or(|states| partners(arc, own, states).next().is_none()) {
                product.arc(arc.pair, arc.weight, Position::Alone(own, arc.target));
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::Symbol;
    use crate::fst::testing::NO_LIMIT;

    #[test]
    fn each_direction_keeps_exactly_its_own_paths() {
        let mut random = fastrand::Rng::with_seed(1);
        let marks = ['<', '>'].map(|mark| Pair::new(mark.into(), Symbol::EPSILON));
        for _ in 0..200 {
            let [shared, one, other] = [(); 3].map(|()| Fst::random(&mut random, &['a', 'b'], 3));
            let machines = [one, other].map(|own| own.union(&shared).optimize());
            let joined = overlay([&machines[0], &machines[1]], marks, NO_LIMIT).unwrap();
            for own in 0..2 {
                let kept = joined.flat_map_pairs(|pair| {
                    (pair != marks[1 - own]).then_some(if pair == marks[own] {
                        Pair::EPSILON
                    } else {
                        pair
                    })
                });
                assert_eq!(kept.pair_strings(3), machines[own].pair_strings(3));
            }
        }
    }
}
