//! The replace operators, after Karttunen, "The replace operator" (1995): put a bracket after
//! every left context and before every right one, replace between brackets, and remove them.

use std::rc::Rc;

use super::Lowering;
use super::value::{self, Value, mappings_of};
use crate::fst::{Fst, Pair, Side, StateId, Symbol, TooLarge};
use crate::read::sfst::syntax::{Direction, Expression, Location, Replace};
use crate::session::Result;

type Built = std::result::Result<Fst, TooLarge>;

impl Lowering<'_> {
    pub(super) fn replace(&mut self, rule: &Replace, at: Location) -> Result<Value> {
        let centre = self.expression(&rule.centre)?;
        let mut context = None;
        if let Some(sides) = &rule.context {
            let left = self.replace_context(sides.left.as_ref())?;
            context = Some([left, self.replace_context(sides.right.as_ref())?]);
        }
        let alphabet = self.alphabet("a replace rule")?;
        let Direction { left, right } = rule.direction;
        let source = if left == right { left } else { Side::Upper };
        let mut centre = Rc::unwrap_or_clone(self.expand_agreement(centre.fst)?).optimize();
        if rule.is_optional {
            centre = centre.union(&centre.project(source)).optimize();
        }
        let Some(context) = context else {
            let fst = replace_everywhere(&centre, source, &alphabet, self.limit)?;
            return Ok(Value { listed: fst.pairs().into_iter().collect(), ..fst.into() });
        };
        if centre.project(source).minimize(self.limit)?.is_final(StateId::START) {
            self.warn(
                at,
                "this rule cannot replace the empty string, so it inserts nothing",
                "replace a neighbouring symbol instead, as in `b:{bc} ^-> (__ b)`",
            );
        }
        if !(is_checked(&alphabet, left) && is_checked(&alphabet, right)) {
            self.warn(
                at,
                "as in SFST, this rule ignores its context and is optional, \
                 because the alphabet has `<>` on the side where the context is matched",
                "leave such pairs out of this rule's `ALPHABET`",
            );
        }
        let [open, close] = [(); 2].map(|()| Pair::identity(self.build.symbols.marker()));
        let brackets = Brackets { open, close, alphabet: &alphabet, limit: self.limit };
        Ok(brackets.replace(&centre, source, rule.direction, &context)?.into())
    }

    fn replace_context(&mut self, side: Option<&Expression>) -> Result<Rc<Fst>> {
        let value = self.context_side(side)?;
        let Some(&Expression { at, .. }) = side else { return Ok(value.fst) };
        self.warn_of_agreement(&[&value], at);
        let fst = value::minimal(value.fst, self.limit)?;
        if fst.all_arcs().iter().any(|arc| arc.pair.upper != arc.pair.lower) {
            let error =
                self.sources.error(at, "the context of a replace rule must not map symbols");
            return Err(error.with_help("name one side of each pair, or put `^` or `_` in front"));
        }
        Ok(fst)
    }
}

/// Whether SFST checks contexts on this side.
fn is_checked(alphabet: &[Pair], side: Side) -> bool {
    !alphabet.iter().any(|pair| pair.side(side).is_epsilon())
}

/// Applies `centre` wherever its `source` side matches, and the alphabet's pairs elsewhere.
fn replace_everywhere(centre: &Fst, source: Side, alphabet: &[Pair], limit: usize) -> Built {
    let anything = Fst::universal(alphabet.iter().copied());
    let matches = mappings_of(centre, source, &anything, limit)?;
    let matches = matches.subtract(&Fst::epsilon(), limit)?.optimize();
    let between = anything.subtract(&Fst::concat_all([&anything, &matches, &anything]), limit)?;
    Ok(between.concat(centre).star().concat(&between))
}

struct Brackets<'a> {
    open: Pair,
    close: Pair,
    alphabet: &'a [Pair],
    limit: usize,
}

impl Brackets<'_> {
    fn replace(
        &self,
        centre: &Fst,
        source: Side,
        direction: Direction,
        [left, right]: &[Rc<Fst>; 2],
    ) -> Built {
        let (open, close) = (Fst::path([self.open]), Fst::path([self.close]));
        let bracketed = Fst::concat_all([&open, &self.ignoring_brackets(centre), &close]);
        let pairs = [self.alphabet, &[self.open, self.close]].concat();
        let filter = |side| -> Built {
            let mut allowed = self.any_text(side);
            if !is_checked(self.alphabet, side) {
                return Ok(allowed);
            }
            if side == source {
                let empty_pair = Fst::concat_all([&allowed, &open, &close, &allowed]);
                allowed = allowed.subtract(&empty_pair, self.limit)?;
            }
            if direction.left == side {
                let misplaced = self.misplaced(left, side, self.open, self.close)?;
                allowed = allowed.subtract(&misplaced, self.limit)?;
            }
            if direction.right == side {
                let misplaced = self.misplaced(&right.reverse(), side, self.close, self.open)?;
                allowed = allowed.subtract(&misplaced.reverse(), self.limit)?;
            }
            Ok(allowed)
        };
        let replacing = replace_everywhere(&bracketed, source, &pairs, self.limit)?.optimize();
        let checked_above = filter(Side::Upper)?.optimize().compose(&replacing, self.limit)?;
        let checked = checked_above.compose(&filter(Side::Lower)?.optimize(), self.limit)?;
        let is_bracket = |symbol: Symbol| symbol == self.open.upper || symbol == self.close.upper;
        Ok(checked.map_pairs(|pair| if is_bracket(pair.upper) { Pair::EPSILON } else { pair }))
    }

    fn any_text(&self, side: Side) -> Fst {
        let copies = self.alphabet.iter().map(|pair| Pair::identity(pair.side(side)));
        Fst::universal(copies.filter(|pair| !pair.is_epsilon()).chain([self.open, self.close]))
    }

    fn ignoring_brackets(&self, fst: &Fst) -> Fst {
        fst.insert_freely(&[self.open, self.close])
    }

    /// The texts in which `bracket` fails to follow `context`, or follows something else.
    fn misplaced(&self, context: &Fst, side: Side, bracket: Pair, other: Pair) -> Built {
        let (any_text, bracket) = (self.any_text(side), Fst::path([bracket]));
        let in_context = any_text
            .concat(&self.ignoring_brackets(context))
            .subtract(&any_text.concat(&bracket), self.limit)?
            .minimize(self.limit)?;
        let at_bracket = Fst::concat_all([&Fst::universal([other]), &bracket, &any_text]);
        let missing = in_context.concat(&any_text.subtract(&at_bracket, self.limit)?);
        Ok(missing.union(&any_text.subtract(&in_context, self.limit)?.concat(&at_bracket)))
    }
}
