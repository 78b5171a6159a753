//! Random, highly ambiguous morpheme grammars, shared by the build script and the tests.

pub const GRAMMAR_COUNT: u64 = 24;
pub const LETTERS: [&str; 3] = ["a", "č", "ć"];
const GROUP_COUNT: usize = 4;
const CONCEPTS: [&str; 6] =
    ["Prefix", "Root", "Suffix", "GenitiveCase", "DativeCase", "PluralNumber"];

pub struct Row {
    pub form: String,
    pub lemma: String,
    pub features: Vec<&'static str>,
    pub weight: u32,
}

pub enum Rule {
    Group(usize),
    Sequence(Box<Rule>, Box<Rule>),
    Choice(Box<Rule>, Box<Rule>),
    Optional(Box<Rule>),
    /// Of the first group, which has no zero morph.
    Star,
}

pub struct Model {
    pub groups: Vec<Vec<Row>>,
    pub main: Rule,
}

impl Model {
    pub fn new(seed: u64) -> Self {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut rows_of = |group| {
            let mut rows: Vec<Row> = (0..random.usize(2..7)).map(|_| row(random, group)).collect();
            let mut seen = std::collections::BTreeSet::new();
            rows.retain(|row| {
                seen.insert((row.form.clone(), row.lemma.clone(), row.features.clone()))
            });
            rows
        };
        let groups = (0..GROUP_COUNT).map(&mut rows_of).collect();
        // Cyclic prefixes before a root are where starts and ends of different parses could meet.
        let prefixed = Rule::Sequence(Box::new(Rule::Star), Box::new(Rule::Group(1)));
        let suffixed = Rule::Sequence(Box::new(Rule::Group(2)), Box::new(Rule::Group(3)));
        let other = Rule::Choice(Box::new(suffixed), Box::new(rule(random, 3)));
        Self { groups, main: Rule::Choice(Box::new(prefixed), Box::new(other)) }
    }
}

fn row(random: &mut fastrand::Rng, group: usize) -> Row {
    let mut text = |shortest| {
        (0..random.usize(shortest..3)).map(|_| LETTERS[random.usize(..3)]).collect::<String>()
    };
    let (form, other) = (text(usize::from(group == 0)), text(0));
    let lemma = if random.bool() { form.clone() } else { other };
    let features = vec![CONCEPTS[random.usize(..3)], CONCEPTS[random.usize(3..6)]];
    Row { form, lemma, features, weight: random.u32(..3) }
}

fn rule(random: &mut fastrand::Rng, depth: usize) -> Rule {
    let choice = if depth == 0 { random.usize(..4) } else { random.usize(4..9) };
    let group = random.usize(..GROUP_COUNT);
    let mut part = || Box::new(rule(random, depth - 1));
    match choice {
        0 => Rule::Star,
        1..4 => Rule::Group(group),
        4 => Rule::Optional(part()),
        5 | 6 => Rule::Choice(part(), part()),
        _ => Rule::Sequence(part(), part()),
    }
}

/// What follows each of the [`stems`], unless a hyphen and another stem do.
pub const ENDINGS: [&str; 7] = ["", "a", "ama", "om", "ovima", "\n", "a\nb"];

pub fn stems() -> Vec<String> {
    let random = &mut fastrand::Rng::with_seed(1);
    let letters = ['a', 'b', 'c', 'm', 'o', 'č', '\n', '\'', '"', '\\', '\u{202e}'];
    let stem = |number: usize| {
        let length =
            if number.is_multiple_of(20) { random.usize(10..40) } else { random.usize(1..7) };
        (0..length).map(|_| letters[random.usize(..letters.len())]).collect()
    };
    (0..400).map(stem).collect()
}
