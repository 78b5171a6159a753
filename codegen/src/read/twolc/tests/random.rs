//! Random grammars, as trees that the direct checker reads and as text that the compilers read.

use std::fmt::{self, Display};

use fastrand::Rng;

/// The character `0` is the empty symbol.
pub(super) type TestPair = (char, char);

pub(super) const EDGE: TestPair = ('#', '0');
/// The members of the set `S`.
pub(super) const SET: [char; 2] = ['a', 'b'];

#[derive(Clone, Debug)]
pub(super) enum Regex {
    Pair(TestPair),
    Lexical(char),
    Surface(char),
    /// `S`, `S:` and `:S`, by which sides must be in the set.
    Set(bool, bool),
    Any,
    Edge,
    Sequence(Vec<Regex>),
    /// One of `|`, `&`, `-` and `/`.
    Infix(char, Box<[Regex; 2]>),
    /// One of `~`, `\`, `$`, `*`, `+`, and `(` for an option.
    Unary(char, Box<Regex>),
}

#[derive(Clone, Debug)]
pub(super) struct TestRule {
    /// One pair, or with the long arrows, several.
    pub centre: Vec<TestPair>,
    pub operator: &'static str,
    pub contexts: Vec<[Regex; 2]>,
    pub exceptions: Vec<[Regex; 2]>,
}

#[derive(Clone, Debug)]
pub(super) struct TestGrammar {
    pub pairs: Vec<TestPair>,
    pub rules: Vec<TestRule>,
}

impl TestGrammar {
    /// Few symbols and short contexts, so that contexts overlap and rules share centres.
    pub fn random(random: &mut Rng) -> Self {
        let mut pairs = vec![('a', 'a'), ('b', 'b'), ('c', 'c'), ('a', 'b')];
        pairs.extend(
            [('a', 'c'), ('b', '0'), ('c', 'a'), ('0', 'b')].into_iter().filter(|_| random.bool()),
        );
        let mut grammar = Self { pairs, rules: Vec::new() };
        grammar.rules = (0..random.usize(1..=3)).map(|_| grammar.rule(random)).collect();
        grammar
    }

    fn rule(&self, random: &mut Rng) -> TestRule {
        let length = if random.u8(..6) == 0 { 2 } else { 1 };
        let mut contexts = |counts| -> Vec<[Regex; 2]> {
            let count = random.usize(counts);
            (0..count).map(|_| [self.sequence(random, 2), self.sequence(random, 2)]).collect()
        };
        let (contexts, mut exceptions) = (contexts(1..4), contexts(1..3));
        exceptions.retain(|_| random.u8(..4) == 0);
        TestRule {
            centre: (0..length).map(|_| self.pairs[random.usize(2..self.pairs.len())]).collect(),
            operator: ["=>", "=>", "<=>", "<=>", "<=", "/<="][random.usize(..6)],
            contexts,
            exceptions,
        }
    }

    fn sequence(&self, random: &mut Rng, depth: usize) -> Regex {
        let length = [0, 1, 1, 1, 2][random.usize(..5)];
        Regex::Sequence((0..length).map(|_| self.regex(random, depth)).collect())
    }

    fn regex(&self, random: &mut Rng, depth: usize) -> Regex {
        let pair = self.pairs[random.usize(..self.pairs.len())];
        match random.u8(..if depth == 0 { 10 } else { 15 }) {
            0..=3 => Regex::Pair(pair),
            4 | 5 => Regex::Lexical(pair.0),
            6 => Regex::Surface(pair.1),
            7 => [(true, true), (true, false), (false, true)].map(|(a, b)| Regex::Set(a, b))
                [random.usize(..3)]
            .clone(),
            8 => Regex::Any,
            9 => Regex::Edge,
            10 | 11 => {
                let operands = [self.sequence(random, depth - 1), self.regex(random, depth - 1)];
                Regex::Infix(['|', '|', '&', '-', '/', '/'][random.usize(..6)], Box::new(operands))
            }
            12 => self.sequence(random, depth - 1),
            _ => {
                let operator = ['~', '\\', '$', '*', '*', '+', '('][random.usize(..7)];
                Regex::Unary(operator, Box::new(self.regex(random, depth - 1)))
            }
        }
    }
}

fn spell(pairs: &[TestPair]) -> String {
    pairs.iter().map(|(lexical, surface)| format!("{lexical}:{surface} ")).collect()
}

impl Display for Regex {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pair((lexical, surface)) if lexical == surface => write!(out, "{lexical}"),
            Self::Pair((lexical, surface)) => write!(out, "{lexical}:{surface}"),
            Self::Lexical(symbol) => write!(out, "{symbol}:"),
            Self::Surface(symbol) => write!(out, ":{symbol}"),
            Self::Set(true, true) => write!(out, "S"),
            Self::Set(true, false) => write!(out, "S:"),
            Self::Set(false, _) => write!(out, ":S"),
            Self::Any => write!(out, "?"),
            Self::Edge => write!(out, ".#."),
            Self::Sequence(parts) => {
                write!(
                    out,
                    "[ {} ]",
                    parts.iter().map(Self::to_string).collect::<Vec<_>>().join(" ")
                )
            }
            Self::Infix(operator, parts) => write!(out, "[ {} {operator} {} ]", parts[0], parts[1]),
            Self::Unary('(', body) => write!(out, "( {body} )"),
            Self::Unary(operator @ ('*' | '+'), body) => write!(out, "[ {body} {operator} ]"),
            Self::Unary(operator, body) => write!(out, "[ {operator} {body} ]"),
        }
    }
}

impl Display for TestRule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.centre.len() {
            1 => writeln!(out, "{}{}", spell(&self.centre), self.operator)?,
            _ => {
                writeln!(out, "<[ {}]> {}", spell(&self.centre), self.operator.replace('=', "=="))?
            }
        }
        self.contexts.iter().try_for_each(|[left, right]| writeln!(out, "  {left} _ {right} ;"))?;
        if !self.exceptions.is_empty() {
            writeln!(out, "except")?;
        }
        self.exceptions.iter().try_for_each(|[left, right]| writeln!(out, "  {left} _ {right} ;"))
    }
}

impl Display for TestGrammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "Alphabet {};\nSets S = a b ;\nRules", spell(&self.pairs))?;
        (0..).zip(&self.rules).try_for_each(|(number, rule)| write!(out, "\"r{number}\" {rule}"))
    }
}
