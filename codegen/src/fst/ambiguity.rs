//! The upper strings that have more than one path.

use super::{Fst, Pair, Product, Side, StateId, Symbol, TooLarge, Weight};

/// How two paths with one upper string stand to each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Paths {
    Same,
    /// The first has taken an arc that reads nothing, so the second must read or end.
    Parting,
    Apart,
}

impl Fst {
    /// Walks two paths side by side, so it takes quadratic time at worst.
    pub fn ambiguous_uppers(&self, limit: usize) -> Result<Self, TooLarge> {
        let start = (StateId::START, StateId::START, Paths::Same);
        let both = Product::explore(start, limit, |(one, other, paths), product| {
            if paths != Paths::Same && self.is_final(one) && self.is_final(other) {
                product.accept(Weight::ZERO);
            }
            let mut add = |pair, key| product.arc(pair, Weight::ZERO, key);
            for arc in self.arcs(one) {
                let upper = arc.pair.upper;
                if upper.is_epsilon() {
                    let next = if paths == Paths::Apart { paths } else { Paths::Parting };
                    add(arc.pair, (arc.target, other, next));
                    if paths != Paths::Same {
                        continue;
                    }
                }
                for partner in self.arcs_matching(other, upper) {
                    let next =
                        if paths == Paths::Same && partner == arc { paths } else { Paths::Apart };
                    add(arc.pair, (arc.target, partner.target, next));
                }
            }
            if paths == Paths::Apart {
                for arc in self.arcs_with_upper(other, Symbol::EPSILON) {
                    add(Pair::EPSILON, (one, arc.target, paths));
                }
            }
        })?;
        Ok(both.project(Side::Upper))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::testing::NO_LIMIT;

    #[test]
    fn a_string_is_ambiguous_when_two_listed_paths_have_it() {
        let (mut random, mut found) = (fastrand::Rng::with_seed(1), 0);
        let upper = |path: &Vec<Pair>| -> Vec<Pair> {
            let symbols = path.iter().map(|pair| pair.upper).filter(|it| !it.is_epsilon());
            symbols.map(Pair::identity).collect()
        };
        for _ in 0..300 {
            let fst = Fst::random(&mut random, &['a', 'b'], 4).unweighted();
            let short = Fst::any_of(fst.pairs()).repeat(0, Some(3), NO_LIMIT).unwrap();
            let fst = fst.intersect(&short, NO_LIMIT).unwrap().optimize();
            let mut uppers = Vec::from_iter(fst.pair_strings(3).keys().map(upper));
            uppers.sort();
            let repeated = uppers.chunk_by(|one, other| one == other).filter(|run| run.len() > 1);
            let expected = Vec::from_iter(repeated.map(|run| run[0].clone()));
            let ambiguous = fst.ambiguous_uppers(NO_LIMIT).unwrap().pair_strings(3);
            assert_eq!(Vec::from_iter(ambiguous.into_keys()), expected);
            found += expected.len();
        }
        assert!(found > 100, "{found}");
    }
}
