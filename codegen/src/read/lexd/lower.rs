//! From patterns to a transducer.
//!
//! A pattern's lines are laid out as lexd lays them out, as that shows in the results: a pattern
//! with `*` or `+` leads back to the very state that it began in, with all else that leaves there.

use std::collections::BTreeMap;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::lexicons::{Lexicons, Rows, Sides, any_row};
use super::pieces::Pieces;
use super::syntax::{File, Filter, Kind, Line, Name, Token};
use crate::fst::{Fst, FstBuilder, Pair, StateId, Symbol, Symbols, TooLarge, Weight};
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Result};

pub(super) fn lower(compiler: &mut Compiler, file: &File<'_>, symbols: Symbols) -> Result<Grammar> {
    let mut lowering = Lowering {
        pieces: Pieces::new(symbols, compiler.limits().max_automaton_size),
        compiler,
        file,
        lexicons: Lexicons::new(file),
        built: HashMap::default(),
        rows: HashMap::default(),
        open: Vec::new(),
        warned: HashSet::default(),
    };
    let root = lowering.pattern(Name::ROOT, &Filter::default())?;
    let Lowering { mut pieces, built, .. } = lowering;
    let lexicon = root.and_then(|label| pieces.take(label)).unwrap_or_else(Fst::nothing);
    let mut parts = BTreeMap::new();
    for ((sides, filter), label) in built {
        if let ([Some(column), other], Some(label)) = (sides, label)
            && (other, column.index, column.has_empty_row) == (Some(column), 0, false)
            && filter == Filter::default()
            && !file.text(column.name).is_empty()
        {
            parts.extend(pieces.take(label).map(|fst| (file.text(column.name).to_owned(), fst)));
        }
    }
    Ok(Grammar { parts, ..Grammar::new(pieces.symbols, lexicon) })
}

/// For lexicons that a line names again further on, the row that a path has taken.
type Bindings = BTreeMap<Name, usize>;

struct Lowering<'a> {
    compiler: &'a mut Compiler,
    file: &'a File<'a>,
    lexicons: Lexicons<'a>,
    pieces: Pieces,
    /// The piece of each pattern and lexicon, unless its filter leaves nothing.
    built: HashMap<(Sides, Filter), Option<Symbol>>,
    rows: HashMap<(Sides, Filter), Rc<Rows>>,
    /// The patterns that are being built, each inside the one before.
    open: Vec<Name>,
    warned: HashSet<Name>,
}

impl Lowering<'_> {
    /// The paths on which no token has a barred tag, and one token has all that are required.
    fn pattern(&mut self, name: Name, filter: &Filter) -> Result<Option<Symbol>> {
        let mut builder = FstBuilder::new();
        let lines = self.file.patterns.get(&name).map_or(&[][..], Vec::as_slice);
        self.open.push(name);
        self.warn_of_shared_start(name, lines);
        for line in lines {
            let count: usize = line.slots.iter().map(Vec::len).product();
            let bearers =
                line.slots.len().min(if filter.required.is_empty() { 1 } else { usize::MAX });
            for (mut choice, bearer) in
                (0..count).flat_map(|it| (0..bearers).map(move |at| (it, at)))
            {
                let tokens = line.slots.iter().enumerate().map(|(position, slot)| {
                    let token = &slot[choice % slot.len()];
                    choice /= slot.len();
                    let required = if position == bearer { &filter.required[..] } else { &[] };
                    Some(Token {
                        filter: token.filter.and(required, &filter.barred)?,
                        ..token.clone()
                    })
                });
                let tokens: Option<Vec<Token>> = tokens.collect();
                let outcome = self.pieces.spend(line.slots.len()).map_err(Diagnostic::from);
                outcome
                    .and_then(|()| {
                        tokens.map_or(Ok(()), |it| self.sequence(&mut builder, line, &it))
                    })
                    .map_err(line.source.blame(line.span.clone()))?;
            }
        }
        self.open.pop();
        let built = self.pieces.expand(&builder.finish().optimize());
        built.and_then(|fst| self.pieces.add(fst)).map_err(|large| match lines.first() {
            Some(line) => line.source.blame(line.span.clone())(large),
            None => large.into(),
        })
    }

    /// Adds the paths of one choice of tokens for a line.
    fn sequence(
        &mut self,
        builder: &mut FstBuilder,
        line: &Line<'_>,
        tokens: &[Token],
    ) -> Result<()> {
        let uses = self.lexicons.uses(line, tokens)?;
        let mut frontier = BTreeMap::from([((Bindings::new(), None), StateId::START)]);
        for (position, token) in tokens.iter().enumerate() {
            let Kind::Use(sides) = token.kind else {
                for &state in frontier.values() {
                    match token.kind {
                        Kind::MayStart => builder.add_epsilon(StateId::START, Weight::ZERO, state),
                        _ => builder.set_final(state, Weight::ZERO),
                    }
                }
                continue;
            };
            let span_of = |name: Name| uses.get(&name).copied().unwrap_or((position, position));
            if token.columns().all(|column| span_of(column.name) == (position, position)) {
                let Some(label) = self.piece(line, token, sides)? else { return Ok(()) };
                for state in frontier.values_mut() {
                    *state = self.append(builder, *state, &[Pair::identity(label)], token, None)?;
                }
            } else {
                let (rows, mut next) = (self.rows_of(line, token, sides)?, BTreeMap::new());
                for ((bindings, _), state) in frontier {
                    let taken =
                        Vec::from_iter(token.columns().filter_map(|it| bindings.get(&it.name)));
                    let choices = match taken[..] {
                        [] => 0..rows.len(),
                        [upper, lower] if upper != lower => {
                            let message = "each of these lexicons has taken its own row already";
                            return Err(line.error(token, message));
                        }
                        [&row, ..] => row..row + 1,
                    };
                    for row in choices {
                        let Some(Some(labels)) = rows.get(row) else { continue };
                        self.pieces.spend(bindings.len())?;
                        let mut bindings = bindings.clone();
                        bindings.extend(token.columns().map(|column| (column.name, row)));
                        bindings.retain(|&name, _| span_of(name).1 > position);
                        // Paths meet again once they differ in nothing that is still to come, unless
                        // the row may lead on into itself.
                        let may_loop = token.is_repeated || labels.len() == 1;
                        let key = (bindings, may_loop.then_some(row));
                        let joint = next.get(&key).copied();
                        next.insert(key, self.append(builder, state, labels, token, joint)?);
                    }
                }
                frontier = next;
                if frontier.is_empty() {
                    return Ok(());
                }
            }
        }
        frontier.into_values().for_each(|state| builder.set_final(state, Weight::ZERO));
        Ok(())
    }

    /// Adds a token's `labels` after `source`, and gives the state after them, which is `joint`
    /// if there is one.
    fn append(
        &mut self,
        builder: &mut FstBuilder,
        source: StateId,
        labels: &[Pair],
        token: &Token,
        joint: Option<StateId>,
    ) -> std::result::Result<StateId, TooLarge> {
        self.pieces.spend(labels.len() + 1)?;
        let is_pattern =
            token.columns().all(|column| self.file.patterns.contains_key(&column.name));
        let step = |builder: &mut FstBuilder, from, pair| {
            let to = builder.add_state();
            builder.add_arc(from, pair, Weight::ZERO, to);
            to
        };
        let start = if is_pattern { source } else { step(builder, source, Pair::EPSILON) };
        let end = labels.iter().fold(start, |state, &pair| step(builder, state, pair));
        let has_quantifier = token.is_optional || token.is_repeated;
        // lexd takes a piece's only final state for the state after it, arcs and all.
        if let [only] = labels
            && (is_pattern || !has_quantifier)
            && let Some(loops) = self.pieces.final_loops(only.upper)?
        {
            builder.add_arc(end, Pair::identity(loops), Weight::ZERO, end);
        }
        if token.is_repeated {
            builder.add_epsilon(end, Weight::ZERO, start);
        }
        let mut after = end;
        if token.is_optional {
            after = if is_pattern { end } else { step(builder, end, Pair::EPSILON) };
            builder.add_epsilon(source, Weight::ZERO, after);
        }
        Ok(match joint {
            Some(joint) => {
                builder.add_epsilon(after, Weight::ZERO, joint);
                joint
            }
            None => after,
        })
    }

    /// The piece for a pattern, or for any row of a lexicon.
    fn piece(&mut self, line: &Line<'_>, token: &Token, sides: Sides) -> Result<Option<Symbol>> {
        let key = (sides, token.filter.clone());
        if let Some(&known) = self.built.get(&key) {
            return Ok(known);
        }
        let label = match sides {
            [Some(column), other]
                if self.file.patterns.contains_key(&column.name)
                    && other == Some(column)
                    && column.index == 0 =>
            {
                if self.open.contains(&column.name) {
                    let message =
                        format!("`{}` is used inside itself", self.file.text(column.name));
                    return Err(line.error(token, message).with_help("repeat it with `*` or `+`"));
                }
                self.compiler.limits().check_nesting(self.open.len())?;
                self.pattern(column.name, &token.filter)?
            }
            _ => any_row(&self.read_rows(line, token, sides)?, &mut self.pieces)?,
        };
        self.built.insert(key, label);
        Ok(label)
    }

    fn rows_of(&mut self, line: &Line<'_>, token: &Token, sides: Sides) -> Result<Rc<Rows>> {
        let key = (sides, token.filter.clone());
        if !self.rows.contains_key(&key) {
            let rows = self.read_rows(line, token, sides)?;
            self.pieces.spend(rows.len())?;
            self.rows.insert(key.clone(), Rc::new(rows));
        }
        Ok(self.rows[&key].clone())
    }

    fn read_rows(&mut self, line: &Line<'_>, token: &Token, sides: Sides) -> Result<Rows> {
        let file = self.file;
        if let Some(column) =
            token.columns().find(|column| !file.lexicons.contains_key(&column.name))
        {
            let name = file.text(column.name);
            if file.patterns.contains_key(&column.name) {
                return Err(line.error(
                    token,
                    format!("`{name}` is a pattern, which has no sides or columns"),
                ));
            }
            let known = file.lexicons.keys().chain(file.patterns.keys()).map(|&it| file.text(it));
            let mut known = Vec::from_iter(known.filter(|it| !it.is_empty()));
            known.sort_unstable();
            let help = match self.compiler.suggest(name, known) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("define it with `LEXICON {name}` or `PATTERN {name}`"),
            };
            return Err(line.error(token, format!("`{name}` is not defined")).with_help(help));
        }
        self.lexicons.rows((line, token), sides, &token.filter, &mut self.pieces)
    }

    fn warn_of_shared_start(&mut self, name: Name, lines: &[Line<'_>]) {
        let is_pattern =
            |token: &Token| token.columns().all(|it| self.file.patterns.contains_key(&it.name));
        for line in lines.iter().filter(|_| lines.len() > 1) {
            let mut first = line.slots.first().into_iter().flatten();
            if let Some(token) = first.find(|token| token.is_repeated && is_pattern(token))
                && self.warned.insert(name)
            {
                let message =
                    "as in lexd, each other line of this pattern can follow this repeat too";
                let warning = line.source.warning(token.span.clone(), message);
                self.compiler.report(
                    warning.with_help("to keep it to its line, put the line in round brackets"),
                );
            }
        }
    }
}
