//! AT&T text, as HFST, foma, lexd, lttoolbox and OpenFst write it. Sections divided by `--` are united.

mod dialect;
#[cfg(test)]
mod tests;

use std::path::Path;

use foldhash::HashMap;

use self::dialect::{Dialect, EPSILONS, fields_of};
use crate::fst::{FstBuilder, Pair, StateId, Symbol, Symbols, TooLarge, Weight};
use crate::grammar::links::{Noter, may_be_empty};
use crate::grammar::{ATT_ESCAPES, Grammar, special_symbol};
use crate::session::{Compiler, Links, Result, Source};

const SHAPE: &str =
    "a line is `source target surface analysis [weight]`, or `state [weight]` for a final state";

pub(super) fn read_file(compiler: &mut Compiler, path: &Path) -> Result<Grammar> {
    compiler.step("reading AT&T text", |compiler| {
        let (source, invert) = (compiler.read_source(path)?, compiler.options.invert);
        read(compiler, &source, invert)
    })
}

/// With `invert`, column 3 is the analysis and column 4 the surface.
pub(crate) fn read(compiler: &mut Compiler, source: &Source, invert: bool) -> Result<Grammar> {
    let mut reader = Reader {
        source,
        dialect: Dialect::of(compiler, source),
        symbols: Symbols::default(),
        builder: FstBuilder::new(),
        states: HashMap::default(),
        first_line: None,
        steps: Vec::new(),
        graph: compiler.links.as_mut().map_or(0, Links::new_graph),
    };
    let (mut fields, limit) = (Vec::new(), compiler.limits().max_automaton_size);
    for line in source.text.split('\n').filter(|line| !line.trim().is_empty()) {
        if line.trim().bytes().all(|byte| byte == b'-') {
            reader.end_section(compiler);
            continue;
        }
        fields_of(line, &mut fields);
        reader.line(compiler, line, &fields, invert)?;
        TooLarge::check(reader.builder.size(), limit)
            .map_err(source.blame(source.span_of(line)))?;
    }
    reader.end_section(compiler);
    let mut grammar = Grammar::new(reader.symbols, reader.builder.finish());
    grammar.lexicon = grammar.lexicon.optimize();
    Ok(grammar)
}

struct Reader<'a> {
    source: &'a Source,
    dialect: Dialect,
    symbols: Symbols,
    builder: FstBuilder,
    states: HashMap<u64, StateId>,
    /// This section's first line, and the state that it is about.
    first_line: Option<(&'a str, u64)>,
    /// Each line's state and target, kept only if the first line is not about state 0.
    steps: Vec<(u64, u64)>,
    /// The number of the file's graph among the links.
    graph: u32,
}

impl<'a> Reader<'a> {
    fn line(
        &mut self,
        compiler: &mut Compiler,
        line: &'a str,
        fields: &[&str],
        invert: bool,
    ) -> Result<()> {
        let step = match *fields {
            [state] | [state, _] => {
                let ((number, state), weight) = (self.state(state)?, self.weight(fields.get(1))?);
                weight.into_iter().for_each(|weight| self.builder.set_final(state, weight));
                (number, number)
            }
            [from, to, input] | [from, to, input, _] | [from, to, input, _, _] => {
                let (from, to, weight) =
                    (self.state(from)?, self.state(to)?, self.weight(fields.get(4))?);
                let output = fields.get(3).copied().unwrap_or(input);
                let [input, output] = self.dialect.plain([input, output]).map(|it| self.symbol(it));
                if (input == Symbol::IDENTITY) != (output == Symbol::IDENTITY) {
                    let error = self.source.error(
                        self.source.span_of(line),
                        "the identity symbol is paired with another symbol",
                    );
                    return Err(error
                        .with_help("use @_UNKNOWN_SYMBOL_@ on one side, or the identity on both"));
                }
                let pair = if invert { Pair::new(input, output) } else { Pair::new(output, input) };
                if let Some(weight) = weight {
                    self.builder.add_arc(from.1, pair, weight, to.1);
                    if let Some(links) = &mut compiler.links
                        && may_be_empty(&[pair], &self.symbols)
                    {
                        let place = self.source.place(self.source.span_of(line));
                        let ends = [from.1, to.1].map(|state| (self.graph, state.0));
                        Noter::new(links, &self.symbols, None, place).path(ends, &[pair], weight);
                    }
                }
                (from.0, to.0)
            }
            _ => {
                let message = format!("this line has {} columns", fields.len());
                return Err(self.source.error(self.source.span_of(line), message).with_help(SHAPE));
            }
        };
        if self.first_line.get_or_insert((line, step.0)).1 != 0 {
            self.steps.push(step);
        }
        Ok(())
    }

    fn end_section(&mut self, compiler: &mut Compiler) {
        let (states, steps) = (std::mem::take(&mut self.states), std::mem::take(&mut self.steps));
        let Some((line, mut start)) = self.first_line.take() else { return };
        if start != 0 && states.contains_key(&0) {
            let (chosen, is_in_doubt) = self.dialect.start(start, &steps);
            if is_in_doubt {
                let message = format!(
                    "OpenFst would start in state {start} and HFST in state 0; {chosen} is taken"
                );
                let warning = self.source.warning(self.source.span_of(line), message);
                compiler.report(warning.with_help("number the start 0, and put its lines first"));
            }
            start = chosen;
        }
        self.builder.add_epsilon(StateId::START, Weight::ZERO, states[&start]);
    }

    fn state(&mut self, field: &str) -> Result<(u64, StateId)> {
        let number = field.trim().parse().map_err(|_| {
            self.source
                .error(self.source.span_of(field), "expected a state number")
                .with_help(SHAPE)
        })?;
        Ok((number, *self.states.entry(number).or_insert_with(|| self.builder.add_state())))
    }

    /// `None` for an infinite weight, which no path can pay.
    fn weight(&self, field: Option<&&str>) -> Result<Option<Weight>> {
        let Some(field) = field.filter(|field| !field.trim().is_empty()) else {
            return Ok(Some(Weight::ZERO));
        };
        if field.trim().parse() == Ok(f64::INFINITY) {
            return Ok(None);
        }
        // HFST writes weights in the user's locale.
        let with_point = |error| Weight::parse(&field.replacen(',', ".", 1)).map_err(|_| error);
        let weight = Weight::parse(field).or_else(with_point);
        weight.map(Some).map_err(self.source.blame(self.source.span_of(field)))
    }

    fn symbol(&mut self, field: &str) -> Symbol {
        if EPSILONS.contains(&field) {
            return Symbol::EPSILON;
        }
        if !field.contains("@_") {
            return self.symbols.intern(field);
        }
        special_symbol(field).unwrap_or_else(|| {
            let escapes = ATT_ESCAPES.iter().chain(&[(":", "@_COLON_@")]);
            let name =
                escapes.fold(field.to_owned(), |name, (plain, escape)| name.replace(escape, plain));
            self.symbols.intern(&name)
        })
    }
}
