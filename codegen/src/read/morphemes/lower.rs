//! Lowers rules to an [`Outline`].

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use regex_syntax::hir::ClassUnicode;

use super::alphabet::Alphabet;
use super::groups::Groups;
use super::inventory::Inventory;
use super::names::Names;
use super::rules::{Definition, Expression, Kind, Operator, Pattern, Rules};
use crate::fst::{Fst, FstBuilder, Pair, Room, StateId, Symbol, SymbolKind};
use crate::grammar::{Filter, Morpheme, Origin, Outline, Piece};
use crate::session::{Compiler, Diagnostic, Result, Source, check_stack};

/// Faults are reported, and the rules that have or use them are left out.
pub(super) fn lower(
    compiler: &mut Compiler,
    rules: &Rules,
    names: &Names,
    groups: Groups,
    alphabet: &Alphabet,
    inventory: &mut Inventory,
) -> Result<Outline> {
    let outline = Outline {
        pieces: HashMap::default(),
        rules: BTreeMap::new(),
        bare_marker: inventory.symbols.marker(),
        bare_boundary: inventory.boundary(Morpheme::default()),
    };
    let limit = compiler.limits().max_automaton_size;
    let zero_morphs = HashSet::default();
    let room = Room::new(limit);
    let mut lowering = Lowering { names, alphabet, inventory, outline, zero_morphs, limit, room };
    for (name, group) in groups.0 {
        let rule = lowering.piece(group.fst, false, Origin::Named(name.clone()));
        lowering.outline.rules.insert(name, rule);
    }
    let mut failed = HashSet::default();
    for definition in names.order.iter().map(|&index| &rules.definitions[index]) {
        let source = &rules.sources[definition.source];
        let references = definition.references();
        if references.iter().any(|(name, _)| failed.contains(name)) {
            failed.insert(definition.name.as_str());
            continue;
        }
        let lowered = lowering.definition(compiler, definition, source);
        match lowered.map_err(source.blame(definition.span.clone())) {
            Ok(rule) => {
                let is_meant = references.iter().any(|&(name, _)| name == "empty");
                if rule.is_empty() && !is_meant {
                    let message = format!("the rule `{}` matches nothing", definition.name);
                    compiler.report(source.warning(definition.span.clone(), message).with_help(
                        "look for a group with no rows, or a `-` or `&` that leaves no word",
                    ));
                }
                lowering.outline.rules.insert(definition.name.clone(), rule);
            }
            Err(error) if error.is_fatal() => return Err(error),
            Err(error) => {
                compiler.report(error);
                failed.insert(definition.name.as_str());
            }
        }
    }
    Ok(lowering.outline)
}

struct Lowering<'a> {
    names: &'a Names,
    alphabet: &'a Alphabet,
    inventory: &'a mut Inventory,
    outline: Outline,
    /// The pieces that can match no surface text.
    zero_morphs: HashSet<Symbol>,
    limit: usize,
    /// What the definitions so far leave of the limit.
    room: Room,
}

impl Lowering<'_> {
    /// The outline that stands for `fst`, which must not have the empty path.
    fn piece(&mut self, fst: Fst, is_guess: bool, origin: Origin) -> Fst {
        if fst.is_empty() {
            return Fst::nothing();
        }
        let marker = self.inventory.symbols.marker();
        if self.silent_path(&fst).is_some() {
            self.zero_morphs.insert(marker);
        }
        self.outline.pieces.insert(marker, Piece { fst, origin, is_guess });
        Fst::path([Pair::identity(marker)])
    }

    /// The first upper symbol of a path that gives output and reads nothing, if there is one.
    fn silent_path(&self, fst: &Fst) -> Option<Symbol> {
        let mut seen = HashSet::default();
        let mut pending = vec![(StateId::START, None)];
        while let Some((state, first)) = pending.pop() {
            if first.is_some() && fst.is_final(state) {
                return first;
            }
            for arc in fst.arcs(state) {
                let first = first.or((!arc.pair.is_epsilon()).then_some(arc.pair.upper));
                let lower = arc.pair.lower;
                if (lower.is_epsilon() || self.zero_morphs.contains(&lower))
                    && seen.insert((arc.target, first.is_some()))
                {
                    pending.push((arc.target, first));
                }
            }
        }
        None
    }

    fn definition(
        &mut self,
        compiler: &mut Compiler,
        definition: &Definition,
        source: &Source,
    ) -> Result<Fst> {
        let Some(body) = &definition.body else { return Ok(Fst::nothing()) };
        let rule = self.expression(body, source)?.optimize();
        let Some(Pattern { is_guess, features: names, weight }) = &definition.pattern else {
            self.room.take(rule.size())?;
            return Ok(rule);
        };
        let mut features = Vec::new();
        for (name, span) in names {
            let (mut found, errors) = self.inventory.ontology.features(name);
            errors.into_iter().for_each(|it| compiler.report(it.at(source.place(span.clone()))));
            found.retain(|feature| !features.contains(feature));
            features.extend(found);
        }
        let morpheme = Morpheme { features, root_lemma: None, guess: *is_guess };
        let boundary = Pair::new(self.inventory.boundary(morpheme), Symbol::EPSILON);
        let (mut ending, end) = FstBuilder::with_end();
        ending.add_arc(StateId::START, boundary, *weight, end);
        let fst = self.text(&rule)?.concat(&ending.finish()).optimize();
        self.room.take(fst.size())?;
        Ok(self.piece(fst, *is_guess, Origin::Named(definition.name.clone())))
    }

    /// The characters of a rule's paths, with no boundaries and no weights.
    fn text(&self, rule: &Fst) -> Result<Fst> {
        let characters = self.outline.substitute(rule, self.limit)?.map_pairs(|pair| {
            match self.inventory.symbols.kind(pair.upper) {
                SymbolKind::Boundary(_) | SymbolKind::Marker => Pair::EPSILON,
                _ => pair,
            }
        });
        Ok(characters.unweighted())
    }

    fn characters(&self, sets: &[ClassUnicode]) -> Fst {
        let one_of =
            |set| Fst::any_of(self.alphabet.symbols_of(set).into_iter().map(Pair::identity));
        Fst::concat_all(&sets.iter().map(one_of).collect::<Vec<_>>())
    }

    fn anything(&self) -> Fst {
        Fst::universal(self.alphabet.all().map(Pair::identity))
    }

    /// Lowers operands that are to be joined, and fails as soon as they are too large together.
    fn operands<'e>(
        &mut self,
        expressions: impl IntoIterator<Item = &'e Expression>,
        source: &Source,
    ) -> Result<Vec<Fst>> {
        let mut room = self.room;
        let lower = |expression| {
            let operand = self.expression(expression, source)?;
            room.take(operand.size())?;
            Ok(operand)
        };
        expressions.into_iter().map(lower).collect()
    }

    fn expression(&mut self, expression: &Expression, source: &Source) -> Result<Fst> {
        self.lower_kind(&expression.kind, source).map_err(source.blame(expression.span.clone()))
    }

    fn lower_kind(&mut self, kind: &Kind, source: &Source) -> Result<Fst> {
        check_stack()?;
        Ok(match kind {
            Kind::Name(name) => match self.outline.rules.get(name) {
                Some(rule) => rule.clone(),
                None => self.characters(&self.names.built_ins[name]),
            },
            Kind::Characters(sets) => self.characters(sets),
            Kind::Pair(sides) => {
                let sides = self.operands(sides.iter(), source)?;
                self.pair(&sides[0], &sides[1])?
            }
            Kind::Sequence(parts) => Fst::concat_all(&self.operands(parts, source)?),
            Kind::Chain(first, rest) => {
                let mut result = self.expression(first, source)?;
                for run in rest.chunk_by(|a, b| a.0 == b.0 && a.0 != Operator::Intersection) {
                    let operands = self.operands(run.iter().map(|(_, operand)| operand), source)?;
                    result = self.apply(result, run[0].0, &operands)?;
                }
                result
            }
            Kind::Repeat { body, least, most } => {
                let body = self.expression(body, source)?.optimize();
                if most.is_none() {
                    self.check_loop(&body)?;
                }
                body.repeat(*least, *most, self.limit)?
            }
            Kind::OtherStrings(body) => {
                let body = self.expression(body, source)?;
                self.apply(self.anything(), Operator::Difference, &[body])?
            }
            Kind::OtherCharacter(body) => {
                let body = self.expression(body, source)?;
                let any = Fst::any_of(self.alphabet.all().map(Pair::identity));
                self.apply(any, Operator::Difference, &[body])?
            }
        })
    }

    fn check_loop(&self, body: &Fst) -> Result<()> {
        let Some(symbol) = self.silent_path(body) else { return Ok(()) };
        let culprit = match self.outline.name_of(symbol) {
            Some(name) => format!("`{name}` has a zero morph, which"),
            _ => "what matches no text".to_owned(),
        };
        Err(Diagnostic::error(format!("a loop of zero morphs: {culprit} could repeat for ever"))
            .with_help("use `?` or `{0,3}`, or move the zero morph to a group outside the loop"))
    }

    fn pair(&self, surface: &Fst, lemma: &Fst) -> Result<Fst> {
        let lemma = self.outline.surface(lemma, self.limit)?.optimize();
        let has_class = lemma.pairs().iter().any(|pair| pair.upper.as_char().is_none());
        if has_class || lemma.find_cycle(|_| true).is_some() {
            return Err(Diagnostic::error("the lemma side of this pair has too many strings")
                .with_help("write `surface:lemma` with a literal on the right, as in 'c':'k'"));
        }
        Ok(lemma.cross(&self.outline.surface(surface, self.limit)?, self.limit)?)
    }

    /// `left`, and then the operator with each of `operands`.
    fn apply(&mut self, left: Fst, operator: Operator, operands: &[Fst]) -> Result<Fst> {
        if operator == Operator::Union {
            return Ok(Fst::union_all(operands.iter().chain([&left])));
        }
        let mut surfaces = Fst::union_all(operands);
        if operator == Operator::StrongDifference {
            surfaces = Fst::concat_all([&self.anything(), &surfaces, &self.anything()]);
        }
        let keeps_matches = operator == Operator::Intersection;
        let whole =
            Filter { parses: left.optimize(), surfaces: surfaces.optimize(), keeps_matches };
        if whole
            .parses
            .all_arcs()
            .iter()
            .all(|arc| !self.outline.pieces.contains_key(&arc.pair.upper))
        {
            return Ok(self.outline.filter_paths(&whole.parses, &whole, self.limit)?);
        }
        let mut choices = Vec::new();
        for is_guess in [false, true] {
            let parses = self.outline.paths_by_guess(&whole.parses, is_guess, self.limit)?;
            if !parses.is_empty() {
                let filter = Filter { parses, ..whole.clone() };
                let (fst, passes_empty_path) = self.outline.run_filter(&filter, self.limit)?;
                choices.extend(passes_empty_path.then(Fst::epsilon));
                choices.push(self.piece(fst, is_guess, Origin::Filtered(filter)));
            }
        }
        Ok(Fst::union_all(&choices))
    }
}
