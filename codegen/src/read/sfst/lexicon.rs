//! Lexicon files: the union of their lines. Only `:`, `\` and `<name>` are special in them.

use crate::fst::{Fst, Pair, StateId, Symbol, Symbols, TooLarge, TrieBuilder, Weight};
use crate::session::{Diagnostic, Options, Place, Result, Source};

pub(super) fn read(source: &Source, symbols: &mut Symbols, options: &Options) -> Result<Fst> {
    let mut trie = TrieBuilder::new();
    let mut pairs = Vec::new();
    let mut start = 0;
    for line in source.text.split_terminator('\n') {
        let mut rest = entry_of(line, options.lexicon_comments);
        let end = start + rest.len();
        start += line.len() + 1;
        if options.lexicon_comments && rest.is_empty() {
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
            pairs.push(Pair::new(upper, lower));
        }
        let last = trie.add_path(StateId::START, pairs.drain(..));
        trie.builder.set_final(last, Weight::ZERO);
        TooLarge::check(trie.builder.size(), options.limits.max_automaton_size)
            .map_err(|large| Diagnostic::from(large).at(Place::file(&source.path)))?;
    }
    Ok(trie.finish())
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
        return Some(if name == "<>" { Symbol::EPSILON } else { symbols.intern(name) });
    }
    let mut characters = text.strip_prefix('\\').unwrap_or(text).chars();
    let character = characters.next()?;
    *text = characters.as_str();
    Some(character.into())
}
