//! Generation: from analyses to surface forms.
//!
//! For a morpheme grammar the machine reads only the lemma, and writes its whole paradigm with
//! each morpheme's features. The request then picks from that.

use crate::assemble::Parses;
use crate::image::layout::kind;
use crate::selection::Selection;
use crate::view::{Annotations, Form, Input, Strings};
use crate::{Forms, Guesses, Settings, Spelling, Worker};

/// A paradigm is listed up to this size before its features are looked at.
const LARGEST_PARADIGM: usize = 100_000;

/// Reads a plain analysis, and leaves it in `input` without its boundaries. Says whether there were any.
fn read_plain_analysis(input: &mut String, text: &str, annotations: &Annotations<'_>) -> bool {
    input.clear();
    for piece in text.split_inclusive(']') {
        let is_boundary = |(_, label): &(&str, &str)| {
            let mut names = label.trim_start_matches('?').split_terminator(',');
            names.all(|name| annotations.resolve(name, &mut Vec::new()))
        };
        let lemma_part =
            piece.strip_suffix(']').and_then(|open| open.rsplit_once('[')).filter(is_boundary);
        input.push_str(lemma_part.map_or(piece, |(before, _)| before));
    }
    input.len() < text.len()
}

impl Worker<'_> {
    /// The surface forms of an analysis, best first, in UTF-8.
    ///
    /// A morpheme grammar also takes a lemma alone, for its whole paradigm, or a lemma and some
    /// features: concepts, aliases, Leipzig glosses, or tags of its `ud` and `msd` tag sets. A form
    /// with several analyses comes once for each.
    ///
    /// ```
    /// # let analyzer = oblik_runtime::Analyzer::from_bytes(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/v1.oblik"))).unwrap();
    /// let mut worker = analyzer.worker();
    /// assert_eq!(worker.generate("banka DativeCase").iter().next().unwrap().text(), "banci");
    /// assert_eq!(worker.generate("banka-DAT").len(), 1);
    /// assert_eq!(worker.generate("banka").len(), 3);
    /// ```
    #[inline]
    pub fn generate(&mut self, analysis: &str) -> Forms<'_> {
        // A morpheme grammar with endless paradigms has a second entry, for plain analyses.
        let has_morphemes = self.annotations.summary.kind == kind::MORPHEMES;
        let plain_entry = usize::from(has_morphemes);
        let is_plain =
            !has_morphemes || read_plain_analysis(&mut self.request, analysis, &self.annotations);
        if !is_plain || plain_entry >= self.generation.tables.entries.len() {
            return self.pick_from_paradigm(analysis, is_plain);
        }
        let Self { annotations, generation, settings, parses, request, .. } = self;
        analysis.clone_into(request);
        generation.run(
            &[Spelling::new(analysis.as_bytes(), plain_entry)],
            settings,
            parses,
            |_| {},
        );
        parses.finish(settings);
        Forms::new(parses, Input::Analysis(request), annotations)
    }

    /// Does for [`generate`](Self::generate) what [`prefetch`](Self::prefetch) does for analysis.
    pub fn prefetch_analyses(&mut self, analyses: &[&[u8]]) {
        // A paradigm costs far more to list than its lemma does to read.
        if self.annotations.summary.kind != kind::MORPHEMES {
            self.generation.prefetch(analyses);
        }
    }

    /// What [`generate`](Self::generate) would find for an analysis that was prefetched, if that is
    /// plain strings and no more.
    #[doc(hidden)]
    #[inline(always)]
    pub fn form_strings(&mut self, analysis: &[u8]) -> Option<Strings<'_>> {
        (self.settings.guesses != Guesses::Always).then_some(())?;
        self.generation.strings(analysis, &self.settings, &mut self.parses)
    }

    fn pick_from_paradigm(&mut self, analysis: &str, is_plain: bool) -> Forms<'_> {
        let Self { annotations, generation, settings, parses, request, .. } = self;
        let max_analyses = settings.max_analyses.max(LARGEST_PARADIGM);
        let whole = Settings { best: None, beam: None, max_analyses, ..*settings };
        let mut pick = |lemma: &str, parses: &mut Parses, is_wanted: &dyn Fn(Form<'_>) -> bool| {
            generation.run(&[Spelling::new(lemma.as_bytes(), 0)], &whole, parses, |parses| {
                parses.finish(&whole);
                let (Parses { list, arena, .. }, lemma) = (parses, Input::Lemma(lemma));
                list.retain(|parse| is_wanted(Form::new(parse, arena, lemma, annotations)));
            });
        };
        let input = request;
        if is_plain {
            pick(input, parses, &|form| form.analysis() == analysis);
        } else {
            // The end of a lemma such as `Karlo V` can look like features, so the longest lemma
            // that the lexicon has wins. Only the shortest may be guessed.
            let readings = Selection::readings(analysis, annotations);
            for (index, (lemma, selection)) in readings.iter().enumerate() {
                let may_guess = index + 1 == readings.len();
                pick(lemma, parses, &|form| {
                    (may_guess || !form.is_guess())
                        && selection.holds_in(form.features(), annotations)
                });
                (*lemma).clone_into(input);
                if !parses.list.is_empty() {
                    break;
                }
            }
        }
        parses.finish(settings);
        Forms::new(parses, Input::Lemma(input), annotations)
    }
}
