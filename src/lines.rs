//! Plain lines in and out, for the commands that stand in for SFST's run-time tools.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use oblik_codegen::Diagnostic;
use oblik_runtime::Text;

use crate::failure::Outcome;

/// Calls `take` with each line of the files, or of standard input, with its line end. The flag
/// says whether another whole line is at hand; if not, whoever writes them may await an answer.
pub fn for_each(files: &[PathBuf], mut take: impl FnMut(&[u8], bool) -> Outcome) -> Outcome {
    let standard_input = [PathBuf::from("-")];
    let mut line = Vec::new();
    for path in if files.is_empty() { &standard_input } else { files } {
        let unreadable =
            |error| Diagnostic::error(format!("cannot read {}: {error}", path.display()));
        let input: Box<dyn Read> = if path == Path::new("-") {
            Box::new(std::io::stdin())
        } else {
            Box::new(File::open(path).map_err(unreadable)?)
        };
        let mut reader = BufReader::with_capacity(1 << 16, input);
        while reader.read_until(b'\n', &mut line).map_err(unreadable)? > 0 {
            take(&line, reader.buffer().contains(&b'\n'))?;
            line.clear();
        }
    }
    Ok(())
}

pub fn without_end(line: &[u8]) -> &[u8] {
    let line = line.strip_suffix(b"\n").unwrap_or(line);
    line.strip_suffix(b"\r").unwrap_or(line)
}

/// Writes a result on a line of its own, with its weight after a tab if it has one.
pub fn write_result(out: &mut Vec<u8>, text: Text<'_>, weight: f64) {
    text.write_to(out);
    if weight != 0.0 {
        let _ = write!(out, "\t{weight}");
    }
    out.push(b'\n');
}

pub fn truncation_warning(input: &str) -> Diagnostic {
    let shown: String = input.chars().take(60).collect();
    Diagnostic::warning(format!("{shown:?} has too many results, so only the best are given"))
        .with_help("raise `--max-analyses`")
}
