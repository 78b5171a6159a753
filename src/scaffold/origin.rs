//! Where a new project finds Oblik's crates, which no registry has.

use std::path::{Path, PathBuf};

use oblik_codegen::Diagnostic;

/// The folders of a checkout that a project uses. Each holds the crate `oblik-FOLDER`.
const CRATES: [&str; 4] = ["cli", "codegen", "corpus", "runtime"];
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Debug, PartialEq)]
pub enum Origin {
    Checkout(PathBuf),
    /// A folder of unpacked packages.
    Packages(PathBuf),
    Git {
        url: String,
        revision: Option<String>,
    },
}

impl Origin {
    /// Where this very command came from.
    pub fn of_command() -> Result<Self, Diagnostic> {
        let sources = Path::new(env!("CARGO_MANIFEST_DIR"));
        // Cargo deletes its own checkouts when they are old, so a repository is the safer name.
        let record = std::env::current_exe()
            .ok()
            .and_then(|command| Some(command.parent()?.parent()?.join(".crates.toml")))
            .and_then(|record| std::fs::read_to_string(record).ok());
        let origin = record.and_then(|record| Self::installed(&record));
        origin.or_else(|| Self::in_folder(sources)).ok_or_else(|| {
            Diagnostic::error("cannot tell where Oblik's crates are")
                .with_help("name a checkout or a git repository of Oblik with `--oblik-from`")
        })
    }

    /// A folder, or the URL of a repository with an optional `#REVISION`.
    pub fn named(name: &str) -> Result<Self, Diagnostic> {
        if name.contains("://") {
            return Ok(Self::git(name));
        }
        Self::in_folder(Path::new(name)).ok_or_else(|| {
            Diagnostic::error(format!("{name} does not hold Oblik's crates")).with_help(
                "name a checkout, a folder with the unpacked packages, or a URL such as https://…",
            )
        })
    }

    /// Reads the record that `cargo install` keeps beside the folder of its commands.
    fn installed(record: &str) -> Option<Self> {
        let start = format!("\"oblik {VERSION} (git+");
        let source = record.lines().find_map(|line| line.strip_prefix(&start))?;
        Some(Self::git(source.split_once(")\"")?.0))
    }

    fn git(source: &str) -> Self {
        let (url, revision) = source.split_once('#').map_or((source, None), |(u, r)| (u, Some(r)));
        let url = url.split_once('?').map_or(url, |(url, _branch)| url);
        Self::Git { url: url.into(), revision: revision.map(Into::into) }
    }

    fn in_folder(folder: &Path) -> Option<Self> {
        let folder = std::path::absolute(folder).ok()?;
        let has_crates = |origin: &Self| {
            CRATES.iter().all(|name| origin.folder_of(name).is_some_and(|it| it.is_dir()))
        };
        [Self::Checkout(folder.clone()), Self::Packages(folder)].into_iter().find(has_crates)
    }

    fn folder_of(&self, name: &str) -> Option<PathBuf> {
        let candidates = match self {
            Self::Checkout(folder) => vec![folder.join(name)],
            Self::Packages(folder) => {
                vec![
                    folder.join(format!("oblik-{name}-{VERSION}")),
                    folder.join(format!("oblik-{name}")),
                ]
            }
            Self::Git { .. } => Vec::new(),
        };
        candidates.into_iter().find(|it| it.join("Cargo.toml").is_file())
    }

    /// The line of a manifest that names the crate `oblik-NAME`.
    pub fn dependency(&self, name: &str) -> String {
        let place = match self {
            Self::Git { url, revision: None } => format!("git = {}", quoted(url)),
            Self::Git { url, revision: Some(revision) } => {
                format!("git = {}, rev = {}", quoted(url), quoted(revision))
            }
            _ => {
                let folder = self.folder_of(name).unwrap_or_default();
                format!("path = {}", quoted(&folder.to_string_lossy()))
            }
        };
        format!("oblik-{name} = {{ {place} }}")
    }

    /// What a manifest needs so that packages find each other, as they ask the registry.
    pub fn patches(&self) -> String {
        match self {
            Self::Packages(_) => {
                format!(
                    "\n[patch.crates-io]\n{}\n",
                    CRATES.map(|it| self.dependency(it)).join("\n")
                )
            }
            _ => String::new(),
        }
    }
}

/// A string of TOML.
fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_control() => format!("\\u{:04x}", u32::from(character)),
        _ => character.into(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_installation_from_git_names_its_repository_and_commit() {
        let record = format!(
            "[v1]\n\"other 1.0.0 (git+https://a.example/other#1)\" = [\"other\"]\n\
             \"oblik {VERSION} (git+https://a.example/o?branch=main#8f77)\" = [\"oblik\"]\n"
        );
        assert_eq!(
            Origin::installed(&record).unwrap().dependency("cli"),
            r#"oblik-cli = { git = "https://a.example/o", rev = "8f77" }"#
        );
        assert_eq!(Origin::installed(&record.replace("git+", "path+")), None);
    }

    #[test]
    fn a_path_stays_one_string() {
        assert_eq!(quoted("C:\\č \"x\"\n"), r#""C:\\č \"x\"\u000a""#);
    }
}
