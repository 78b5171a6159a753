//! Errors and warnings as values.

use std::fmt;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

/// How grave a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// A choice was made that the user should know of.
    Note,
    /// The work goes on, but probably not as the user meant.
    Warning,
    /// The work cannot be done.
    Error,
}

/// A spot in a file. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The file.
    pub file: PathBuf,
    /// The line, or a table's row.
    pub line: Option<usize>,
    /// The column.
    pub column: Option<usize>,
    /// The line's text and the bytes of it to underline.
    pub excerpt: Option<(String, std::ops::Range<usize>)>,
    /// Whether it is a cell that its program calls by a letter and a number, as `B5`.
    pub is_lettered: bool,
}

impl Place {
    /// A whole file.
    pub fn file(file: impl Into<PathBuf>) -> Self {
        Self { file: file.into(), line: None, column: None, excerpt: None, is_lettered: false }
    }

    /// A spot with no text to show, such as a cell of a workbook.
    pub fn cell(file: impl Into<PathBuf>, line: usize, column: usize) -> Self {
        Self { line: Some(line), column: Some(column), ..Self::file(file) }
    }

    fn show_in<'a>(&'a self, group: Group<'a>) -> Group<'a> {
        let path = self.file.to_string_lossy();
        let start_column = |(text, span): &(String, std::ops::Range<usize>)| {
            text.get(..span.start).map(|before| before.chars().count() + 1)
        };
        match (&self.excerpt, self.line) {
            // A snippet works out its own column, so it must hold the line from its start.
            (Some(excerpt), Some(line)) if start_column(excerpt) == self.column => group.element(
                Snippet::source(&excerpt.0)
                    .path(path)
                    .line_start(line)
                    .annotation(AnnotationKind::Primary.span(excerpt.1.clone())),
            ),
            (_, Some(row)) if self.is_lettered => group.element(Origin::path(format!(
                "{path}:{}{row}",
                letters(self.column.unwrap_or(1))
            ))),
            (_, Some(line)) => {
                group.element(Origin::path(path).line(line).char_column(self.column.unwrap_or(1)))
            }
            (_, None) => group.element(Origin::path(path)),
        }
    }
}

/// A spreadsheet's name for a column: `A` for 1, and `AA` for 27.
fn letters(column: usize) -> String {
    let Some(index) = column.checked_sub(1) else { return String::new() };
    format!("{}{}", letters(index / 26), char::from(b'A' + (index % 26) as u8))
}

/// An error or a warning: its cause, its place and, where known, its fix.
///
/// `Display` and `Debug` both give the report with its source excerpt, so that `?` and
/// `unwrap` in a build script read well.
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostic(Box<Report>);

#[derive(Clone, PartialEq, Eq)]
struct Report {
    severity: Severity,
    message: String,
    place: Option<Place>,
    help: Option<String>,
    notes: Vec<(String, Place)>,
    is_fatal: bool,
}

impl Diagnostic {
    /// An error with no place.
    pub fn error(message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Report {
            severity: Severity::Error,
            message,
            place: None,
            help: None,
            notes: Vec::new(),
            is_fatal: false,
        }))
    }

    /// A warning with no place.
    pub fn warning(message: impl Into<String>) -> Self {
        Self::error(message).with_severity(Severity::Warning)
    }

    /// A failure to `verb` (read, write) a file.
    #[doc(hidden)]
    pub fn io(verb: &str, path: &Path, error: &std::io::Error) -> Self {
        Self::error(format!("cannot {verb} {}: {error}", path.display()))
    }

    /// A refusal to read `what`, as the compiler was built without a Cargo feature.
    #[doc(hidden)]
    pub fn feature_is_off(what: &str, feature: &str) -> Self {
        Self::error(format!("this build cannot read {what}"))
            .with_help(format!("turn on the `{feature}` feature of oblik-codegen in Cargo.toml"))
    }

    /// Adds the fix.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    #[doc(hidden)]
    pub fn with_severity(mut self, severity: Severity) -> Self {
        self.0.severity = severity;
        self
    }

    /// Marks an error after which a reader must not go on, as finding more would be costly.
    #[doc(hidden)]
    pub fn fatal(mut self) -> Self {
        self.0.is_fatal = true;
        self
    }

    #[doc(hidden)]
    pub fn is_fatal(&self) -> bool {
        self.0.is_fatal
    }

    /// Gives the place, unless a deeper caller has given a closer one.
    #[doc(hidden)]
    pub fn at(self, place: Place) -> Self {
        self.at_with(|| place)
    }

    /// As [`at`](Self::at), for an error that passes many callers: finding a place reads its line.
    #[doc(hidden)]
    pub fn at_with(mut self, place: impl FnOnce() -> Place) -> Self {
        self.0.place.get_or_insert_with(place);
        self
    }

    /// Adds a second place, such as the other half of a clash.
    #[doc(hidden)]
    pub fn with_note(mut self, note: impl Into<String>, place: Place) -> Self {
        self.0.notes.push((note.into(), place));
        self
    }

    /// Whether this is an error, a warning or a note.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The fix, if one is known.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The file at fault.
    pub fn file(&self) -> Option<&Path> {
        Some(&self.0.place.as_ref()?.file)
    }

    /// The line, or a table's row, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.as_ref()?.line
    }

    /// The column in characters, or a workbook's column, from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.place.as_ref()?.column
    }
}

impl fmt::Display for Diagnostic {
    /// The alternate form, `{:#}`, has ANSI colours.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = &*self.0;
        let level = match report.severity {
            Severity::Note => Level::NOTE,
            Severity::Warning => Level::WARNING,
            Severity::Error => Level::ERROR,
        };
        let mut main = Group::with_title(level.primary_title(&report.message));
        if let Some(place) = &report.place {
            main = place.show_in(main);
        }
        if let Some(help) = &report.help {
            main = main.element(Level::HELP.message(help));
        }
        let mut groups = vec![main];
        for (note, place) in &report.notes {
            groups.push(place.show_in(Group::with_title(Level::NOTE.primary_title(note))));
        }
        let renderer = if out.alternate() { Renderer::styled() } else { Renderer::plain() };
        out.write_str(&renderer.render(&groups))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{self}")
    }
}

impl std::error::Error for Diagnostic {}
