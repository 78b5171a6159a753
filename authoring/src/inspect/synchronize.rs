//! Gives every mapping one alignment (Frougny and Sakarovitch's resynchronisation).

use oblik_codegen::internal::{Fst, ListTable, Pair, Product, StateId, Symbol, TooLarge, Weight};

/// The same mappings, with their two sides paired from the left and the shorter padded at its end.
/// Fails where one side can run ahead of the other without bound.
pub(super) fn synchronize(fst: &Fst, limit: usize) -> Result<Fst, TooLarge> {
    // What one side has written and the other has not yet matched, as pairs with an empty half.
    let mut leads = ListTable::<Pair>::default();
    let start = (Some(StateId::START), leads.intern(&[]).0);
    let mut outcome = Ok(());
    let (mut upper, mut lower, mut aligned) = (Vec::new(), Vec::new(), Vec::new());
    // `None` is the state after the end, which writes the lead out.
    let product = Product::explore(start, limit, |(state, lead), product| {
        outcome = outcome.and(TooLarge::check(leads.item_count() / 4, limit));
        if outcome.is_err() {
            return;
        }
        let Some(state) = state else {
            match leads.get(lead).to_vec().split_first() {
                Some((&pair, rest)) => {
                    product.arc(pair, Weight::ZERO, (None, leads.intern(rest).0))
                }
                None => product.accept(Weight::ZERO),
            }
            return;
        };
        if let Some(weight) = fst.final_weight(state) {
            product.arc(Pair::EPSILON, weight, (None, lead));
        }
        for arc in fst.arcs(state) {
            let written = leads.get(lead).iter().chain([&arc.pair]);
            let is_written = |symbol: &Symbol| !symbol.is_epsilon();
            upper.splice(.., written.clone().map(|pair| pair.upper).filter(is_written));
            lower.splice(.., written.map(|pair| pair.lower).filter(is_written));
            aligned.splice(.., Pair::align(&upper, &lower));
            let (matched, rest) = aligned.split_at(upper.len().min(lower.len()));
            let pair = matched.first().copied().unwrap_or(Pair::EPSILON);
            product.arc(pair, arc.weight, (Some(arc.target), leads.intern(rest).0));
        }
    });
    outcome.and(product)
}
