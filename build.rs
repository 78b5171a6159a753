//! Compiles the embedded grammar: Croatian, or what `OBLIK_GRAMMAR` names.

use std::env;
use std::path::PathBuf;

use oblik_codegen::{Build, Diagnostic, Options, Style};

fn setting(name: &str) -> Option<std::ffi::OsString> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var_os(name).filter(|value| !value.is_empty())
}

fn text_setting(name: &str) -> Option<String> {
    setting(name).map(|value| value.to_string_lossy().into_owned())
}

fn main() -> Result<(), Diagnostic> {
    let paths: Vec<PathBuf> =
        env::split_paths(&setting("OBLIK_GRAMMAR").unwrap_or("morphemes/hr".into())).collect();
    let style = text_setting("OBLIK_STYLE").map_or(Ok(Style::Auto), |name| name.parse())?;
    let mut options = Options::default();
    options.grammar_encoding = text_setting("OBLIK_GRAMMAR_ENCODING");
    options.machine_encodings = text_setting("OBLIK_MACHINE_ENCODING")
        .iter()
        .flat_map(|list| list.split(','))
        .map(String::from)
        .collect();
    Build::new("embedded", &paths).style(style).options(options).run();
    Ok(())
}
