//! The native half of the Python module. `oblik/` wraps it, and `oblik/_oblik.pyi` has its types.

mod analysis;
mod columns;
mod engine;
mod errors;
mod flags;
mod kit;
mod machine;
mod memory;
mod records;
mod threads;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `oblik` command, and gives its exit status.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    py.detach(|| errors::without_panic(|| oblik::run(arguments)))
}

#[pymodule]
fn _oblik(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<analysis::Analysis>()?;
    module.add_class::<engine::Engine>()?;
    module.add_class::<machine::Machine>()?;
    module.add_function(wrap_pyfunction!(flags::grammar_flags, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
