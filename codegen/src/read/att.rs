//! AT&T text, as HFST, foma, lttoolbox and OpenFst write it. Sections divided by `--` are united.

use foldhash::HashMap;

use crate::fst::{FstBuilder, Pair, StateId, Symbol, Symbols, Weight};
use crate::grammar::{ATT_ESCAPES, Grammar};
use crate::session::{Result, Source};

const EPSILONS: [&str; 4] = ["@0@", "@_EPSILON_SYMBOL_@", "<eps>", "<>"];
const SHAPE: &str =
    "a line is `source target surface analysis [weight]`, or `state [weight]` for a final state";

/// With `invert`, column 3 is the analysis and column 4 the surface.
pub(crate) fn read(source: &Source, invert: bool) -> Result<Grammar> {
    let mut reader = Reader {
        source,
        symbols: Symbols::default(),
        builder: FstBuilder::new(),
        states: HashMap::default(),
        first_state: None,
        greek_is_empty: greek_epsilon_is_empty(&source.text),
    };
    let mut fields = Vec::new();
    for line in source.text.split('\n').filter(|line| !line.trim().is_empty()) {
        if line.trim().bytes().all(|byte| byte == b'-') {
            reader.end_section();
            continue;
        }
        fields.clear();
        if line.contains('\t') {
            fields.extend(line.trim_end_matches('\t').split('\t'));
        } else {
            fields.extend(line.split(' ').filter(|field| !field.is_empty()));
        }
        reader.line(line, &fields, invert)?;
    }
    reader.end_section();
    let mut grammar = Grammar::new(reader.symbols, reader.builder.finish());
    grammar.lexicon = grammar.lexicon.optimize();
    Ok(grammar)
}

/// lttoolbox writes the empty string as `ε`, and ends its arcs with a tab. Elsewhere `ε` is a
/// letter if the file has another spelling for empty, or other Greek letters.
fn greek_epsilon_is_empty(text: &str) -> bool {
    let has_field =
        |name: &str| text.contains(&format!("\t{name}")) || text.contains(&format!(" {name}"));
    let has_greek = || text.chars().any(|letter| ('α'..='ω').contains(&letter) && letter != 'ε');
    text.contains('ε')
        && !EPSILONS.into_iter().any(has_field)
        && (text.contains("\t\n") || !has_greek())
}

struct Reader<'a> {
    source: &'a Source,
    symbols: Symbols,
    builder: FstBuilder,
    states: HashMap<u64, StateId>,
    first_state: Option<StateId>,
    greek_is_empty: bool,
}

impl Reader<'_> {
    fn line(&mut self, line: &str, fields: &[&str], invert: bool) -> Result<()> {
        match *fields {
            [state] | [state, _] => {
                let (state, weight) = (self.state(state)?, self.weight(fields.get(1))?);
                weight.into_iter().for_each(|weight| self.builder.set_final(state, weight));
            }
            [from, to, input] | [from, to, input, _] | [from, to, input, _, _] => {
                let (from, to, weight) =
                    (self.state(from)?, self.state(to)?, self.weight(fields.get(4))?);
                let (input, output) =
                    (self.symbol(input), self.symbol(fields.get(3).unwrap_or(&input)));
                if (input == Symbol::IDENTITY) != (output == Symbol::IDENTITY) {
                    let error = self.source.error(
                        self.source.span_of(line),
                        "the identity symbol is paired with another symbol",
                    );
                    return Err(error
                        .with_help("use @_UNKNOWN_SYMBOL_@ on one side, or the identity on both"));
                }
                let pair = if invert { Pair::new(input, output) } else { Pair::new(output, input) };
                weight.into_iter().for_each(|weight| self.builder.add_arc(from, pair, weight, to));
            }
            _ => {
                let message = format!("this line has {} columns", fields.len());
                return Err(self.source.error(self.source.span_of(line), message).with_help(SHAPE));
            }
        }
        Ok(())
    }

    /// A section starts in state 0, or else in the first that it names.
    fn end_section(&mut self) {
        if let Some(start) = self.states.get(&0).copied().or(self.first_state) {
            self.builder.add_epsilon(StateId::START, Weight::ZERO, start);
        }
        self.states = HashMap::default();
        self.first_state = None;
    }

    fn state(&mut self, field: &str) -> Result<StateId> {
        let number = field.trim().parse().map_err(|_| {
            self.source
                .error(self.source.span_of(field), "expected a state number")
                .with_help(SHAPE)
        })?;
        let state = *self.states.entry(number).or_insert_with(|| self.builder.add_state());
        self.first_state.get_or_insert(state);
        Ok(state)
    }

    /// `None` for an infinite weight, which no path can pay.
    fn weight(&self, field: Option<&&str>) -> Result<Option<Weight>> {
        let Some(field) = field.filter(|field| !field.trim().is_empty()) else {
            return Ok(Some(Weight::ZERO));
        };
        if field.trim().parse() == Ok(f64::INFINITY) {
            return Ok(None);
        }
        Weight::parse(field).map(Some).map_err(self.source.blame(self.source.span_of(field)))
    }

    fn symbol(&mut self, field: &str) -> Symbol {
        match field {
            "@_IDENTITY_SYMBOL_@" => Symbol::IDENTITY,
            "@_UNKNOWN_SYMBOL_@" => Symbol::UNKNOWN,
            "ε" if self.greek_is_empty => Symbol::EPSILON,
            _ if EPSILONS.contains(&field) => Symbol::EPSILON,
            _ if field.contains("@_") => {
                let escapes = ATT_ESCAPES.iter().chain(&[(":", "@_COLON_@")]);
                self.symbols.intern(
                    &escapes.fold(field.to_owned(), |name, (plain, escape)| {
                        name.replace(escape, plain)
                    }),
                )
            }
            _ => self.symbols.intern(field),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn relation(text: &str) -> Vec<String> {
        let grammar = read(&Source::new("x.att", text), false).unwrap();
        let relation = grammar.lexicon.relation(&grammar.symbols, 9);
        relation
            .into_iter()
            .map(|((upper, lower), weight)| format!("{lower}:{upper}/{weight}"))
            .collect()
    }

    #[test]
    fn each_tools_spelling_reads_the_same() {
        for text in [
            "0\t1\t@_SPACE_@\ta\t0.5\n1\t2\t@0@\t<n>\t0\n2\t1.0\n",
            "0\t1\t \ta\t0.5\n1\t2\t@_EPSILON_SYMBOL_@\t<n>\n2\t1\n",
            "0\t1\t \ta\t0.500000\t\n1\t2\tε\t<n>\t0.000000\t\n2\t1.000000\n",
            "7 1 @_SPACE_@ a 1.5\r\n1 2 <eps> <n>\r\n2",
        ] {
            assert_eq!(relation(text), [" :a<n>/1.5"], "{text:?}");
        }
    }

    #[test]
    fn greek_epsilon_is_a_letter_in_greek() {
        assert_eq!(relation("0\t1\tμ\tμ\n1\t2\tε\tε\n2\n"), ["με:με/0"]);
    }

    #[test]
    fn sections_are_united() {
        assert_eq!(relation("0\t1\ta\tb\n1\n--\n0\t1\tc\n1\n"), ["a:b/0", "c:c/0"]);
    }

    #[test]
    fn errors_have_their_place() {
        for (text, place) in
            [("0\t1\ta\tb\n1\tx\n", (2, 3)), ("0\tq\ta\tb\n", (1, 3)), ("0 1 a b 1 2\n", (1, 1))]
        {
            let error = read(&Source::new("x.att", text), false).unwrap_err();
            assert_eq!((error.line(), error.column()), (Some(place.0), Some(place.1)), "{error}");
        }
    }
}
