//! Lists in messages.

/// How many items one message lists.
const MOST_LISTED: usize = 12;

/// The first few items, in quotes.
pub fn list(items: impl ExactSizeIterator<Item = impl std::fmt::Display>) -> String {
    let unlisted = items.len().saturating_sub(MOST_LISTED);
    let listed: Vec<String> = items.take(MOST_LISTED).map(|item| format!("`{item}`")).collect();
    match unlisted {
        0 => listed.join(", "),
        _ => format!("{} and {unlisted} more", listed.join(", ")),
    }
}
