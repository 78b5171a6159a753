//! From a [`Dictionary`] to a transducer. Each direction is built on its own, if they differ.

use foldhash::HashMap;

use super::acx::Equivalents;
use super::syntax::{Dictionary, Entry, Item};
use crate::fst::{Fst, FstBuilder, Pair, Room, Side, StateId, Symbol, TooLarge, Weight};
use crate::grammar::{Grammar, Mark};
use crate::session::{Compiler, Diagnostic, Place, Result, Severity, Source, Span};

pub(super) fn lower(
    compiler: &mut Compiler,
    source: &Source,
    dictionary: Dictionary,
    equivalents: &Equivalents,
) -> Result<Grammar> {
    let blocks = dictionary.paradigms.iter().map(|it| &it.1);
    let mut entries = blocks.chain(dictionary.sections.iter().map(|it| &it.1)).flatten();
    let has_two = !equivalents.is_empty() || entries.any(|it| it.analyses != it.generates);
    let limit = compiler.limits().max_automaton_size;
    let build = |input, equivalents| Direction::build(&dictionary, input, equivalents, limit);
    let none = Equivalents::default();
    let (analyser, generator) = std::thread::scope(|scope| {
        let generator = has_two.then(|| scope.spawn(|| build(Side::Upper, &none)));
        let analyser = build(Side::Lower, equivalents);
        let join = |thread: std::thread::ScopedJoinHandle<'_, _>| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        (analyser, generator.map(join))
    });
    let too_large = |large| Diagnostic::from(large).at(Place::file(&source.path));
    let (analyser, generator) =
        (analyser.map_err(too_large)?, generator.transpose().map_err(too_large)?);
    analyser.check(source, Side::Lower)?;
    if let Err(error) = generator.as_ref().unwrap_or(&analyser).check(source, Side::Upper) {
        compiler.report(error.with_severity(Severity::Warning));
    }
    if let Some(span) = analyser.mixed_weight.clone() {
        let message = "this entry begins as an earlier one of another weight does, \
                       and as in `lt-comp`, the part that they share keeps the earlier weight";
        let help = "put the weight on a part of its own, such as the tags";
        compiler.report(source.warning(span, message).with_help(help));
    }

    let (parts, analyser, generator) =
        (analyser.paradigms, analyser.sections, generator.map(|it| it.sections));
    let Dictionary { mut symbols, letters, paradigms, sections, .. } = dictionary;
    let (mut builder, end) = FstBuilder::with_end();
    for (index, (kind, _)) in sections.iter().enumerate() {
        let (own, other) = (&analyser[index], generator.as_ref().map(|it| &it[index]));
        let mut add = |mark: Option<Mark>, fst: &Fst| {
            let start = builder.add_state();
            let label = mark.map_or(Pair::EPSILON, |mark| mark.label(&mut symbols));
            builder.add_arc(StateId::START, label, Weight::ZERO, start);
            let inner = builder.add_state();
            builder.add_arc(start, kind.label(&mut symbols), Weight::ZERO, inner);
            builder.splice(inner, fst, end);
        };
        match other.filter(|other| *other != own) {
            None => add(None, own),
            Some(other) => {
                add(Some(Mark::AnalysisOnly), own);
                add(Some(Mark::GenerationOnly), other);
            }
        }
    }
    let parts = paradigms.into_iter().map(|(name, _)| name).zip(parts).collect();
    Ok(Grammar { letters, parts, ..Grammar::new(symbols, builder.finish().trim()) })
}

/// What `lt-comp` makes of a dictionary for lookup from one side.
struct Direction<'a> {
    dictionary: &'a Dictionary,
    input: Side,
    equivalents: &'a Equivalents,
    limit: usize,
    paradigms: Vec<Fst>,
    sections: Vec<Fst>,
    /// The first entry whose weight an earlier one has changed.
    mixed_weight: Option<Span>,
}

impl<'a> Direction<'a> {
    fn build(
        dictionary: &'a Dictionary,
        input: Side,
        equivalents: &'a Equivalents,
        limit: usize,
    ) -> std::result::Result<Self, TooLarge> {
        let (paradigms, sections) = Default::default();
        let mut built =
            Self { dictionary, input, equivalents, limit, paradigms, sections, mixed_weight: None };
        let mut room = Room::new(limit);
        let mut minimal = |built: &mut Self, entries: &[Entry], is_section| {
            let (fst, mixed_weight) = built.trie(entries, is_section)?;
            built.mixed_weight = built.mixed_weight.take().or(mixed_weight);
            let fst = fst.optimize();
            room.take(fst.size()).map(|()| fst)
        };
        for (_, entries) in &dictionary.paradigms {
            let fst = minimal(&mut built, entries, false)?;
            built.paradigms.push(fst);
        }
        for (_, entries) in &dictionary.sections {
            let fst = minimal(&mut built, entries, true)?;
            built.sections.push(fst);
        }
        Ok(built)
    }

    /// Entries share the text that they begin with, and a paradigm that they end in. Also gives
    /// the first entry whose weight that changes.
    fn trie(
        &self,
        entries: &[Entry],
        is_section: bool,
    ) -> std::result::Result<(Fst, Option<Span>), TooLarge> {
        let (mut builder, end) = FstBuilder::with_end();
        let mut children = HashMap::<(StateId, Pair), (StateId, Weight)>::default();
        let (mut after_prefix, mut before_suffix) = (HashMap::default(), HashMap::default());
        let mut mixed_weight = None;
        let is_dead =
            |item: &Item| matches!(item, Item::Paradigm(it) if self.paradigms[*it].is_empty());
        for entry in
            entries.iter().filter(|it| it.serves(self.input) && !it.items.iter().any(is_dead))
        {
            let mut state = StateId::START;
            let mut is_ended = false;
            for (item, position) in entry.items.iter().zip(0..) {
                let append = |builder: &mut FstBuilder, fst: &Fst| {
                    let after = builder.add_state();
                    builder.splice(state, fst, after);
                    after
                };
                match *item {
                    Item::Text(ref range) => {
                        for index in range.clone() {
                            let pair = self.dictionary.pairs[index];
                            let weight =
                                if index + 1 == range.end { entry.weight } else { Weight::ZERO };
                            let (next, kept) =
                                *children.entry((state, pair)).or_insert_with(|| {
                                    (self.add_step(&mut builder, state, pair, weight), weight)
                                });
                            if kept != weight && mixed_weight.is_none() {
                                mixed_weight = Some(entry.span.clone());
                            }
                            state = next;
                        }
                    }
                    Item::Paradigm(index) if position + 1 == entry.items.len() => {
                        let start = *before_suffix.entry(index).or_insert_with(|| {
                            let start = builder.add_state();
                            builder.splice(start, &self.paradigms[index], end);
                            start
                        });
                        builder.add_epsilon(state, Weight::ZERO, start);
                        is_ended = true;
                    }
                    Item::Paradigm(index) if position == 0 && is_section => {
                        let add = || append(&mut builder, &self.paradigms[index]);
                        state = *after_prefix.entry(index).or_insert_with(add);
                    }
                    Item::Paradigm(index) => state = append(&mut builder, &self.paradigms[index]),
                    Item::Expression(ref fst) => state = append(&mut builder, fst),
                }
                TooLarge::check(builder.size(), self.limit)?;
            }
            if !is_ended {
                builder.set_final(state, Weight::ZERO);
            }
        }
        Ok((builder.finish(), mixed_weight))
    }

    /// Adds a state, and arcs to it for `pair` and for the equivalents of its surface.
    fn add_step(
        &self,
        builder: &mut FstBuilder,
        from: StateId,
        pair: Pair,
        weight: Weight,
    ) -> StateId {
        let next = builder.add_state();
        for &lower in self.equivalents.get(&pair.lower).into_iter().flatten().chain([&pair.lower]) {
            builder.add_arc(from, Pair::new(pair.upper, lower), weight, next);
        }
        next
    }

    /// `lt-comp` refuses a word whose `side` is empty or begins with a blank, as text could not be
    /// split by it.
    fn check(&self, source: &Source, side: Side) -> Result<()> {
        let sections = self.dictionary.sections.iter().zip(&self.sections);
        for ((_, entries), _) in sections.filter(|(_, fst)| fault(fst, side).is_some()) {
            let begins_well = |entry: &Entry| match entry.items.first() {
                Some(Item::Text(range)) => self.dictionary.pairs[range.clone()]
                    .first()
                    .is_some_and(|pair| ![Symbol::EPSILON, ' '.into()].contains(&pair.side(side))),
                _ => false,
            };
            for entry in entries.iter().filter(|entry| !begins_well(entry)) {
                if let Some(fault) = fault(&self.trie(std::slice::from_ref(entry), true)?.0, side) {
                    let side = if side == Side::Lower { "left" } else { "right" };
                    let message = format!("the {side} side of this entry can {fault}");
                    return Err(source.error(entry.span.clone(), message).with_help(
                        "begin it with a character, or keep it to the other direction with `r=`",
                    ));
                }
            }
        }
        Ok(())
    }
}

fn fault(fst: &Fst, side: Side) -> Option<&'static str> {
    let mut seen = foldhash::HashSet::from_iter([StateId::START]);
    let mut pending = vec![StateId::START];
    while let Some(state) = pending.pop() {
        if fst.is_final(state) {
            return Some("be empty");
        }
        for arc in fst.arcs(state) {
            match arc.pair.side(side) {
                Symbol::EPSILON if seen.insert(arc.target) => pending.push(arc.target),
                symbol if symbol == ' '.into() => return Some("begin with a blank"),
                _ => {}
            }
        }
    }
    None
}
