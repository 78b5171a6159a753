//! Lexicon files: the union of their lines. Only `:`, `\` and `<name>` are special in them.

use crate::fst::{Fst, Pair, Symbol, Symbols};
use crate::session::{Result, Source};
use crate::sfst_format;

pub(super) fn read(source: &Source, symbols: &mut Symbols, has_comments: bool) -> Result<Fst> {
    let (mut pairs, mut bounds) = (Vec::new(), vec![0]);
    for line in source.text.split_terminator('\n') {
        let mut rest = entry_of(line, has_comments);
        let end = source.span_of(rest).end;
        if has_comments && rest.is_empty() {
            continue;
        }
        let untagged = rest.len() - rest.rfind('>').map_or(0, |close| close + 1);
        while let Some(upper) = take_symbol(&mut rest, untagged, symbols) {
            let mut lower = upper;
            if let Some(after) = rest.strip_prefix(':') {
                rest = after;
                lower = take_symbol(&mut rest, untagged, symbols).ok_or_else(|| {
                    let error = source.error(end - 1..end, "this pair has no symbol after its `:`");
                    error.with_help("write `:<>` for a deletion, or `\\:` for a colon")
                })?;
            }
            pairs.extend(Some(Pair::new(upper, lower)).filter(|pair| !pair.is_epsilon()));
        }
        bounds.push(pairs.len());
    }
    Ok(Fst::word_list(bounds.windows(2).map(|line| &pairs[line[0]..line[1]]).collect()))
}

/// The line without its comment, and without the blanks at its end that follow no backslash.
fn entry_of(mut line: &str, has_comments: bool) -> &str {
    if has_comments {
        let is_unquoted = |&at: &usize| !line[..at].ends_with('\\');
        let comment = line.match_indices('%').map(|(at, _)| at).find(is_unquoted);
        line = &line[..comment.unwrap_or(line.len())];
    }
    let trimmed = line.trim_end_matches([' ', '\t', '\r']);
    &line[..line.len().min(trimmed.len() + usize::from(trimmed.ends_with('\\')))]
}

/// The last `untagged` bytes hold no `>`, so no time is lost on searching them again and again.
fn take_symbol(text: &mut &str, untagged: usize, symbols: &mut Symbols) -> Option<Symbol> {
    if text.starts_with('<')
        && text.len() > untagged
        && let Some(close) = memchr::memchr(b'>', text.as_bytes())
    {
        let (name, rest) = text.split_at(close + 1);
        *text = rest;
        return Some(sfst_format::intern(name, symbols));
    }
    let mut characters = text.strip_prefix('\\').unwrap_or(text).chars();
    let character = characters.next()?;
    *text = characters.as_str();
    Some(character.into())
}
