//! A temporary folder to run commands in.

use std::fs::File;
use std::path::PathBuf;
use std::process::{Command, Output};

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| scratch.write(name, text));
        scratch
    }

    /// Also with the grammar that `oblik new` writes, as `g`.
    pub fn with_starter(files: &[(&str, &str)]) -> Self {
        let scratch = Self::with(files);
        scratch.oblik("new g", "");
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        self.write_bytes(name, text.as_bytes());
    }

    pub fn write_bytes(&self, name: &str, bytes: &[u8]) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `oblik` with these arguments, which spaces divide.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_oblik"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, mut command: Command, input: &str) -> Output {
        self.write(".input", input);
        command.stdin(File::open(self.path(".input")).unwrap()).output().unwrap()
    }

    #[track_caller]
    fn succeed(&self, command: Command, input: &str) -> String {
        let shown = format!("{command:?}");
        let done = self.run(command, input);
        assert!(done.status.success(), "{shown}: {}", String::from_utf8_lossy(&done.stderr));
        String::from_utf8(done.stdout).unwrap()
    }

    /// The output of `oblik`, which must succeed.
    #[track_caller]
    pub fn oblik(&self, arguments: &str, input: &str) -> String {
        self.succeed(self.command(arguments), input)
    }

    /// The exit status of `oblik`, and its standard error.
    pub fn complaint(&self, arguments: &str, input: &str) -> (i32, String) {
        let done = self.run(self.command(arguments), input);
        (done.status.code().unwrap(), String::from_utf8(done.stderr).unwrap())
    }

    /// The output of a line for `bash`, such as a peer's pipeline, which must succeed.
    #[track_caller]
    pub fn script(&self, line: &str, input: &str) -> String {
        let mut command = Command::new("bash");
        command.args(["-e", "-o", "pipefail", "-c", line]).current_dir(self.0.path());
        self.succeed(command, input)
    }
}
