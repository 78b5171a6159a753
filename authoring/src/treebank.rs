//! The words of a CoNLL-U file.

use std::path::Path;

use oblik_codegen::Compiler;
use oblik_codegen::internal::Result;
use unicode_normalization::UnicodeNormalization;

/// A word's line, with its form and lemma composed as those of a table are.
pub(crate) struct Word<'a> {
    pub form: String,
    pub lemma: Option<String>,
    pub upos: &'a str,
    /// As in `Case=Gen|Number=Sing`.
    pub features: &'a str,
    pub line: usize,
}

pub(crate) fn has_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    extension == "conllu" || extension == "conll"
}

/// Calls `take` with each word. Ranges and empty nodes are no words.
pub(crate) fn read(compiler: &mut Compiler, path: &Path, mut take: impl FnMut(Word)) -> Result<()> {
    let source = compiler.read_unicode(path)?;
    for (text, line) in source.text.split('\n').zip(1..) {
        if text.trim().is_empty() || text.trim_start().starts_with('#') {
            continue;
        }
        let cells: Vec<&str> = text.split('\t').map(str::trim).collect();
        let [id, form, lemma, upos, _, features, ..] = cells[..] else {
            let message = format!("this line has {} columns, where CoNLL-U has 10", cells.len());
            let help = "divide the columns by tabs, and write `_` in an empty one";
            return Err(source.error(source.span_of(text), message).with_help(help));
        };
        if !form.is_empty() && !id.contains(['-', '.']) {
            let has_lemma = !lemma.is_empty() && (lemma != "_" || form == "_");
            let lemma = has_lemma.then(|| lemma.nfc().collect());
            take(Word { form: form.nfc().collect(), lemma, upos, features, line });
        }
    }
    Ok(())
}
