//! Follows the arcs that a set of hypotheses has for one input.

use std::hint::select_unpredictable;

use super::closures::Closures;
use super::emissions::{Emissions, skipping};
use super::hypothesis::{Hypothesis, Place, role};
use super::network::{Network, input_bit};
use crate::hint::prefetch;
use crate::image::network::{Arc, END};

/// Bounds the time and memory for one token, in arcs followed.
pub(super) const ALLOWANCE: usize = 1 << 24;

/// One way to a place, from a hypothesis and with an emission. As one number, it compares with no branch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Step(u128);

impl Step {
    #[inline(always)]
    fn new(target: Place, source: u32, emission: u32) -> Self {
        Self(u128::from(target.0) << 64 | u128::from(source) << 32 | u128::from(emission))
    }

    #[inline(always)]
    pub fn target(self) -> Place {
        Place((self.0 >> 64) as u64)
    }

    #[inline(always)]
    pub fn source(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub fn emission(self) -> u32 {
        self.0 as u32
    }
}

#[derive(Default)]
pub(super) struct Steps {
    pub list: Vec<Step>,
    arcs: Vec<Arc>,
}

/// Where arcs are followed from.
#[derive(Clone, Copy)]
struct Origin {
    place: Place,
    source: u32,
    /// What was emitted since the source.
    before: u32,
}

impl Steps {
    /// Lists the steps of `set` over a byte or the end, in no order.
    #[inline(never)]
    pub fn find(
        &mut self,
        network: Network<'_>,
        (set, input): (&[Hypothesis], u16),
        closures: &mut Closures,
        emissions: &mut Emissions,
    ) -> Option<()> {
        self.list.clear();
        for (&hypothesis, number) in set.iter().zip(0..) {
            let (place, role) = (hypothesis.place(), hypothesis.role());
            if role < role::HAS_CLOSURE {
                let source = select_unpredictable(role == role::PLAIN, number, hypothesis.source());
                self.follow(
                    network,
                    Origin { place, source, before: skipping(role) },
                    input,
                    emissions,
                )?;
            } else {
                self.follow_empty_arcs(network, (hypothesis, number), input, closures, emissions)?;
            }
        }
        closures.work += self.list.len();
        (closures.work <= ALLOWANCE).then_some(())
    }

    #[inline(never)]
    fn follow_empty_arcs(
        &mut self,
        network: Network<'_>,
        (hypothesis, number): (Hypothesis, u32),
        input: u16,
        closures: &Closures,
        emissions: &mut Emissions,
    ) -> Option<()> {
        let (place, bit) = (hypothesis.place(), input_bit(input));
        match hypothesis.role() {
            role::ORIGIN => Some(()),
            role::SPREADS => {
                let origin = Origin { place, source: number, before: skipping(0) };
                self.follow_with_care(network, origin, input, emissions)
            }
            role => {
                let waited = role - role::HAS_CLOSURE;
                let source = if waited == 0 { number } else { hypothesis.source() };
                let paths = closures.reached[hypothesis.closure()].iter();
                paths.filter(|path| path.input_bits & bit != 0).try_for_each(|path| {
                    let before = emissions.join(skipping(waited), path.emission)?;
                    self.follow(
                        network,
                        Origin { place: path.place, source, before },
                        input,
                        emissions,
                    )
                })
            }
        }
    }

    #[inline(always)]
    fn follow(
        &mut self,
        network: Network<'_>,
        origin: Origin,
        input: u16,
        emissions: &mut Emissions,
    ) -> Option<()> {
        match network.trusted_row(origin.place.state()).filter(|_| input != END) {
            Some(row) => {
                row.each(input as u8, |arc| add(network, origin, arc, emissions, &mut self.list))
            }
            None => self.follow_with_care(network, origin, input, emissions),
        }
    }

    #[inline(never)]
    fn follow_with_care(
        &mut self,
        network: Network<'_>,
        origin: Origin,
        input: u16,
        emissions: &mut Emissions,
    ) -> Option<()> {
        self.arcs.clear();
        network.add_arcs(origin.place.state(), input, &mut self.arcs)?;
        self.arcs.iter().try_for_each(|&arc| add(network, origin, arc, emissions, &mut self.list))
    }
}

#[inline(always)]
fn add(
    network: Network<'_>,
    Origin { place, source, before }: Origin,
    arc: Arc,
    emissions: &mut Emissions,
    steps: &mut Vec<Step>,
) -> Option<()> {
    prefetch(network.tables.network, arc.target as usize);
    let own = emissions.import(network.tables, arc.value)?;
    steps.push(Step::new(place.with_state(arc.target), source, emissions.join(before, own)?));
    (steps.len() <= ALLOWANCE).then_some(())
}
