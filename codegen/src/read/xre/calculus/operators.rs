//! What each operator does.

use super::{Bounded, Calculus, Rule};
use crate::fst::{Fst, Pair, Side, Symbol, Weight};
use crate::read::xre::relation::Relation;
use crate::read::xre::tree::{Arrow, Binary, Choice, Unary};
use crate::session::Result;
use crate::session::work;

impl Calculus {
    pub fn binary(
        &mut self,
        operator: Binary,
        left: Relation,
        right: Relation,
    ) -> Result<Relation> {
        work::check()?;
        let (left, right) = (left.optimize(), right.optimize());
        match operator {
            Binary::Compose => return Ok(self.compose(left, right)?),
            Binary::ComposeLeniently => {
                let strict = self.compose(left.clone(), right)?;
                return self.binary(Binary::PriorityUnion(Side::Upper), strict, left);
            }
            Binary::Merge { fills_right } => {
                [&left, &right].iter().try_for_each(|it| it.require_language("a merge"))?;
                let (filler, template) = if fills_right { (left, right) } else { (right, left) };
                return Ok(self.merge(filler, template)?);
            }
            // foma takes the upper side of the one and the lower side of the other.
            Binary::Cross if !self.dialect.is_foma() => {
                [&left, &right].iter().try_for_each(|it| it.require_language("a cross product"))?;
            }
            _ => {}
        }
        let (operands, alphabet) = self.harmonize(vec![left, right])?;
        let gap = Pair::identity(self.markers(1)[0]);
        let (left, right, limit) = (&operands[0], &operands[1], self.limit);
        let all = || Fst::universal(self.any_symbol(&alphabet));
        let never_in_order = |first, second| {
            all().subtract(&Fst::concat_all([&all(), first, &all(), second, &all()]), limit)
        };
        let implies = |one, other| all().subtract(one, limit).map(|rest| rest.union(other));
        let erased = |strings: &Fst| strings.cross(&Fst::epsilon(), limit);
        let rest_of = |whole: &Fst, eraser: Fst| -> Bounded<Fst> {
            Ok(whole.compose(&eraser.optimize(), limit)?.project(Side::Lower))
        };
        let fst = match operator {
            Binary::Cross => left.cross(right, limit)?,
            Binary::Shuffle => left.shuffle(right, limit)?,
            Binary::Before => never_in_order(right, left)?,
            Binary::After => never_in_order(left, right)?,
            Binary::Intersect => left.intersect(right, limit)?,
            Binary::Subtract => left.subtract(right, limit)?,
            Binary::PriorityUnion(side) => priority_union(left, right, side, limit)?,
            Binary::Implies => implies(left, right)?,
            Binary::Equals => implies(left, right)?.intersect(&implies(right, left)?, limit)?,
            Binary::Concatenate => left.concat(right),
            Binary::Ignore => left.ignore(right, limit)?,
            Binary::IgnoreInside => {
                let marked = left.insert_freely(&[gap]);
                let (any, one) = (Fst::universal(marked.pairs()), Fst::path([gap]));
                let inside = marked.subtract(&one.concat(&any).union(&any.concat(&one)), limit)?;
                inside.expand_pairs(limit, |pair| Ok((pair == gap).then(|| right.clone())))?
            }
            Binary::LeftQuotient => rest_of(right, erased(left)?.concat(&all()))?,
            Binary::RightQuotient => rest_of(left, all().concat(&erased(right)?))?,
            Binary::InterleavedQuotient => rest_of(left, erased(right)?.shuffle(&all(), limit)?)?,
            _ => left.union(right),
        };
        Ok(Relation { fst, alphabet })
    }

    pub fn unary(&mut self, operator: Unary, operand: Relation) -> Result<Relation> {
        work::check()?;
        let operand = operand.optimize();
        let (fst, limit) = (&operand.fst, self.limit);
        let any = Fst::any_of(self.any_symbol(&operand.alphabet));
        let all = Fst::universal(any.pairs());
        let contain = |inner: &Fst| Fst::concat_all([&all, inner, &all]);
        // Two occurrences either start apart, or start together and end apart.
        let contain_several = || -> Result<Fst> {
            let at_start = fst.concat(&all);
            let apart = at_start.intersect(&any.concat(&contain(fst)), limit)?;
            let together = fst.intersect(&fst.concat(&any.plus()), limit)?;
            Ok(contain(&apart.union(&together)))
        };
        let fst = match operator {
            Unary::Repeat { least: 0, most: None } => fst.star(),
            Unary::Repeat { least: 1, most: None } => fst.plus(),
            Unary::Repeat { least, most } => fst.repeat(least, most, limit)?,
            Unary::Reverse => fst.reverse(),
            Unary::Invert => fst.invert(),
            Unary::Project(side) => fst.project(side),
            Unary::Weigh(weight) => operand.fst.add_weight(weight),
            Unary::Complement => {
                operand.require_language("`~`")?;
                all.subtract(fst, limit)?
            }
            Unary::TermComplement if self.dialect.is_foma() => {
                any.subtract(&fst.project(Side::Upper), limit)?
            }
            Unary::TermComplement => any.subtract(fst, limit)?,
            // HFST drops the weights of a language here.
            Unary::Contain if operand.require_language("`$`").is_ok() => contain(&fst.unweighted()),
            Unary::Contain => contain(fst),
            Unary::ContainWeighted(weight) => {
                operand.require_language("`$::`")?;
                let plain = contain(&fst.unweighted());
                self.weigh_occurrences(&operand, weight)?.intersect(&plain, limit)?
            }
            Unary::ContainOnce => contain(fst).subtract(&contain_several()?, limit)?,
            Unary::ContainAtMostOnce => {
                let without = all.subtract(&contain(fst), limit)?;
                contain(fst).subtract(&contain_several()?, limit)?.union(&without)
            }
            Unary::EliminateFlags => return Ok(self.eliminate_flags(operand)?),
        };
        Ok(Relation { fst, alphabet: operand.alphabet })
    }

    /// Every string, with `weight` for each place where a string of `language` starts.
    fn weigh_occurrences(&mut self, language: &Relation, weight: Weight) -> Bounded<Fst> {
        let empty = Relation::symbol(Symbol::EPSILON);
        let rule = Rule {
            mapping: empty.with(Fst::epsilon().add_weight(weight)),
            arrow: Arrow { choice: Choice::Any, is_optional: false, inputs: &[Side::Upper] },
            inserts_once: true,
            contexts: vec![[empty, language.clone()]],
            context_sides: (Side::Upper, Side::Upper),
        };
        Ok(self.replace(vec![rule])?.fst)
    }
}

fn priority_union(first: &Fst, second: &Fst, side: Side, limit: usize) -> Bounded<Fst> {
    let unclaimed = second.project(side).unweighted().subtract(&first.project(side), limit)?;
    Ok(first.union(&second.restricted_to(side, &unclaimed.optimize(), limit)?))
}
