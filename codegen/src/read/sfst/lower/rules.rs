//! Two-level rules, and restriction and coercion (Yli-Jyrä and Koskenniemi, 2004).

use super::Lowering;
use super::value::{self, Value, mappings_of};
use crate::fst::{Fst, Pair, StateId, Symbol};
use crate::read::sfst::syntax::{Expression, Location, Restriction, TwoLevel};
use crate::session::{Diagnostic, Result};
use crate::sfst_format;

impl Lowering<'_> {
    /// One side of a context. A missing side is the empty string.
    pub(super) fn context_side(&mut self, side: Option<&Expression>) -> Result<Value> {
        side.map_or_else(|| Ok(Fst::epsilon().into()), |side| self.expression(side))
    }

    pub(super) fn two_level(&mut self, rule: &TwoLevel, at: Location) -> Result<Value> {
        let left = self.context_side(rule.context.left.as_ref())?;
        let (upper, lower) = (self.range(&rule.upper)?, self.range(&rule.lower)?);
        let right = self.context_side(rule.context.right.as_ref())?;
        let alphabet = self.alphabet("a two-level rule")?;
        let pairs = self.pairs(&upper, &lower)?;
        self.warn_of_missing_pair(&pairs, &alphabet, at);
        let (anything, centre) = (Value::anything(&alphabet), Fst::any_of(pairs.clone()).into());
        self.warn_of_agreement(&[&left, &centre, &right], at);
        let before = Value::concat(&[&anything, &left]);
        let after = Value::concat(&[&right, &anything]);

        let mut restriction = None;
        if rule.arrow.restricts {
            let wrong_before = before.clone().negate(self.limit)?;
            let wrong_after = after.clone().negate(self.limit)?;
            let misplaced = Value::union(&[
                &Value::concat(&[&wrong_before, &centre, &anything]),
                &Value::concat(&[&anything, &centre, &wrong_after]),
            ]);
            let demand = misplaced.negate(self.limit)?;
            if !rule.arrow.coerces {
                return Ok(Value { is_stored: true, ..demand });
            }
            restriction = Some(demand);
        }
        let inserts = upper.contains(&Symbol::EPSILON);
        if inserts {
            self.check_insertion([left, right], at)?;
        }
        let candidates = alphabet.iter().copied().chain(inserts.then_some(Pair::EPSILON));
        let rivals = candidates.filter(|pair| upper.contains(&pair.upper) && !pairs.contains(pair));
        let unforced = Value::concat(&[&before, &Fst::any_of(rivals).into(), &after]);
        let coercion = Value { is_stored: true, ..unforced.negate(self.limit)? };
        self.with_restriction(coercion, restriction)
    }

    fn warn_of_missing_pair(&mut self, pairs: &[Pair], alphabet: &[Pair], at: Location) {
        let is_missing = |pair: &&Pair| !pair.is_epsilon() && alphabet.binary_search(pair).is_err();
        if let Some(pair) = pairs.iter().find(is_missing) {
            let [upper, lower] =
                pair.sides().map(|side| sfst_format::name(side, self.build.symbols));
            let message = format!("the alphabet lacks this rule's pair {upper}:{lower}");
            self.warn(at, message, "add the pair to `ALPHABET`");
        }
    }

    fn check_insertion(&mut self, sides: [Value; 2], at: Location) -> Result<()> {
        for (side, name) in sides.into_iter().zip(["left", "right"]) {
            if value::minimal(side.fst, self.limit)?.is_final(StateId::START) {
                return Err(Diagnostic::error(format!(
                    "this rule forces an insertion, but its {name} context can be empty"
                ))
                .with_help("give the rule at least one symbol on each side"));
            }
        }
        self.warn(
            at,
            "this rule forces an insertion, but cannot forbid a second one in the same place",
            "put a marker where the insertion may happen, and rewrite the marker",
        );
        Ok(())
    }

    /// Both halves mark a stretch of a string in two ways, and forbid the strings in which some
    /// stretch has the one marking without the other.
    pub(super) fn restriction(&mut self, rule: &Restriction) -> Result<Value> {
        let centre = self.expression(&rule.centre)?;
        let mut contexts = Vec::new();
        for context in &rule.contexts {
            let left = self.context_side(context.left.as_ref())?;
            contexts.push((left, self.context_side(context.right.as_ref())?));
        }
        let anything = Value::anything(&self.alphabet("a restriction or coercion")?);
        let marker = Pair::identity(self.build.symbols.marker());
        let mark = Fst::path([marker]).into();
        let mut centres = Value::concat(&[&anything, &mark, &centre, &mark, &anything]);
        let in_context = |middle: &Value| {
            let surround = |(left, right): &(Value, Value)| {
                Value::concat(&[&anything, left, &mark, middle, &mark, right, &anything])
            };
            Value::union(&Vec::from_iter(&Vec::from_iter(contexts.iter().map(surround))))
        };
        let implies = |condition: Value, consequence: Value| {
            let unmark = |pair| if pair == marker { Pair::EPSILON } else { pair };
            condition.subtract(consequence, self.limit)?.map_pairs(unmark).negate(self.limit)
        };

        let mut restriction = None;
        if rule.arrow.restricts {
            let demand = implies(centres.clone(), in_context(&anything))?;
            if !rule.arrow.coerces {
                return Ok(demand);
            }
            // SFST's two halves share their centre, and with it the pairs that the first listed.
            centres.listed.extend(&demand.listed);
            restriction = Some(demand);
        }
        let candidates = match rule.side {
            Some(side) => mappings_of(&centre.fst, side, &anything.fst, self.limit)?.into(),
            None => anything.clone(),
        };
        self.with_restriction(implies(in_context(&candidates), centres)?, restriction)
    }

    fn with_restriction(&self, coercion: Value, restriction: Option<Value>) -> Result<Value> {
        let Some(restriction) = restriction else { return Ok(coercion) };
        // SFST minimises the two halves together, as it does a variable.
        let listed = coercion.listed.clone();
        let both = coercion.intersect(restriction, self.limit)?;
        Ok(Value {
            fst: value::minimal(both.fst, self.limit)?,
            listed,
            is_stored: true,
            is_tidy: true,
        })
    }
}
