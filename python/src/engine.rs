//! A machine with one set of options, and the workers that its callers share.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use oblik::Loaded;
use oblik_cli::internal::{Analyze, Outcome};
use oblik_corpus::internal::{Remark, truncation_warning};
use oblik_corpus::{Annotator, Diagnostic, Error, Model, Options, Source, Trainer};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyBytes, PyList};
use self_cell::self_cell;

use crate::analysis::list_of;
use crate::columns::{Columns, Tools};
use crate::errors::{exception, of_failure, of_run, warn, without_panic};
use crate::flags::parse;
use crate::kit::{Kit, Placed};
use crate::machine::Machine;
use crate::records::Recorder;
use crate::threads::{Stop, in_parallel, interruptible};

self_cell!(
    struct Configured {
        owner: Arc<Loaded>,
        #[covariant]
        dependent: Annotator,
    }
);

type Idle<'a> = Mutex<Vec<Box<Kit<'a>>>>;

self_cell!(
    struct Pool {
        owner: Configured,
        #[not_covariant]
        dependent: Idle,
    }
);

impl Pool {
    fn with_kit<T>(&self, work: impl for<'a> FnOnce(&mut Kit<'a>, &'a Annotator<'a>) -> T) -> T {
        self.with_dependent(|configured, idle| {
            let (annotator, lock) = (configured.borrow_dependent(), || {
                idle.lock().unwrap_or_else(PoisonError::into_inner)
            });
            let spare = lock().pop();
            let mut kit = spare.unwrap_or_else(|| {
                let recorder = Recorder::new(configured.borrow_owner());
                let generator = annotator.generator();
                Box::new(Kit {
                    worker: annotator.worker(),
                    generator,
                    recorder,
                    memory: Default::default(),
                })
            });
            let result = work(&mut kit, annotator);
            lock().push(kit);
            result
        })
    }
}

/// A generated form, its analysis, its weight, whether it is a guess, and its features.
type Generated = (String, String, f64, bool, Vec<String>);

#[pyclass(frozen, module = "oblik._oblik")]
pub struct Engine {
    pool: Arc<Pool>,
    options: Options,
}

#[pymethods]
impl Engine {
    #[new]
    fn new(
        py: Python<'_>,
        machine: &Machine,
        flags: Vec<OsString>,
        model: Option<&[u8]>,
    ) -> PyResult<Self> {
        let mut options =
            parse::<Analyze>(flags)?.checked_options().map_err(|it| of_failure(py, it))?.0;
        options.model = model
            .map(Model::from_bytes)
            .transpose()
            .map_err(|it| exception(py, "OblikError", &it))?;
        let configured = without_panic(|| {
            Configured::try_new(machine.0.clone(), |it| Annotator::new(it, options.clone()))
        })?;
        let pool = Pool::new(configured.map_err(|error| of_run(py, error))?, |_| Idle::default());
        Ok(Self { pool: Arc::new(pool), options })
    }

    fn analyze<'py>(&self, py: Python<'py>, word: &str) -> PyResult<Bound<'py, PyList>> {
        let work = || self.pool.with_kit(|kit, _| kit.analyze(word, self.options.cache_size));
        list_of(py, word, without_panic(work)?)
    }

    fn analyze_many<'py>(
        &self,
        py: Python<'py>,
        words: Vec<PyBackedStr>,
    ) -> PyResult<Vec<Bound<'py, PyList>>> {
        let (pool, threads, words) = (self.pool.clone(), self.options.threads, Arc::new(words));
        let cache_size = self.options.cache_size;
        let (size, own) = (words.iter().map(|word| word.len() + 1).sum(), words.clone());
        let runs = interruptible(py, size, move |stop| {
            in_parallel(own.iter().map(|word| word.len() + 1), threads, |run| {
                pool.with_kit(|kit, _| kit.analyze_many(&own[run], cache_size, stop))
            })
        })?;
        words
            .iter()
            .zip(runs.into_iter().flatten())
            .map(|(word, it)| list_of(py, word, it))
            .collect()
    }

    /// For each text and each of its sentences, each token's start, end and analyses.
    fn annotate_many<'py>(
        &self,
        py: Python<'py>,
        texts: Vec<PyBackedStr>,
    ) -> PyResult<Bound<'py, PyList>> {
        let (pool, threads) = (self.pool.clone(), self.options.threads);
        let runs = interruptible(py, texts.iter().map(|text| text.len()).sum(), move |stop| {
            in_parallel(texts.iter().map(|text| text.len()), threads, |run| {
                pool.with_kit(|kit, _| {
                    Vec::from_iter(texts[run].iter().map(|it| kit.annotate(it, stop)))
                })
            })
        })?;
        let sentence = |tokens: Vec<Placed>| -> PyResult<Vec<_>> {
            py.check_signals()?;
            tokens
                .into_iter()
                .map(|(start, end, it)| Ok((start, end, list_of(py, "a token", Arc::new(it))?)))
                .collect()
        };
        let text =
            |sentences: Vec<_>| sentences.into_iter().map(sentence).collect::<PyResult<Vec<_>>>();
        PyList::new(py, runs.into_iter().flatten().map(text).collect::<PyResult<Vec<_>>>()?)
    }

    /// `offsets` and `data` are those of an array of large strings, which may be malformed.
    fn columns<'py>(
        &self,
        py: Python<'py>,
        offsets: &[u8],
        data: PyBackedBytes,
        max_tokens: u32,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let offsets =
            Vec::from_iter(offsets.as_chunks().0.iter().map(|&it| u64::from_ne_bytes(it) as usize));
        let (pool, threads) = (self.pool.clone(), self.options.threads);
        let is_ranked = self.options.context || self.options.model.is_some();
        let runs = interruptible(py, data.len(), move |stop| {
            let text = |ends: &[usize]| {
                data.get(ends[0] - offsets[0]..ends[1] - offsets[0]).unwrap_or_default()
            };
            in_parallel(offsets.windows(2).map(|ends| text(ends).len()), threads, |run| {
                pool.with_kit(|Kit { worker, recorder, .. }, annotator| {
                    let (mut columns, mut lookup) =
                        (Columns::default(), (!is_ranked).then(|| annotator.worker()));
                    let mut tools =
                        Tools { reader: worker, lookup: lookup.as_mut(), recorder, stop };
                    for row in run {
                        let text = String::from_utf8_lossy(text(&offsets[row..]));
                        columns.add_text((row, &text), max_tokens as usize, &mut tools);
                    }
                    columns
                })
            })
        })?;
        runs.into_iter().map(|columns| columns.into_python(py)).collect()
    }

    fn generate(&self, py: Python<'_>, request: &str) -> PyResult<Vec<Generated>> {
        let analyzer = self.pool.borrow_owner().borrow_owner();
        if !analyzer.can_generate() {
            return Err(exception(
                py,
                "OblikError",
                &Diagnostic::error("this machine only analyses"),
            ));
        }
        let mut all = Vec::new();
        let work = || {
            self.pool.with_kit(|kit, _| {
                kit.generator.generate(request, |forms| {
                    all.extend(forms.iter().map(|it| {
                        let features =
                            it.features().concepts().map(|it| it.name().into()).collect();
                        (
                            it.text().to_string(),
                            it.analysis().to_string(),
                            it.weight(),
                            it.is_guess(),
                            features,
                        )
                    }));
                })
            })
        };
        if let Some(Remark::Truncated) = py.detach(|| without_panic(work))? {
            warn(py, &truncation_warning(request))?;
        }
        Ok(all)
    }

    /// Gives the report of the statistics, if the options ask for one.
    fn annotate_files(
        &self,
        py: Python<'_>,
        paths: Vec<PathBuf>,
        output: PathBuf,
    ) -> PyResult<Option<String>> {
        let (pool, file) = (self.pool.clone(), File::create(output)?);
        let sources = sources_at(&paths).map_err(|failure| of_failure(py, failure))?;
        let outcome = interruptible(py, usize::MAX, move |stop| {
            pool.borrow_owner().borrow_dependent().annotate_all(
                sources,
                Stoppable(file, stop),
                |_| {},
            )
        })?;
        let report = outcome.map_err(|error| of_run(py, error))?;
        report.warnings.iter().try_for_each(|warning| warn(py, warning))?;
        Ok(report.statistics.map(|statistics| statistics.to_string()))
    }

    /// Gives the contents of a model's file.
    fn train<'py>(&self, py: Python<'py>, paths: Vec<PathBuf>) -> PyResult<Bound<'py, PyBytes>> {
        let (pool, options) = (self.pool.clone(), self.options.clone());
        let sources = sources_at(&paths).map_err(|failure| of_failure(py, failure))?;
        let outcome = interruptible(py, usize::MAX, move |_| -> Result<_, Error> {
            let warnings = Mutex::new(Vec::new());
            let trainer =
                Trainer::new(pool.borrow_owner().borrow_owner(), options, sources, |event| {
                    if let oblik_corpus::Event::Warning(warning) = event {
                        warnings.lock().unwrap_or_else(PoisonError::into_inner).push(warning);
                    }
                })?;
            Ok((trainer.learn(|_| {}).to_bytes(), warnings.into_inner().unwrap_or_default()))
        })?;
        let (model, warnings) = outcome.map_err(|error| of_run(py, error))?;
        warnings.iter().try_for_each(|warning| warn(py, warning))?;
        Ok(PyBytes::new(py, &model))
    }
}

fn sources_at(paths: &[PathBuf]) -> Outcome<Vec<Source<'static>>> {
    Ok(paths.iter().map(Source::file).collect::<Result<_, _>>()?)
}

/// A failed write is how a run is ended early.
struct Stoppable<'s>(File, &'s Stop);

impl Write for Stoppable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.is_set() { Err(io::ErrorKind::BrokenPipe.into()) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
