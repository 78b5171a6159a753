//! Finds the name that a misspelt one was meant to be.

/// The candidate that `name` is most likely a slip for, if any is close.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name: String = name.chars().take(100).flat_map(char::to_lowercase).collect();
    let likeness = |candidate: &'a str| {
        let lower = candidate.to_lowercase();
        let likeness = strsim::jaro_winkler(&name, &lower);
        // That measure misses two swapped letters in a short name.
        let is_swap = name.len() == lower.len()
            && name.chars().all(|letter| lower.contains(letter))
            && strsim::osa_distance(&name, &lower) == 1;
        (likeness > 0.75 || is_swap).then_some((likeness, candidate))
    };
    candidates
        .into_iter()
        .filter_map(likeness)
        .max_by(|left, right| left.0.total_cmp(&right.0).then(right.1.cmp(left.1)))
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn slips_are_found_and_strangers_are_not() {
        let names = ["Dat", "Sg", "Genitive"];
        let found = ["Dta", "gS", "genitiv", "Pl"].map(|name| nearest(name, names));
        assert_eq!(found, [Some("Dat"), Some("Sg"), Some("Genitive"), None]);
    }
}
