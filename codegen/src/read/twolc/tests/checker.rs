//! The definitions of the rules, checked directly on strings of pairs with no automaton.

use std::collections::BTreeSet;

use super::random::{EDGE, Regex, SET, TestGrammar, TestPair, TestRule};

impl Regex {
    fn matches(&self, pairs: &[TestPair]) -> bool {
        let one = |test: &dyn Fn(TestPair) -> bool| matches!(*pairs, [pair] if pair != EDGE && test(pair));
        let mut splits = (0..=pairs.len()).map(|at| pairs.split_at(at));
        match self {
            Self::Pair(wanted) => pairs == [*wanted],
            Self::Lexical(symbol) => one(&|pair| pair.0 == *symbol),
            Self::Surface(symbol) => one(&|pair| pair.1 == *symbol),
            Self::Set(lexical, surface) => one(&|pair| {
                (!lexical || SET.contains(&pair.0)) && (!surface || SET.contains(&pair.1))
            }),
            Self::Any => pairs.len() == 1,
            Self::Edge => pairs == [EDGE],
            Self::Sequence(parts) => in_a_row(parts, pairs),
            Self::Infix('|', parts) => parts[0].matches(pairs) || parts[1].matches(pairs),
            Self::Infix('&', parts) => parts[0].matches(pairs) && parts[1].matches(pairs),
            Self::Infix('-', parts) => parts[0].matches(pairs) && !parts[1].matches(pairs),
            Self::Infix(_, parts) => ignoring(&parts[0], &parts[1], &mut Vec::new(), pairs),
            Self::Unary('~', body) => !body.matches(pairs),
            Self::Unary('\\', body) => pairs.len() == 1 && !body.matches(pairs),
            Self::Unary('$', body) => splits.any(|(_, rest)| body.begins(rest)),
            Self::Unary('(', body) => pairs.is_empty() || body.matches(pairs),
            Self::Unary('*', _) if pairs.is_empty() => true,
            Self::Unary(_, body) => {
                body.matches(pairs)
                    || splits.skip(1).any(|(first, rest)| body.matches(first) && self.matches(rest))
            }
        }
    }

    fn begins(&self, pairs: &[TestPair]) -> bool {
        (0..=pairs.len()).any(|end| self.matches(&pairs[..end]))
    }

    fn ends(&self, pairs: &[TestPair]) -> bool {
        (0..=pairs.len()).any(|start| self.matches(&pairs[start..]))
    }
}

fn in_a_row(parts: &[Regex], pairs: &[TestPair]) -> bool {
    match parts {
        [] => pairs.is_empty(),
        [only] => only.matches(pairs),
        [first, rest @ ..] => {
            (0..=pairs.len()).any(|at| first.matches(&pairs[..at]) && in_a_row(rest, &pairs[at..]))
        }
    }
}

fn ignoring(body: &Regex, noise: &Regex, kept: &mut Vec<TestPair>, rest: &[TestPair]) -> bool {
    let Some(&first) = rest.first() else { return body.matches(kept) };
    kept.push(first);
    let with_first = ignoring(body, noise, kept, &rest[1..]);
    kept.pop();
    with_first
        || (1..=rest.len())
            .any(|at| noise.matches(&rest[..at]) && ignoring(body, noise, kept, &rest[at..]))
}

impl TestRule {
    fn applies(&self, before: &[TestPair], after: &[TestPair]) -> bool {
        let holds = |[left, right]: &[Regex; 2]| left.ends(before) && right.begins(after);
        self.contexts.iter().any(holds) && !self.exceptions.iter().any(holds)
    }
}

/// Whether `found` has the lexical side of `centre`, whose insertions may be left out.
fn same_lexical(centre: &[TestPair], found: &[TestPair]) -> bool {
    let Some((first, rest)) = centre.split_first() else { return found.is_empty() };
    (first.0 == '0' && same_lexical(rest, found))
        || found.first().is_some_and(|pair| pair.0 == first.0 && same_lexical(rest, &found[1..]))
}

impl TestGrammar {
    fn allows(&self, word: &[TestPair]) -> bool {
        let stretches = (0..=word.len())
            .flat_map(|start| (start..=word.len().min(start + 2)).map(move |end| (start, end)));
        stretches.into_iter().all(|(start, end)| {
            let (before, found, after) = (&word[..start], &word[start..end], &word[end..]);
            self.rules.iter().all(|rule| {
                let restricts =
                    |rule: &TestRule| rule.operator.ends_with('>') && rule.centre == found;
                // The permissions of `=>` rules about one pair add up.
                let permits = |other: &TestRule| restricts(other) && other.applies(before, after);
                let is_permitted = || {
                    if found.len() == 1 { self.rules.iter().any(permits) } else { permits(rule) }
                };
                let is_banned = match rule.operator {
                    "<=" | "<=>" => found != rule.centre && same_lexical(&rule.centre, found),
                    "/<=" => found == rule.centre,
                    _ => false,
                };
                (!restricts(rule) || is_permitted()) && !(is_banned && rule.applies(before, after))
            })
        })
    }

    /// The surface strings of at most `length` characters that the rules give for `lexical`.
    pub fn surfaces(&self, lexical: &str, length: usize) -> BTreeSet<String> {
        let symbols: Vec<char> = format!("#{lexical}#").chars().collect();
        let mut surfaces = BTreeSet::new();
        let mut pending = vec![(0, Vec::<TestPair>::new())];
        while let Some((read, word)) = pending.pop() {
            let surface: String =
                word.iter().map(|pair| pair.1).filter(|&one| one != '0').collect();
            if surface.len() > length {
                continue;
            }
            if read == symbols.len() && !surfaces.contains(&surface) && self.allows(&word) {
                surfaces.insert(surface);
            }
            for &pair in self.pairs.iter().chain(&[EDGE, ('q', 'q')]) {
                if pair.0 == '0' || Some(&pair.0) == symbols.get(read) {
                    pending
                        .push((read + usize::from(pair.0 != '0'), [&word[..], &[pair]].concat()));
                }
            }
        }
        surfaces
    }
}
