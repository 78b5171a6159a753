//! Divides analyses into their parts.

use oblik_runtime::{Analysis, Analyzer};

use super::parts::{Kind, Reading, Span};
use super::symbols::{TagSymbols, spelt_tag};

/// One thread's means to find the lemmas and tags of a grammar's analyses.
pub struct Splitter {
    symbols: TagSymbols,
    has_morphemes: bool,
    text: Vec<u8>,
    spans: Vec<Span>,
    spare: Vec<Span>,
}

impl Splitter {
    pub fn new(analyzer: &Analyzer) -> Self {
        Self { has_morphemes: analyzer.has_morphemes(), ..Self::of(TagSymbols::new(analyzer)) }
    }

    fn of(symbols: TagSymbols) -> Self {
        Self {
            symbols,
            has_morphemes: false,
            text: Vec::new(),
            spans: Vec::new(),
            spare: Vec::new(),
        }
    }

    /// The lemma and the word's concepts if there are morphemes, and else the grammar's own parts.
    pub fn split(&mut self, analysis: Analysis<'_>) -> Reading<'_> {
        self.text.clear();
        let Some(lemma) = analysis.lemma().filter(|_| self.has_morphemes) else {
            analysis.text().write_to(&mut self.text);
            return self.split_text();
        };
        lemma.write_to(&mut self.text);
        self.spans.clear();
        self.spans.push((Kind::Text, 0..self.text.len()));
        for name in analysis.features().concepts().map(|concept| concept.name().as_bytes()) {
            if !self.spans[1..].iter().any(|(_, earlier)| self.text[earlier.clone()] == *name) {
                self.spans.push((Kind::Tag, self.text.len()..self.text.len() + name.len()));
                self.text.extend_from_slice(name);
            }
        }
        Reading { text: &self.text, spans: &self.spans }
    }

    /// As [`Reading::write_lemma`], and faster where the machine knows the lemma.
    #[inline]
    pub fn write_lemma(&mut self, analysis: Analysis<'_>, out: &mut Vec<u8>) {
        match analysis.lemma() {
            Some(lemma) if self.has_morphemes => lemma.write_to(out),
            _ => self.split(analysis).write_lemma(out),
        }
    }

    fn split_text(&mut self) -> Reading<'_> {
        let mut has_tags = self.find_tags(None);
        for opener in [b'<', b'+'] {
            has_tags = has_tags || (!self.symbols.has_usual_tags && self.find_tags(Some(opener)));
        }
        if has_tags && memchr::memchr2(b'+', b'#', &self.text).is_some() {
            self.find_joints();
        }
        Reading { text: &self.text, spans: &self.spans }
    }

    /// Says whether there are any. One that is not declared counts if it begins with `opener`, or
    /// follows a tag of its style.
    fn find_tags(&mut self, opener: Option<u8>) -> bool {
        self.spans.clear();
        let (text, mut start, mut at) = (&self.text[..], 0, 0);
        let (mut style, mut is_bracket_open) = (opener, false);
        while at < text.len() {
            let spelt = || spelt_tag(&text[at..], style?);
            let tag =
                self.symbols.declared(&text[at..]).or_else(spelt).map(|it| &text[at..at + it]);
            if tag.is_none() && !(is_bracket_open && text[at] == b']') {
                (at, style) = (at + 1, opener);
                continue;
            }
            self.spans.extend((start < at).then_some((Kind::Text, start..at)));
            // Omorfi puts the lemma inside a tag: `[WORD_ID=talo]`.
            is_bracket_open = matches!(tag, Some([b'[', .., b'=']));
            let length = match tag {
                Some([_, _, .., b'#']) => tag.map_or(0, <[u8]>::len) - 1,
                _ => tag.map_or(1, <[u8]>::len),
            };
            let is_shown = !is_bracket_open && !matches!(tag, None | Some(b"]"));
            self.spans.extend(is_shown.then_some((Kind::Tag, at..at + length)));
            (style, start, at) = (opener.or(Some(text[at])), at + length, at + length);
        }
        self.spans.extend((start < at).then_some((Kind::Text, start..at)));
        start > 0
    }

    /// A `+` joins after tags in brackets, as in Apertium. A `#` joins but where it has its meaning
    /// there, beside tags in angle brackets.
    fn find_joints(&mut self) {
        let text = &self.text;
        let is_angled = |(kind, range): &Span| *kind == Kind::Tag && text[range.start] == b'<';
        let hash_joins = !self.spans.iter().any(is_angled);
        std::mem::swap(&mut self.spans, &mut self.spare);
        self.spans.clear();
        let (mut has_text, mut tag_end) = (false, None);
        for (kind, mut range) in self.spare.drain(..) {
            if kind == Kind::Tag {
                tag_end = Some(text[range.end - 1]).filter(|_| has_text);
                self.spans.push((kind, range));
                continue;
            }
            let is_queue = text[range.start] == b'#';
            for at in range.clone() {
                let follows_tag = tag_end.is_some() && at == range.start;
                let joins = match text[at] {
                    b'+' => matches!(tag_end, Some(b'>' | b']')) && (follows_tag || is_queue),
                    b'#' => hash_joins && has_text && (follows_tag || at + 1 < range.end),
                    _ => false,
                };
                has_text = !(joins && at + 1 < text.len());
                if !has_text {
                    self.spans.extend((range.start < at).then_some((Kind::Text, range.start..at)));
                    self.spans.push((Kind::Joint, at..at + 1));
                    (range.start, tag_end) = (at + 1, None);
                }
            }
            self.spans.extend((!range.is_empty()).then_some((Kind::Text, range)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each word's tags, and then the lemma.
    fn shown(declared: &str, analysis: &str) -> String {
        let mut splitter = Splitter::of(TagSymbols::of(declared.split_whitespace()));
        splitter.text.extend(analysis.bytes());
        let (reading, mut out) = (splitter.split_text(), Vec::new());
        for word in reading.words() {
            out.extend(word.tags().collect::<Vec<_>>().join(&b' '));
            out.push(b'|');
        }
        reading.write_lemma(&mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn the_declared_symbols_are_the_tags() {
        for (declared, analysis, expected) in [
            ("PV/e+ +V +Sg3", "PV/e+tomak+V+Sg3", "PV/e V Sg3|tomak"),
            ("[N] [Pl]", "lamp[N][Pl]", "N Pl|lamp"),
            ("<n> +Pl .def", "a+b<i><n>+Pl.def", "n Pl .def|a+b<i>"),
            ("+N +Nom", "C#+N+Nom+Undeclared", "N Nom Undeclared|C#"),
            ("+N", "a+b", "|a+b"),
            ("[WORD_ID= [UPOS=NOUN]", "[WORD_ID=talo][UPOS=NOUN]", "UPOS=NOUN|talo"),
        ] {
            assert_eq!(shown(declared, analysis), expected);
        }
    }

    #[test]
    fn joined_words_are_apart_and_have_one_lemma() {
        let declared = "<n> <cop> <cmp> <v> +N +Cmp#";
        for (analysis, expected) in [
            ("ev<n>+i<cop>", "n|cop|ev"),
            ("dog<n><cmp>+house<n>+be<cop>", "n cmp|n|cop|doghouse"),
            ("take<v># out+it<n>", "v|n|take out"),
            ("dog+N+Cmp#house+N", "N Cmp|N|doghouse"),
            ("dog#house+N", "|N|doghouse"),
            ("+<n>", "n|+"),
            ("#+N", "N|#"),
        ] {
            assert_eq!(shown(declared, analysis), expected);
        }
    }

    #[test]
    fn with_no_declared_tags_their_spelling_decides() {
        for (analysis, expected) in
            [("cat+N+Pl", "N Pl|cat"), ("C+++N", "N|C++"), ("<<sym>", "sym|<"), ("<>", "|<>")]
        {
            assert_eq!(shown("{A}", analysis), expected);
        }
    }
}
