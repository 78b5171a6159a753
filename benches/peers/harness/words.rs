//! Seeded workloads, a token a line.

use std::collections::BTreeSet;

use super::Result;

/// The surface side of a transducer in HFST's AT&T text, with the surface in column 3.
pub struct Surface<'a> {
    arcs: Vec<Vec<(&'a str, usize)>>,
    finals: BTreeSet<usize>,
}

impl<'a> Surface<'a> {
    pub fn read(att: &'a str) -> Result<Self> {
        let mut surface = Self { arcs: Vec::new(), finals: BTreeSet::new() };
        for line in att.lines() {
            let fields: Vec<&str> = line.split('\t').collect();
            let source: usize = fields[0].parse()?;
            surface.arcs.resize(surface.arcs.len().max(source + 1), Vec::new());
            match fields[1..] {
                [target, "@_SPACE_@", ..] => surface.arcs[source].push((" ", target.parse()?)),
                [target, symbol, ..] if symbol.len() > 2 && symbol.starts_with('@') => {
                    surface.arcs[source].push(("", target.parse()?))
                }
                [target, symbol, ..] => surface.arcs[source].push((symbol, target.parse()?)),
                _ => drop(surface.finals.insert(source)),
            }
        }
        Ok(surface)
    }

    /// Every form of an acyclic transducer that has no space, shuffled.
    pub fn all_forms(&self) -> String {
        let mut forms = BTreeSet::new();
        let mut pending = vec![(0, String::new())];
        while let Some((state, form)) = pending.pop() {
            let arcs = self.arcs[state].iter().filter(|(symbol, _)| *symbol != " ");
            pending.extend(arcs.map(|(symbol, target)| (*target, format!("{form}{symbol}"))));
            if self.finals.contains(&state) {
                forms.insert(form);
            }
        }
        shuffled(forms)
    }

    /// Distinct words of 2 to 24 letters, from random paths. Flag diacritics are not obeyed, so
    /// some may be unknown.
    pub fn random_forms(&self, count: usize) -> String {
        let mut random = fastrand::Rng::with_seed(1);
        let mut forms = BTreeSet::new();
        for _ in 0..count * 200 {
            let (mut state, mut form) = (0, String::new());
            for _ in 0..100 {
                let arcs = self.arcs.get(state).map_or(&[][..], Vec::as_slice);
                let choices = arcs.len() + usize::from(self.finals.contains(&state));
                let Some(&(symbol, target)) = arcs.get(random.usize(..choices.max(1))) else {
                    break;
                };
                form.push_str(symbol);
                state = target;
            }
            if self.finals.contains(&state)
                && (2..=24).contains(&form.chars().count())
                && form.chars().all(char::is_alphabetic)
            {
                forms.insert(form);
            }
            if forms.len() == count {
                break;
            }
        }
        shuffled(forms)
    }
}

pub fn shuffled(forms: BTreeSet<String>) -> String {
    let mut forms: Vec<String> = forms.into_iter().filter(|form| !form.is_empty()).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut forms);
    forms.join("\n") + "\n"
}

/// `count` tokens drawn by a table of forms and counts that has a header.
pub fn running_text(frequencies: &str, count: usize) -> Result<String> {
    let (mut total, mut forms) = (0u64, Vec::new());
    for (form, frequency) in frequencies.lines().skip(1).filter_map(|line| line.split_once('\t')) {
        total += frequency.parse::<u64>()?;
        forms.push((total, form));
    }
    let mut random = fastrand::Rng::with_seed(1);
    let draw = |_| {
        let point = random.u64(..total);
        [forms[forms.partition_point(|&(end, _)| end <= point)].1, "\n"]
    };
    Ok((0..count).flat_map(draw).collect())
}

/// `text` with rare words in place of some tokens, so that one token in twenty has not occurred
/// before. They come from `rare` in its order, and half of them repeat an earlier one, the likelier
/// the more often it has occurred: Simon's model, in which most words occur once.
pub fn with_long_tail(text: &str, rare: &str) -> Result<String> {
    let mut tokens = Vec::from_iter(text.lines());
    let common = BTreeSet::from_iter(text.lines());
    let mut unseen = rare.lines().filter(|word| !common.contains(word));
    let mut wanted = (tokens.len() / 20).saturating_sub(common.len());
    let (mut random, mut tail) = (fastrand::Rng::with_seed(1), Vec::new());
    let (mut seen, count) = (BTreeSet::new(), tokens.len());
    for (index, token) in tokens.iter_mut().enumerate() {
        // First occurrences stay, so that no common word is lost.
        let draw = if seen.insert(*token) { usize::MAX } else { random.usize(..count - index) };
        if draw < wanted {
            wanted -= 1;
            *token = unseen.next().ok_or("there are too few rare words")?;
            tail.push(*token);
        } else if draw < 2 * wanted && !tail.is_empty() {
            *token = tail[random.usize(..tail.len())];
            tail.push(*token);
        }
    }
    Ok(tokens.join("\n") + "\n")
}
