//! Hunspell dictionaries: a `.dic` file of words, and an `.aff` file of what their flags mean.

mod affixes;
mod expand;
mod lines;
#[cfg(test)]
mod tests;

use std::path::Path;

use foldhash::HashSet;
use oblik_codegen::internal::{Place, Result};
use oblik_codegen::{Compiler, Diagnostic};

use self::affixes::Affixes;
use self::lines::{is_number, lines};
use super::entry::{Entries, Entry};

/// Adds the entries of the dictionary that `path` names, with or without an extension.
pub(super) fn read(compiler: &mut Compiler, path: &Path, entries: &mut Entries) -> Result<()> {
    let (dic, aff) = (path.with_extension("dic"), path.with_extension("aff"));
    let words = compiler.read_bytes(&dic)?;
    let rules = compiler
        .read_bytes(&aff)
        .map_err(|error| error.with_help("a Hunspell dictionary needs its .aff file beside it"))?;
    for (path, bytes) in [(&dic, &words), (&aff, &rules)] {
        if bytes.iter().take(4).any(|&byte| byte == 0) || bytes.starts_with(b"\xff\xfe") {
            return Err(Diagnostic::error("this file is in UTF-16, which Hunspell does not read")
                .at(Place::file(path))
                .with_help("save it in the encoding that SET names in the .aff file"));
        }
    }
    let affixes = Affixes::parse(&aff, &rules)?;
    let (mut found, mut forbidden) = (Vec::new(), HashSet::default());
    for (index, (line, text)) in lines(&words).enumerate() {
        let is_count = || text.split(u8::is_ascii_whitespace).next().is_some_and(is_number);
        if (index == 0 && is_count()) || text.starts_with(b"\t") || text.starts_with(b"#") {
            continue;
        }
        let (word, flags) = split_entry(text);
        let read = affixes.text(&word).and_then(|word| Ok((word, affixes.flags_or_alias(flags)?)));
        let (lemma, mut flags) = match read {
            Ok((word, _)) if word.is_empty() => continue,
            Ok(read) => read,
            Err(error) => {
                let warning = Diagnostic::warning(format!("skipped: {}", error.message()));
                compiler.report(warning.at(Place::cell(&dic, line, 1)));
                continue;
            }
        };
        flags.sort_unstable();
        let forms = affixes.expand(&lemma, &flags);
        if affixes.forbidden.is_some_and(|flag| flags.contains(&flag)) {
            forbidden.extend(forms);
        } else {
            let forms = forms.into_iter().map(|form| (form.into(), 0)).collect();
            let (class, file) = (format!("{flags:?}"), entries.files.len());
            found.push(Entry { lemma, class, forms, file, line });
        }
    }
    for entry in &mut found {
        entry.forms.retain(|(form, _)| !forbidden.contains(&**form));
    }
    entries.entries.extend(found);
    entries.files.push(dic);
    Ok(())
}

/// The word and the flags of `word/flags`, without the fields that may follow, such as `po:noun`.
fn split_entry(line: &[u8]) -> (Vec<u8>, &[u8]) {
    let starts_field =
        |at: usize| line[at] == b'\t' || matches!(line[at..], [b' ', _, _, b':', ..]);
    let line =
        line[..(0..line.len()).find(|&at| starts_field(at)).unwrap_or(line.len())].trim_ascii();
    let mut word = Vec::new();
    for (at, &byte) in line.iter().enumerate() {
        if byte == b'/' && word.last() == Some(&b'\\') {
            word.pop();
        } else if byte == b'/' && at > 0 {
            return (word, line[at + 1..].split(|&byte| byte == b' ').next().unwrap_or_default());
        }
        word.push(byte);
    }
    (word, &[])
}
