//! Compiled transducers, known by their first bytes.
//!
//! Nothing here depends on a grammar language, so scripts and expressions can call [`nets`].

mod file;
mod foma;
mod hfst;
mod join;
mod lttoolbox;
mod openfst;
mod optimized;
#[cfg(test)]
mod tests;

use std::io::Read;
use std::path::Path;

use oblik_runtime::Analyzer;
use oblik_runtime::internal::layout::MAGIC;

use self::file::{Decoded, Stored};
use crate::fst::Side;
use crate::grammar::Grammar;
use crate::session::{Bytes, Compiler, Diagnostic, Place, Result};
use crate::sfst_format;

/// One transducer of a file, with its sides as a script sees them.
pub(crate) struct Net {
    /// Empty if the file gives none.
    pub name: String,
    pub grammar: Grammar,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Oblik,
    Sfst,
    Foma,
    Gzip,
    Hfst,
    OpenFst,
    OptimizedLookup,
    Lttoolbox,
}

impl Format {
    fn of_contents(start: &[u8]) -> Option<Self> {
        let magics: [(&[u8], Self); 6] = [
            (&MAGIC, Self::Oblik),
            (foma::MAGIC, Self::Foma),
            (b"\x1f\x8b", Self::Gzip),
            (hfst::MAGIC, Self::Hfst),
            (openfst::MAGIC, Self::OpenFst),
            (lttoolbox::MAGIC, Self::Lttoolbox),
        ];
        let found = magics.iter().find(|(magic, _)| start.starts_with(magic));
        // SFST's mark is one letter, but no text has the zero of its state count after it.
        let is_sfst = matches!(start, [b'a', _, _, _, 0, 0 | 1, ..]);
        found.map(|(_, format)| *format).or(is_sfst.then_some(Self::Sfst))
    }

    /// For a damaged start, and for the files of old releases, which have no mark.
    fn of_name(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_lowercase().as_str() {
            "oblik" => Self::Oblik,
            "a" => Self::Sfst,
            "hfstol" => Self::OptimizedLookup,
            "bin" => Self::Lttoolbox,
            _ => return None,
        })
    }
}

pub(super) fn is_binary(path: &Path) -> bool {
    let mut start = Vec::new();
    // Looking into a pipe would take its first bytes away from the reader.
    path.is_file()
        && std::fs::File::open(path).and_then(|file| file.take(16).read_to_end(&mut start)).is_ok()
        && Format::of_contents(&start).is_some()
}

/// The grammar that the file's own lookup tool runs.
pub(super) fn read(compiler: &mut Compiler, path: &Path) -> Result<Grammar> {
    let (format, bytes) = open(compiler, path)?;
    if format == Format::Oblik {
        return of_machine(&bytes, path);
    }
    compiler.step("reading a compiled transducer", |compiler| {
        let mut file = decode(compiler, format, &bytes, path)?;
        let invert = compiler.options.invert && format != Format::Sfst;
        let reads_upper = !matches!(format, Format::Sfst | Format::Foma | Format::Gzip);
        if !invert {
            file.forget_output_characters();
        }
        let joined = if reads_upper { join::union(file) } else { join::cascade(file) };
        let mut grammar = joined.map_err(|large| Diagnostic::from(large).at(Place::file(path)))?;
        if reads_upper != invert {
            grammar.invert();
        }
        // Its sections are minimal each, and far smaller apart than together.
        let fst = grammar.lexicon;
        grammar.lexicon = if format == Format::Lttoolbox { fst.trim() } else { fst.optimize() };
        Ok(grammar)
    })
}

/// The transducers of a file in their order, at least one. Each has its own symbols, and no marks.
pub(crate) fn nets(compiler: &mut Compiler, path: &Path) -> Result<Vec<Net>> {
    let (format, bytes) = open(compiler, path)?;
    let net = |name, mut grammar: Grammar| {
        grammar.lexicon = grammar.unmarked(Side::Lower).into_owned().optimize();
        Net { name, grammar }
    };
    if format == Format::Oblik {
        return Ok(vec![net(String::new(), of_machine(&bytes, path)?)]);
    }
    let mut file = decode(compiler, format, &bytes, path)?;
    // Each net gets a copy of the symbols.
    let copied = file.nets.len().saturating_mul(file.symbols.interned().count());
    file.room.take(copied).map_err(|large| Diagnostic::from(large).at(Place::file(path)))?;
    let stored = std::mem::take(&mut file.nets).into_iter();
    Ok(stored.map(|it| net(it.name, file.grammar(it.fst, it.alphabet))).collect())
}

fn open(compiler: &mut Compiler, path: &Path) -> Result<(Format, Vec<u8>)> {
    let bytes = compiler.read_bytes(path)?;
    let format =
        Format::of_contents(&bytes).or_else(|| Format::of_name(path)).ok_or_else(|| {
            Diagnostic::error("this is not a compiled transducer").at(Place::file(path)).with_help(
                "the binaries of HFST, foma, lttoolbox, SFST, OpenFst and Oblik can be read",
            )
        })?;
    Ok((format, bytes))
}

fn of_machine(bytes: &[u8], path: &Path) -> Result<Grammar> {
    let analyzer = Analyzer::from_bytes(bytes)
        .map_err(|error| Diagnostic::error(format!("cannot open {}: {error}", path.display())))?;
    Grammar::of_analyzer(&analyzer)
}

fn decode(compiler: &Compiler, format: Format, rest: &[u8], path: &Path) -> Result<Decoded> {
    let mut file = Decoded::new(compiler.grammar_encoding()?, compiler.limits().max_automaton_size);
    let bytes = |format| Bytes { rest, format };
    match format {
        Format::Foma => foma::read_all(rest, &mut file),
        Format::Gzip => foma::read_packed(rest, &mut file),
        Format::Hfst => hfst::read(bytes("HFST"), &mut file),
        Format::OpenFst => openfst::read(&mut bytes("OpenFst"), &mut file),
        Format::OptimizedLookup => optimized::read(&mut bytes("HFST"), &mut file),
        Format::Lttoolbox => lttoolbox::read(bytes("lttoolbox"), &mut file),
        Format::Sfst | Format::Oblik => read_sfst(rest, &mut file),
    }
    .map_err(|error| error.at(Place::file(path)))?;
    Ok(file)
}

fn read_sfst(bytes: &[u8], file: &mut Decoded) -> Result<()> {
    let (fst, encoding) =
        sfst_format::binary::read(bytes, &mut file.symbols, file.encoding, file.limit)?;
    file.sfst_encoding = Some(encoding);
    file.add(Stored::new(fst, []))
}
