//! Other spellings that a token may stand for, such as `c` for `č`.

use oblik_runtime::internal::stored_spelling_variants;
use oblik_runtime::{Analyzer, Diagnostic};

/// That text may have `written` where the grammar has `meant`.
#[derive(Debug, PartialEq)]
pub struct Rule {
    pub written: Vec<char>,
    pub meant: String,
    pub weight: f64,
}

/// A rule applied at a character of a token.
pub type Edit<'r> = (usize, &'r Rule);

/// The rules of the grammar's sets of these `names`, each also with capitals.
pub fn rules_of(analyzer: &Analyzer, names: &[String]) -> Result<Vec<Rule>, Diagnostic> {
    let rows = || {
        stored_spelling_variants(analyzer).lines().filter_map(|line| {
            let mut cells = line.split('\t');
            Some((cells.next()?, cells.next()?, cells.next()?, cells.next()?.parse().ok()?))
        })
    };
    if let Some(name) = names.iter().find(|&name| rows().all(|(set, ..)| set != name)) {
        let mut sets: Vec<&str> = rows().map(|(set, ..)| set).collect();
        sets.dedup();
        let help = match sets.is_empty() {
            true => format!("list them in {name}.relax, in the grammar's folder or after `-g`"),
            false => format!("it has: {}", sets.join(", ")),
        };
        let message = format!("the grammar has no set of spellings named `{name}`");
        return Err(Diagnostic::error(message).with_help(help));
    }
    let mut rules = Vec::new();
    for (_, written, meant, weight) in rows().filter(|(set, ..)| names.iter().any(|it| it == set)) {
        for recase in [str::to_owned, capitalised, str::to_uppercase] {
            let rule =
                Rule { written: recase(written).chars().collect(), meant: recase(meant), weight };
            if !rule.written.is_empty() && !rules.contains(&rule) {
                rules.push(rule);
            }
        }
    }
    Ok(rules)
}

fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// Every place in `word` where a rule applies, from left to right.
pub fn sites<'r>(word: &[char], rules: &'r [Rule]) -> Vec<Edit<'r>> {
    let at = |start| rules.iter().map(move |rule| (start, rule));
    let applies = |&(start, rule): &Edit<'_>| word[start..].starts_with(&rule.written);
    (0..word.len()).flat_map(at).filter(applies).collect()
}

/// Visits the sets of `sites` that do not overlap, fewest first and from none on, until `read`
/// gives `None`. That says how many characters of the token the lexicon can read with one set,
/// and edits further on are not added to it.
pub fn search<'r>(sites: &[Edit<'r>], mut read: impl FnMut(&[Edit<'r>]) -> Option<usize>) {
    let mut waiting = std::collections::VecDeque::from([Vec::new()]);
    while let Some(edits) = waiting.pop_front() {
        let Some(reach) = read(&edits) else { return };
        let free = edits.last().map_or(0, |(start, rule)| start + rule.written.len());
        let next = sites.iter().filter(|(start, _)| (free..=reach).contains(start));
        waiting.extend(next.map(|&edit| [&edits[..], &[edit]].concat()));
    }
}
