//! The Cargo project of one language's analyser.

use std::path::Path;

use oblik_codegen::Diagnostic;

use super::origin::Origin;
use crate::folders;

const BUILD_SCRIPT: &str = "\
fn main() {
    oblik_codegen::build(\"language\", &[\"grammar\"]);
}
";

const MAIN: &str = "\
oblik_runtime::include_analyzer!(mod language);

fn main() -> std::process::ExitCode {
    oblik_cli::run(language::analyzer())
}
";

/// The versions that this command was tested with. Cargo drops those that a project does not use.
const LOCK: &str = include_str!("../../Cargo.lock");

/// Cargo has folders of these names beside the commands that it builds.
const TAKEN: [&str; 4] = ["build", "deps", "examples", "incremental"];

pub struct Project {
    /// The name of its command.
    pub command: String,
    origin: Origin,
}

impl Project {
    /// The subfolder that `build.rs` compiles.
    pub const GRAMMAR: &str = "grammar";

    pub fn new(folder: &Path, origin: Origin) -> Self {
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
        Self {
            command: command_name(&folder.file_name().unwrap_or_default().to_string_lossy()),
            origin,
        }
    }

    /// Writes all but the grammar. Hidden files that are there already are kept.
    pub fn write(&self, folder: &Path) -> Result<(), Diagnostic> {
        let files = [
            ("Cargo.toml", &*self.manifest()),
            ("Cargo.lock", LOCK),
            ("build.rs", BUILD_SCRIPT),
            ("src/main.rs", MAIN),
            (".gitignore", "/target\n"),
        ];
        let mut new = files.iter().filter(|(name, _)| !folder.join(name).exists());
        new.try_for_each(|(name, text)| folders::write(&folder.join(name), text.as_bytes()))
    }

    fn manifest(&self) -> String {
        let Self { command, origin } = self;
        let [cli, codegen, runtime] = ["cli", "codegen", "runtime"].map(|it| origin.dependency(it));
        // A package's name is ASCII, begins with a letter, and must not be that of a dependency.
        let package = format!("analyser-{}", command.replace(|c: char| !c.is_ascii(), "_"));
        format!(
            r#"[package]
name = "{package}"
version = "0.1.0"
edition = "2024"

[[bin]]
name = "{command}"
path = "src/main.rs"

[dependencies]
{cli}
{runtime}

[build-dependencies]
# For tables in xlsx or ods files, add: features = ["workbooks"]
{codegen}

[profile.release]
strip = true

# Unoptimised, the compiler takes several times as long on a large grammar.
[profile.release.package.oblik-codegen]
opt-level = 1

# The project stands alone, even in the folder of another.
[workspace]
{}"#,
            origin.patches()
        )
    }
}

/// The folder's name, as far as Cargo allows it.
fn command_name(folder: &str) -> String {
    let name = folder.replace(|c: char| !c.is_alphanumeric() && c != '_', "-");
    match name.trim_matches('-') {
        "" => "analyser".into(),
        name if TAKEN.contains(&name) => format!("{name}-analyser"),
        name => name.into(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_command_is_named_as_its_folder_where_cargo_allows() {
        let names = ["my-hr", "čakavski", "Old Norse.v2", "build", "\"."].map(super::command_name);
        assert_eq!(names, ["my-hr", "čakavski", "Old-Norse-v2", "build-analyser", "analyser"]);
    }
}
