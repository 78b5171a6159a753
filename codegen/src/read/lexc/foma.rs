//! How foma reads the words of a lexicon.

use super::scan::{Kind, Scanner, Token};
use crate::session::Span;

/// A declared symbol that begins with `first`, in which a colon is a plain character.
pub(super) fn with_colons(first: Token, scanner: &mut Scanner) -> Span {
    let mut span = first.span;
    while let Some(next) =
        scanner.peek().filter(|next| next.span.start == span.end && is_plain(next))
    {
        (span.end, scanner.position) = (next.span.end, next.span.end);
    }
    span
}

fn is_plain(token: &Token) -> bool {
    matches!(token.kind, Kind::Word | Kind::Colon)
}

/// foma's form is the last run without a space before the continuation, divided at its first colon.
/// Leaves only that form in the tokens of an entry, and gives the place of what stood before it.
pub(super) fn keep_last_form(tokens: &mut Vec<Token>) -> Option<Span> {
    let has_info = tokens.last()?.kind == Kind::Info;
    let end = tokens.len().checked_sub(1 + usize::from(has_info))?;
    if !tokens[..end].iter().all(is_plain) {
        return None;
    }
    let start = (1..end).rfind(|&at| tokens[at - 1].span.end < tokens[at].span.start).unwrap_or(0);
    let lower = (start..end).find(|&at| tokens[at].kind == Kind::Colon).map_or(end, |at| at + 1);
    if lower < end {
        let span = tokens[lower].span.start..tokens[end - 1].span.end;
        tokens.splice(lower..end, [Token { kind: Kind::Word, span }]);
    }
    tokens.drain(..start).map(|token| token.span).reduce(|first, last| first.start..last.end)
}
