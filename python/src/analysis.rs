//! The class `Analysis`. It is native, as a batch makes millions.

use std::sync::Arc;

use oblik_corpus::internal::truncation_warning;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyList, PyTuple, PyType};

use crate::errors::warn;
use crate::records::{MorphemeRecord, Piece, Record, Records};

/// One analysis of a word. Its attributes are named as in the command's JSON, and those that the
/// grammar cannot supply are `None` or empty.
#[pyclass(frozen, module = "oblik")]
pub struct Analysis {
    records: Arc<Records>,
    index: usize,
}

/// The analyses of `word`, with a warning if a limit has cut some off.
pub fn list_of<'py>(
    py: Python<'py>,
    word: &str,
    records: Arc<Records>,
) -> PyResult<Bound<'py, PyList>> {
    if records.is_truncated {
        warn(py, &truncation_warning(word))?;
    }
    PyList::new(
        py,
        (0..records.analyses.len()).map(|index| Analysis { records: records.clone(), index }),
    )
}

type MorphemeState<T> = (T, usize, usize, T);
/// The strings of a record, in their order there, and then its other fields.
type State<T> = ([T; 7], f64, bool, Vec<MorphemeState<T>>);

impl Analysis {
    fn record(&self) -> &Record {
        &self.records.analyses[self.index]
    }

    fn optional(&self, piece: &Piece) -> Option<&str> {
        Some(self.records.get(piece)).filter(|text| !text.is_empty())
    }

    fn morpheme_states(&self) -> impl Iterator<Item = MorphemeState<&str>> {
        self.record().morphemes.clone().map(|index| {
            let MorphemeRecord { form, span, features } = &self.records.morphemes[index as usize];
            (self.records.get(form), span.start, span.end, self.records.get(features))
        })
    }

    fn state(&self) -> State<&str> {
        let Record {
            analysis, lemma, root_lemma, upos, xpos, feats, features, weight, guess, ..
        } = self.record();
        let strings = [analysis, lemma, root_lemma, upos, xpos, feats, features];
        (strings.map(|it| self.records.get(it)), *weight, *guess, self.morpheme_states().collect())
    }
}

fn names<'py>(py: Python<'py>, names: &str) -> PyResult<Bound<'py, PyTuple>> {
    PyTuple::new(py, Vec::from_iter(names.split_terminator(' ')))
}

#[pymethods]
impl Analysis {
    /// For `pickle`.
    #[new]
    fn restore(state: State<String>) -> Self {
        let ((strings, weight, guess, states), mut records) = (state, Records::default());
        let [analysis, lemma, root_lemma, upos, xpos, feats, features] =
            strings.map(|text| records.add_text(&text));
        for (form, start, end, features) in &states {
            let (form, features) = (records.add_text(form), records.add_text(features));
            records.morphemes.push(MorphemeRecord { form, span: *start..*end, features });
        }
        let morphemes = 0..states.len() as u32;
        let record = Record {
            analysis,
            lemma,
            root_lemma,
            upos,
            xpos,
            feats,
            features,
            morphemes,
            weight,
            guess,
        };
        records.analyses.push(record);
        Self { records: Arc::new(records), index: 0 }
    }

    /// The grammar's own string, such as `cat+N+Pl`.
    #[getter]
    fn analysis(&self) -> &str {
        self.records.get(&self.record().analysis)
    }

    /// The dictionary form.
    #[getter]
    fn lemma(&self) -> &str {
        self.records.get(&self.record().lemma)
    }

    /// The lemma of the last root.
    #[getter]
    fn root_lemma(&self) -> Option<&str> {
        self.optional(&self.record().root_lemma)
    }

    /// Lower is better.
    #[getter]
    fn weight(&self) -> f64 {
        self.record().weight
    }

    /// Whether a morpheme was guessed.
    #[getter]
    fn guess(&self) -> bool {
        self.record().guess
    }

    /// The part of speech in Universal Dependencies.
    #[getter]
    fn upos(&self) -> Option<&str> {
        self.optional(&self.record().upos)
    }

    /// The tag in the language's own set.
    #[getter]
    fn xpos(&self) -> Option<&str> {
        self.optional(&self.record().xpos)
    }

    /// The features in Universal Dependencies.
    #[getter]
    fn feats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let pairs = self.records.get(&self.record().feats).split('|');
        pairs.filter_map(|pair| pair.split_once('=')).into_py_dict(py)
    }

    /// The word's GOLD concepts.
    #[getter]
    fn features<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        names(py, self.records.get(&self.record().features))
    }

    /// The morphemes from left to right.
    #[getter]
    fn morphemes<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let class = py.import("oblik._results")?.getattr("Morpheme")?;
        let make =
            |(form, start, end, features)| class.call1((form, start, end, names(py, features)?));
        self.morpheme_states().map(make).collect()
    }

    /// Its attributes as plain data, without those that the grammar cannot supply.
    fn to_dict<'py>(this: Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        this.py().import("oblik._results")?.call_method1("analysis_to_dict", (this,))
    }

    fn __repr__(this: Bound<'_, Self>) -> PyResult<String> {
        this.py().import("oblik._results")?.call_method1("analysis_repr", (this,))?.extract()
    }

    fn __str__(&self) -> &str {
        self.analysis()
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.state() == other.state()
    }

    fn __hash__(&self) -> u64 {
        std::hash::BuildHasher::hash_one(&foldhash::fast::FixedState::default(), self.analysis())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (State<&str>,)) {
        (py.get_type::<Self>(), (self.state(),))
    }
}
