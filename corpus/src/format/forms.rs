//! The formats of generated forms.

use oblik_runtime::{Analyzer, Form, Forms, Worker};

use super::distinct::Distinct;
use super::formatter::{Formatter, LongLine};
use super::json_text::{self, write_features, write_list, write_string, write_text};
use super::numbers::write_short_weight;
use super::plain::{Dialect, Hfst, Plain, Sfst, Xerox};
use super::readable::Readable;
use super::table::Table;
use super::tags::TagMapper;

const CELLS_OF_FORM: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum FormsFormat {
    /// For people: each form with its features
    Readable,
    /// A JSON object for each request
    Json,
    /// Request, form, analysis, weight and guess, with a header
    Tsv,
    /// The same table for spreadsheets
    Csv,
    /// As `flookup -i`
    Xerox,
    /// As `hfst-lookup`
    Hfst,
    /// As `fst-infl`
    Sfst,
}

pub struct FormWriter<'a> {
    format: FormsFormat,
    has_morphemes: bool,
    mapper: TagMapper<'a>,
    distinct: Distinct,
    plain: (Plain<Xerox>, Plain<Hfst>, Plain<Sfst>),
}

impl<'a> FormWriter<'a> {
    pub fn new(format: FormsFormat, analyzer: &'a Analyzer) -> Self {
        Self {
            format,
            has_morphemes: analyzer.has_morphemes(),
            mapper: TagMapper::new(analyzer),
            distinct: Distinct::default(),
            plain: (Plain::new(analyzer), Plain::new(analyzer), Plain::new(analyzer)),
        }
    }

    fn table(&self) -> Table {
        if self.format == FormsFormat::Csv { Table::Csv } else { Table::Tsv }
    }

    pub fn write_header(&self, out: &mut Vec<u8>) {
        if matches!(self.format, FormsFormat::Tsv | FormsFormat::Csv) {
            self.table().write_header("input form analysis weight guess", out);
        }
    }

    pub fn pass_through(&self, line: &LongLine<'_>, out: &mut Vec<u8>) {
        let copy = |text: &[u8], out: &mut Vec<u8>| out.extend_from_slice(text);
        match self.format {
            FormsFormat::Readable => line.write(["", "\n  (no form)\n\n"], copy, out),
            FormsFormat::Json => {
                line.write(["{\"input\":\"", "\",\"forms\":[]}\n"], json_text::escape, out)
            }
            FormsFormat::Tsv | FormsFormat::Csv => {
                self.table().pass_through(line, CELLS_OF_FORM, out)
            }
            FormsFormat::Xerox => self.plain.0.pass_through(line, out),
            FormsFormat::Hfst => self.plain.1.pass_through(line, out),
            FormsFormat::Sfst => self.plain.2.pass_through(line, out),
        }
    }

    /// Writes the forms of an analysis that was prefetched, if the format needs only their strings.
    /// Says whether it did.
    #[inline(always)]
    pub fn write_known(&self, worker: &mut Worker<'_>, request: &[u8], out: &mut Vec<u8>) -> bool {
        let write = match self.format {
            FormsFormat::Xerox => write_form_strings::<Xerox>,
            FormsFormat::Hfst => write_form_strings::<Hfst>,
            FormsFormat::Sfst => write_form_strings::<Sfst>,
            _ => return false,
        };
        write(worker, request, out)
    }

    pub fn write(&mut self, request: &str, forms: Forms<'_>, out: &mut Vec<u8>) {
        let is_truncated = forms.is_truncated();
        let listed = || Vec::from_iter(forms.iter());
        let request = request.as_bytes();
        let results = forms.iter().map(|form| (form.text(), form.weight()));
        match self.format {
            FormsFormat::Readable => self.readable(request, &listed(), out),
            FormsFormat::Json => self.json(request, &listed(), is_truncated, out),
            FormsFormat::Tsv | FormsFormat::Csv => self.rows(request, &listed(), out),
            FormsFormat::Xerox => self.plain.0.write(request, results, out),
            FormsFormat::Hfst => self.plain.1.write(request, results, out),
            FormsFormat::Sfst => self.plain.2.write(request, results, out),
        }
    }

    fn readable(&mut self, request: &[u8], forms: &[Form<'_>], out: &mut Vec<u8>) {
        out.extend_from_slice(request);
        out.push(b'\n');
        let texts: Vec<String> = forms.iter().map(|form| form.text().to_string()).collect();
        let width = texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
        self.distinct.clear();
        for (form, text) in forms.iter().zip(&texts) {
            let start = out.len();
            out.extend_from_slice(b"  ");
            out.extend_from_slice(text.as_bytes());
            if self.has_morphemes {
                out.resize(out.len() + width - text.chars().count() + 1, b' ');
                Readable::features(form.features(), out);
            }
            if self.distinct.keep(start, out) {
                Readable::end_result(form.weight(), form.is_guess(), out);
            }
        }
        out.extend_from_slice(if forms.is_empty() { b"  (no form)\n\n" } else { b"\n" });
    }

    fn json(&mut self, request: &[u8], forms: &[Form<'_>], is_truncated: bool, out: &mut Vec<u8>) {
        out.extend_from_slice(b"{\"input\":");
        write_string(request, out);
        out.extend_from_slice(b",\"forms\":");
        write_list(forms.iter(), out, |form, out| {
            out.extend_from_slice(b"{\"form\":");
            write_text(form.text(), out);
            out.extend_from_slice(b",\"weight\":");
            write_short_weight(form.weight(), out);
            out.extend_from_slice(b",\"guess\":");
            out.extend_from_slice(if form.is_guess() { b"true" } else { b"false" });
            if self.has_morphemes {
                out.extend_from_slice(&self.mapper.tags(form.features()).json);
                write_features(form.features(), out);
                out.extend_from_slice(b",\"analysis\":");
                write_text(form.analysis(), out);
            }
            out.push(b'}');
        });
        out.extend_from_slice(if is_truncated { b",\"truncated\":true}\n" } else { b"}\n" });
    }

    fn rows(&mut self, request: &[u8], forms: &[Form<'_>], out: &mut Vec<u8>) {
        let analysis_of = |form: &Form<'_>| match self.has_morphemes {
            true => form.analysis().to_string().into_bytes(),
            false => request.to_vec(),
        };
        for form in forms {
            for cell in [request, form.text().to_string().as_bytes(), &analysis_of(form)] {
                self.table().write_cell(cell, out);
            }
            self.table().end_result(form.weight(), form.is_guess(), out);
        }
        if forms.is_empty() {
            self.table().write_value(request, out);
            self.table().end_empty(CELLS_OF_FORM, out);
        }
    }
}

fn write_form_strings<D: Dialect>(
    worker: &mut Worker<'_>,
    request: &[u8],
    out: &mut Vec<u8>,
) -> bool {
    worker.form_strings(request).is_some_and(|strings| Plain::<D>::write_strings(strings, out))
}
