//! A compiled grammar.

use std::ffi::OsString;
use std::ops::Deref;
use std::sync::Arc;

use oblik::{GrammarArgs, Loaded};
use oblik_codegen::{Compiler, Diagnostic, Grammar, Purpose, Severity};
use oblik_runtime::Analyzer;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::{exception, warn};
use crate::flags::parse;
use crate::threads::interruptible;

#[pyclass(frozen, module = "oblik._oblik")]
pub struct Machine(pub Arc<Loaded>);

impl Machine {
    fn own(analyzer: Analyzer) -> Self {
        Self(Arc::new(Loaded::Own(Box::new(analyzer))))
    }
}

#[pymethods]
impl Machine {
    #[staticmethod]
    fn bundled() -> Self {
        Self(Arc::new(Loaded::Embedded(oblik::bundled_analyzer())))
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, data: &[u8]) -> PyResult<Self> {
        py.detach(|| Analyzer::from_bytes(data))
            .map(Self::own)
            .map_err(|error| exception(py, "GrammarError", &Diagnostic::error(error.to_string())))
    }

    /// With no `--grammar`, it compiles the bundled grammar again.
    #[staticmethod]
    fn compile(py: Python<'_>, flags: Vec<OsString>) -> PyResult<Self> {
        let arguments = parse::<GrammarArgs>(flags)?;
        let (mut compiler, paths) = (Compiler::new(arguments.options()), arguments.paths);
        let (outcome, diagnostics) = interruptible(py, usize::MAX, move |_| {
            let grammar = match paths.is_empty() {
                true => Grammar::of_analyzer(oblik::bundled_analyzer())
                    .and_then(|it| compiler.filter(it)),
                false => compiler.load(&paths),
            };
            let machine = grammar.and_then(|it| compiler.compile(&it, Purpose::Everything));
            (machine.map(|machine| machine.analyzer()), compiler.take_diagnostics())
        })?;
        // Of several errors the first is raised, as the later ones may only follow from it.
        let of_severity = |severity| diagnostics.iter().filter(move |it| it.severity() == severity);
        of_severity(Severity::Warning).try_for_each(|warning| warn(py, warning))?;
        outcome.map(Self::own).map_err(|last| {
            exception(py, "GrammarError", of_severity(Severity::Error).next().unwrap_or(&last))
        })
    }

    #[getter]
    fn is_bundled(&self) -> bool {
        matches!(*self.0, Loaded::Embedded(_))
    }

    /// The contents of its `.oblik` file.
    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        // The bundled machine's transitions are code, and in no table.
        if self.is_bundled() {
            return Self::compile(py, Vec::new())?.to_bytes(py);
        }
        Ok(PyBytes::new(py, oblik_runtime::internal::stored_image(self.0.deref())))
    }
}
