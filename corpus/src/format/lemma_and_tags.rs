//! An analysis as a lemma and a row of tags, which is how Constraint Grammar and Apertium see it.

use oblik_runtime::Analysis;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part<'a> {
    Text(&'a [u8]),
    Tag(&'a [u8]),
}

/// Calls `take` with the lemma and the word's concepts if there are morphemes, and else with the
/// parts of the grammar's own string. `buffer` holds the text meanwhile.
pub fn for_each_part(analysis: Analysis<'_>, buffer: &mut Vec<u8>, mut take: impl FnMut(Part<'_>)) {
    buffer.clear();
    let Some(lemma) = analysis.lemma().filter(|_| analysis.morphemes().next().is_some()) else {
        analysis.text().write_to(buffer);
        return split_plain(buffer, take);
    };
    lemma.write_to(buffer);
    take(Part::Text(buffer));
    let features = analysis.features();
    for (index, concept) in features.concepts().enumerate() {
        if !features.concepts().take(index).any(|earlier| earlier == concept) {
            take(Part::Tag(concept.name().as_bytes()));
        }
    }
}

/// Writes the lemma. With no table of a grammar's tags, it is the text between what look like tags.
pub fn write_lemma(analysis: Analysis<'_>, out: &mut Vec<u8>) {
    if let Some(lemma) = analysis.lemma() {
        return lemma.write_to(out);
    }
    analysis.text().for_each_piece(|whole| {
        split_plain(whole, |part| {
            if let Part::Text(text) = part {
                out.extend_from_slice(text);
            }
        });
    });
}

/// Tags are written `<n>`, or else `+N`, which runs up to the next `+` or a compound's `#`.
fn split_plain<'a>(mut rest: &'a [u8], mut take: impl FnMut(Part<'a>)) {
    let has_brackets = bracketed_tag(rest).is_some();
    while !rest.is_empty() {
        let found = if has_brackets { bracketed_tag(rest) } else { plus_tag(rest) };
        let Some((text, tag, later)) = found else { return take(Part::Text(rest)) };
        take(Part::Text(text));
        take(Part::Tag(tag));
        rest = later;
    }
}

/// The text before a tag, its name, and the text after it.
type Split<'a> = (&'a [u8], &'a [u8], &'a [u8]);

fn bracketed_tag(text: &[u8]) -> Option<Split<'_>> {
    let mut open = None;
    for (index, &byte) in text.iter().enumerate() {
        match (byte, open) {
            (b'<', _) => open = Some(index),
            (b'>', Some(open)) if index > open + 1 => {
                return Some((&text[..open], &text[open + 1..index], &text[index + 1..]));
            }
            (b'>' | b' ', _) => open = None,
            _ => {}
        }
    }
    None
}

fn plus_tag(text: &[u8]) -> Option<Split<'_>> {
    let ends_tag = |byte: &u8| matches!(byte, b'+' | b'#' | b' ');
    let plus = text.windows(2).position(|pair| pair[0] == b'+' && !ends_tag(&pair[1]))?;
    let onward = &text[plus + 1..];
    let (tag, later) = onward.split_at(onward.iter().position(ends_tag).unwrap_or(onward.len()));
    Some((&text[..plus], tag, later))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tags_are_found_in_both_notations() {
        for (analysis, expected) in [
            ("cat+N+Pl", "cat[N][Pl]"),
            ("isä+N#isä+N", "isä[N]#isä[N]"),
            ("C+++N", "C++[N]"),
            ("ev<n>+i<cop>", "ev[n]+i[cop]"),
            ("<<sym>", "<[sym]"),
            ("<>", "<>"),
        ] {
            let mut found = Vec::new();
            split_plain(analysis.as_bytes(), |part| match part {
                Part::Text(text) => found.extend(text),
                Part::Tag(tag) => found.extend([b"[", tag, b"]"].concat()),
            });
            assert_eq!(String::from_utf8(found).unwrap(), expected);
        }
    }
}
