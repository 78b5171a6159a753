//! Diagnostics as Python's exceptions and warnings.

use std::panic::{AssertUnwindSafe, catch_unwind};

use oblik_cli::internal::Failure;
use oblik_corpus::{Diagnostic, Error};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

const MODULE: &str = "oblik._errors";

/// An exception of the class `name` in `MODULE`.
pub fn exception(py: Python<'_>, name: &str, diagnostic: &Diagnostic) -> PyErr {
    let report = diagnostic.to_string();
    let text = report.split_once(": ").map_or(&*report, |(_severity, rest)| rest);
    let file = diagnostic.file().map(|file| file.as_os_str());
    let fields = (text, file, diagnostic.line(), diagnostic.column(), diagnostic.help());
    match py.import(MODULE).and_then(|module| module.getattr(name)?.call1(fields)) {
        Ok(exception) => PyErr::from_value(exception),
        Err(error) => error,
    }
}

pub fn warn(py: Python<'_>, diagnostic: &Diagnostic) -> PyResult<()> {
    let warning = exception(py, "OblikWarning", diagnostic);
    py.import(MODULE)?.call_method1("warn", (warning,)).map(drop)
}

pub fn of_run(py: Python<'_>, error: Error) -> PyErr {
    match error {
        Error::Output(error) => error.into(),
        other => of_failure(py, other.into()),
    }
}

pub fn of_failure(py: Python<'_>, failure: Failure) -> PyErr {
    match failure {
        Failure::Usage(fault) => {
            let help = fault.help().map(|help| format!("; {help}")).unwrap_or_default();
            PyValueError::new_err(format!("{}{help}", fault.message()))
        }
        Failure::Error(fault) => exception(py, "OblikError", &fault),
        Failure::ClosedPipe => std::io::Error::from(std::io::ErrorKind::BrokenPipe).into(),
    }
}

/// PyO3's own exception for a panic is no `Exception`, and would end most programs.
pub fn without_panic<T>(work: impl FnOnce() -> T) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| {
        PyRuntimeError::new_err("Oblik failed for a fault of its own; please report it")
    })
}
