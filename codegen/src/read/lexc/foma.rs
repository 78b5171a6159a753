//! How foma reads the words of an entry.

use super::scan::{Kind, Token};
use crate::session::Span;

/// foma's form is the last run without a space before the continuation, divided at its first colon.
/// Leaves only that form in the tokens of an entry, and gives the place of what stood before it.
pub(super) fn keep_last_form(tokens: &mut Vec<Token>) -> Option<Span> {
    let has_info = tokens.last()?.kind == Kind::Info;
    let end = tokens.len().checked_sub(1 + usize::from(has_info))?;
    if tokens[..end].iter().any(|token| !matches!(token.kind, Kind::Word | Kind::Colon)) {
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
