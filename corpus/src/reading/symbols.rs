//! Finds the tags in an analysis.

use foldhash::HashMap;
use oblik_runtime::Analyzer;

/// The tags that a grammar declares, as a trie.
pub(super) struct TagSymbols {
    begins_tag: [bool; 256],
    /// From a node and a byte to the next node, and whether a tag ends there.
    edges: HashMap<(u32, u8), (u32, bool)>,
    /// Whether some look like tags. If none does, the grammar is likely to spell its tags out.
    pub has_usual_tags: bool,
}

impl TagSymbols {
    pub fn new(analyzer: &Analyzer) -> Self {
        Self::of(analyzer.tags().into_iter().flatten().filter(|_| !analyzer.has_morphemes()))
    }

    pub fn of<'t>(tags: impl Iterator<Item = &'t str>) -> Self {
        let mut symbols =
            Self { begins_tag: [false; 256], edges: HashMap::default(), has_usual_tags: false };
        for tag in tags.map(str::as_bytes).filter(|tag| !tag.is_empty()) {
            symbols.begins_tag[usize::from(tag[0])] = true;
            symbols.has_usual_tags |= tag_name(tag) != tag;
            let mut node = 0;
            for (index, &byte) in tag.iter().enumerate() {
                let fresh = symbols.edges.len() as u32 + 1;
                let (next, ends_tag) = symbols.edges.entry((node, byte)).or_insert((fresh, false));
                *ends_tag |= index + 1 == tag.len();
                node = *next;
            }
        }
        symbols
    }

    /// The length of the longest tag that `text` begins with.
    #[inline]
    pub fn declared(&self, text: &[u8]) -> Option<usize> {
        if !self.begins_tag[usize::from(*text.first()?)] {
            return None;
        }
        let (mut node, mut found) = (0, None);
        for (index, &byte) in text.iter().enumerate() {
            let Some(&(next, ends_tag)) = self.edges.get(&(node, byte)) else { break };
            (node, found) = (next, if ends_tag { Some(index + 1) } else { found });
        }
        found
    }
}

/// The length of what looks like a tag at the start of `text`, if that begins with `opener`: `<n>`,
/// or `+N`, which runs up to the next `+` or a compound's `#`.
pub(super) fn spelt_tag(text: &[u8], opener: u8) -> Option<usize> {
    let name = text.strip_prefix(&[opener])?;
    let length = |ends: &[u8]| name.iter().take_while(|byte| !ends.contains(byte)).count();
    match opener {
        b'<' => Some(length(b"<> "))
            .filter(|&it| it > 0 && name.get(it) == Some(&b'>'))
            .map(|it| it + 2),
        b'+' => Some(length(b"+# ")).filter(|&it| it > 0).map(|it| it + 1),
        _ => None,
    }
}

/// A tag without the signs that set it off: `N` of `<N>`, `[N]`, `+N` and `N+`.
pub fn tag_name(symbol: &[u8]) -> &[u8] {
    match symbol {
        [b'<', name @ .., b'>']
        | [b'[', name @ .., b']' | b'=']
        | [b'+', name @ ..]
        | [name @ .., b'+']
            if !name.is_empty() =>
        {
            name
        }
        _ => symbol,
    }
}
