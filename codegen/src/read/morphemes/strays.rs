//! Files that are not read, though their names nearly say that they should be.

use std::path::{Path, PathBuf};

use crate::session::{Compiler, Diagnostic, Place};
use crate::table::TableKind;

const EXTENSIONS: [&str; 9] =
    ["rules", "twol", "twolc", "toml", "tsv", "csv", "xlsx", "ods", "sqlite"];
/// What editors add to a name that they do not know.
const ADDED: [&str; 5] = ["txt", "text", "rtf", "doc", "docx"];

pub(super) fn warn_of_strays(compiler: &mut Compiler, folder: &Path, files: &[PathBuf]) {
    for path in files {
        if let Some(fix) = fix_for(path, path.parent() == Some(folder)) {
            let name = path.file_name().unwrap_or_default().display();
            let warning = Diagnostic::warning(format!("{name} is not read, because of its name"));
            compiler.report(warning.at(Place::file(path)).with_help(fix));
        }
    }
}

fn fix_for(path: &Path, is_at_top: bool) -> Option<String> {
    let name = path.file_name()?.to_string_lossy();
    let (stem, extension) = name.rsplit_once('.')?;
    let extension = extension.to_lowercase();
    let inner = stem.rsplit_once('.').map(|(_, inner)| inner.to_lowercase());
    if ADDED.contains(&&*extension) {
        let is_source = EXTENSIONS[..4].contains(&&*inner?);
        return is_source.then(|| format!("save it as plain text under the name {stem}"));
    }
    if extension == "fods" {
        return Some("save it as .ods or .xlsx".to_owned());
    }
    if extension == "toml" {
        let is_near = strsim::osa_distance(&stem.to_lowercase(), "grammar") <= 2;
        let is_read = is_at_top && stem.eq_ignore_ascii_case("grammar");
        let fix = "the settings are grammar.toml, at the top of the grammar's folder";
        return (is_near && !is_read).then(|| fix.to_owned());
    }
    // A backup ends in `~`.
    if EXTENSIONS.contains(&&*extension) || TableKind::of(path).is_some() || name.ends_with('~') {
        return None;
    }
    let is_slip = |known: &&&str| {
        // Three letters are one away from too many other extensions.
        let is_telling = known.len() > 3 || extension.chars().all(|it| known.contains(it));
        is_telling && strsim::osa_distance(known, &extension) == 1
    };
    let meant = EXTENSIONS.iter().find(is_slip)?;
    Some(format!("did you mean {stem}.{meant}?"))
}
