//! What all benchmarks share: places, processes, comparison of outputs and word lists.

mod job;
mod readings;
pub mod words;

use std::path::{Path, PathBuf};

pub use job::{Job, race, race_by_means};
pub use readings::same_readings;

pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// One benchmark's scratch folder, in which its jobs run.
pub struct Bench {
    folder: PathBuf,
}

impl Bench {
    pub fn new(name: &str) -> Result<Self> {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("peers").join(name);
        std::fs::create_dir_all(&folder)?;
        Ok(Self { folder })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result {
        Ok(std::fs::write(self.path(name), contents)?)
    }

    /// A file of the benchmark data, which is in `OBLIK_SHARED` or beside the project.
    pub fn shared(&self, name: &str) -> Result<String> {
        let folder = std::env::var_os("OBLIK_SHARED")
            .map_or(Path::new(PROJECT).join("../shared"), PathBuf::from);
        let path = folder.join(name).canonicalize().map_err(|error| {
            format!("{name} is not in {}: {error}; set OBLIK_SHARED", folder.display())
        })?;
        Ok(path.to_string_lossy().into_owned())
    }

    /// A program and its arguments.
    pub fn job(&self, command: &[&str]) -> Job {
        Job::new(&self.folder, command)
    }

    /// A line for `bash`, such as a peer's pipeline.
    pub fn script(&self, line: &str) -> Job {
        self.job(&["bash", "-e", "-o", "pipefail", "-c", line])
    }

    /// The `oblik` that was built with the benchmarks.
    pub fn oblik(&self, arguments: &[&str]) -> Job {
        self.job(&[&[env!("CARGO_BIN_EXE_oblik")], arguments].concat())
    }

    /// `cargo build --release` of the command with `grammar` embedded, and where that puts it.
    pub fn build_job(&self, grammar: &Path, style: &str) -> (Job, PathBuf) {
        let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("peers/target");
        let manifest = format!("{PROJECT}/Cargo.toml");
        let job = self
            .job(&[
                env!("CARGO"),
                "build",
                "--release",
                "--bin",
                "oblik",
                "--manifest-path",
                &manifest,
            ])
            .env("CARGO_TARGET_DIR", &target)
            .env("OBLIK_GRAMMAR", grammar)
            .env("OBLIK_STYLE", style);
        (job, target.join("release/oblik"))
    }

    /// Builds the command with `grammar` embedded, and gives the path of a copy.
    pub fn embed(&self, grammar: &Path, style: &str) -> Result<String> {
        let (job, built) = self.build_job(grammar, style);
        job.output()?;
        let copy = self.path(&format!("oblik-{style}"));
        std::fs::copy(built, &copy)?;
        Ok(copy.to_string_lossy().into_owned())
    }
}
