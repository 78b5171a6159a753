//! Writes weights into the info strings of lexc files, and leaves all else as it is.

use std::path::PathBuf;

use super::lexicon::Lexicon;
use super::parse::{Entry, Form, Item};
use super::strings::find_weight;
use crate::fst::{Pair, Symbol, SymbolKind, Weight};
use crate::read::entries::{EditableSources, EntryMarks, EntrySummary, File};
use crate::session::{Compiler, Diagnostic, Result, Source};

pub struct LexcFiles {
    sources: Vec<Source>,
    summaries: Vec<EntrySummary>,
    /// Each entry, with the index of its source.
    places: Vec<(usize, Entry)>,
}

impl LexcFiles {
    /// `border` names a sublexicon, or is the end of a symbol's name.
    pub fn read(compiler: &mut Compiler, paths: &[PathBuf], border: &str) -> Result<Self> {
        let sources =
            paths.iter().map(|path| compiler.read_source(path)).collect::<Result<Vec<_>>>()?;
        let (mut summaries, mut places) = (Vec::new(), Vec::new());
        let scope = &mut super::own_scope(compiler, &sources);
        super::gather(
            compiler,
            &sources,
            scope,
            &mut EntryMarks::default(),
            |lexicon, file, item| {
                if let Item::Entry(entry) = item {
                    summaries.extend(summarize_latest(lexicon, &entry, border));
                    places.push((file, entry));
                }
            },
        )?;
        Ok(Self { sources, summaries, places })
    }

    /// A source's path below the folder that all share, as stems/nouns.lexc is not affixes/nouns.lexc.
    fn name_of(&self, index: usize) -> Result<PathBuf> {
        let full = |source: &Source| {
            source.path.canonicalize().map_err(|error| Diagnostic::io("read", &source.path, &error))
        };
        let path = full(&self.sources[index])?;
        let all = self.sources.iter().map(full).collect::<Result<Vec<_>>>()?;
        let shared = path
            .ancestors()
            .skip(1)
            .find(|folder| all.iter().all(|other| other.starts_with(folder)));
        let below = shared.and_then(|folder| path.strip_prefix(folder).ok());
        Ok(below.map_or_else(|| path.file_name().unwrap_or_default().into(), PathBuf::from))
    }
}

fn summarize_latest(lexicon: &Lexicon, entry: &Entry, border: &str) -> Option<EntrySummary> {
    let sublexicon = &lexicon.sublexicons[lexicon.current? as usize];
    let (pairs, is_string): (Vec<Pair>, bool) = match entry.form {
        Form::Expression(_) => (sublexicon.expressions.last()?.0.fst.pairs(), false),
        Form::Strings { .. } => {
            (lexicon.pairs[sublexicon.words.last()?.pairs.clone()].to_vec(), true)
        }
    };
    let symbols = &lexicon.scope.calculus.symbols;
    let is_border = |symbol: Symbol| symbols.name(symbol).ends_with(border);
    let is_content = |&symbol: &Symbol| {
        !matches!(symbols.kind(symbol), SymbolKind::Epsilon | SymbolKind::Flag(_))
            && !is_border(symbol)
    };
    let both_sides = || pairs.iter().flat_map(|pair| pair.sides());
    let surface = pairs.iter().map(|pair| pair.lower).filter(is_content);
    Some(EntrySummary {
        surface: is_string.then(|| surface.map(|symbol| symbols.name(symbol)).collect()),
        is_token: both_sides().any(|symbol| is_content(&symbol)),
        is_border: sublexicon.name == border || both_sides().any(is_border),
    })
}

impl EditableSources for LexcFiles {
    fn entries(&self) -> &[EntrySummary] {
        &self.summaries
    }

    fn with_weights(
        &self,
        compiler: &mut Compiler,
        weights: &[Option<Weight>],
    ) -> Result<Vec<File>> {
        let mut files: Vec<File> = Vec::new();
        let mut entries = self.places.iter().zip(weights).peekable();
        for (index, source) in self.sources.iter().enumerate() {
            let (mut text, mut copied) = (String::new(), 0);
            while let Some(((_, entry), weight)) = entries.next_if(|((file, _), _)| *file == index)
            {
                let Some(weight) = weight else { continue };
                let (old, new) = match &entry.info {
                    None => (
                        entry.continuation.end..entry.continuation.end,
                        format!(" \"weight: {weight}\""),
                    ),
                    Some(info) => match find_weight(&source.text[info.clone()]) {
                        Some(number) => {
                            (info.start + number.start..info.start + number.end, weight.to_string())
                        }
                        None => (info.end..info.end, format!(" weight: {weight}")),
                    },
                };
                text.extend([&source.text[copied..old.start], &new]);
                copied = old.end;
            }
            text.push_str(&source.text[copied..]);
            if !compiler.options.drop_lines.is_empty() {
                let whole = compiler.read_whole_source(&source.path)?;
                let lines = whole.text.split('\n').zip(text.split('\n'));
                let kept = lines.map(|(old, new)| if compiler.drops(old) { old } else { new });
                text = Vec::from_iter(kept).join("\n");
            }
            files.push((self.name_of(index)?, text.into_bytes()));
        }
        Ok(files)
    }
}
