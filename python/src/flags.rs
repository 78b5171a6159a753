//! Keyword arguments come as the command's flags, so that each option is defined once.

use std::ffi::OsString;

use clap::error::{ContextKind, ErrorKind};
use clap::{Args, Command};
use oblik::GrammarArgs;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

fn parser<T: Args>() -> Command {
    T::augment_args(Command::new("oblik").no_binary_name(true).disable_help_flag(true))
}

pub fn parse<T: Args>(flags: Vec<OsString>) -> PyResult<T> {
    let parsed = parser::<T>().try_get_matches_from(flags).and_then(|it| T::from_arg_matches(&it));
    parsed.map_err(|error| match (error.kind(), error.get(ContextKind::InvalidArg)) {
        (ErrorKind::UnknownArgument, Some(flag)) => {
            let name = flag.to_string().trim_start_matches('-').replace('-', "_");
            PyTypeError::new_err(format!("unexpected keyword argument '{name}'"))
        }
        _ => {
            let report = error.to_string();
            let cause = report.split("\n\n").next().unwrap_or_default();
            PyValueError::new_err(cause.trim_start_matches("error: ").trim_end().to_owned())
        }
    })
}

/// The names of the flags that say how a grammar is compiled.
#[pyfunction]
pub fn grammar_flags() -> Vec<String> {
    parser::<GrammarArgs>().get_arguments().flat_map(|it| it.get_long()).map(Into::into).collect()
}
