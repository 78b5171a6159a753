//! Takes a token through the forward pass and the assembler.

use crate::assemble::{Assembler, Parses, Paths};
use crate::forward::{Scanner, Tables};
use crate::lattice::MARGIN;
use crate::view::{Padded, Strings};
use crate::{Guesses, Settings};

/// One way to write a token: its bytes and the encoding that they are in.
#[derive(Clone, Copy, Debug)]
pub struct Spelling<'t> {
    bytes: &'t [u8],
    encoding: usize,
    /// In millionths.
    weight: i64,
}

impl<'t> Spelling<'t> {
    /// `encoding` is an index into [`Analyzer::encodings`](crate::Analyzer::encodings).
    pub fn new(bytes: &'t [u8], encoding: usize) -> Self {
        Self { bytes, encoding, weight: 0 }
    }

    /// The same, with `weight` added to that of each of its analyses.
    #[doc(hidden)]
    pub fn with_weight(self, weight: f64) -> Self {
        Self { weight: (weight * 1e6).round() as i64, ..self }
    }
}

/// The machine for one direction, and the buffers that run it.
pub(crate) struct Engine<'a> {
    pub tables: Tables<'a>,
    scanner: Scanner,
    assembler: Assembler,
}

impl<'a> Engine<'a> {
    pub fn new(tables: Tables<'a>) -> Self {
        Self { tables, scanner: Scanner::default(), assembler: Assembler::default() }
    }

    pub fn prefetch(&mut self, tokens: &[&[u8]]) {
        if let Some(entry) = self.tables.entries.first() {
            self.assembler.begin_batch();
            self.scanner.scan_ahead(&self.tables, entry.lexicon, tokens);
        }
    }

    /// See [`Scanner::prefixes`].
    pub fn prefixes(&mut self, text: Spelling<'_>, accepted: &mut Vec<usize>) -> Option<usize> {
        let start = Some(self.tables.entries.get(text.encoding)?.lexicon).filter(|&it| it != 0)?;
        self.scanner.prefixes(&self.tables, start, text.bytes, accepted)
    }

    /// The lexicon's results for a token that was read ahead, in a machine that writes no records.
    /// `None` if there are none, or they need more care.
    #[inline(always)]
    pub fn strings<'e>(
        &'e mut self,
        token: &[u8],
        settings: &Settings,
        parses: &'e mut Parses,
    ) -> Option<Strings<'e>> {
        let start = self.tables.entries.first()?.lexicon;
        let (batch, index) = self.scanner.take(&self.tables, start, token)?;
        let onward = &batch.trail.bytes[MARGIN + usize::from(batch.tokens[index].start)..];
        let (input, paths) =
            (Padded::new(onward, token.len())?, self.assembler.in_batch(batch, index));
        if let Some((stem, endings)) = paths.only()
            && settings.beam.is_none()
            && !settings.cuts_off(endings.len())
            && let wanted @ [_, ..] = &endings[..endings.len().min(settings.wanted())]
            && let Some(strings) = Strings::of_stem(input, stem, (wanted, batch.emissions))
        {
            return Some(strings);
        }
        assemble_and_finish(&paths, settings, parses)?;
        Strings::of_parses(input, parses)
    }

    #[inline(never)]
    fn collect(
        &mut self,
        start: u32,
        token: &[u8],
        spelling: u32,
        settings: &Settings,
        parses: &mut Parses,
    ) {
        let ahead = self.scanner.take(&self.tables, start, token).and_then(|(batch, index)| {
            self.assembler.in_batch(batch, index).assemble(spelling, settings, parses)
        });
        if ahead.is_none() {
            self.collect_alone(start, token, spelling, settings, parses);
        }
    }

    #[inline(never)]
    fn collect_alone(
        &mut self,
        start: u32,
        token: &[u8],
        spelling: u32,
        settings: &Settings,
        parses: &mut Parses,
    ) {
        match self.scanner.scan(&self.tables, start, token) {
            Some(lattice) => self.assembler.assemble(&lattice, spelling, settings, parses),
            None => parses.is_truncated = true,
        }
    }

    /// Adds the parses of the lexicon or of the guesser, for the spelling with this number.
    #[inline(always)]
    pub fn consult(
        &mut self,
        (spelling, number): (Spelling<'_>, u32),
        is_guessing: bool,
        settings: &Settings,
        parses: &mut Parses,
    ) {
        let Some(entry) = self.tables.entries.get(spelling.encoding) else { return };
        let (start, first) =
            (if is_guessing { entry.guesser } else { entry.lexicon }, parses.list.len());
        if start != 0 {
            self.collect(start, spelling.bytes, number, settings, parses);
            if spelling.weight != 0 {
                parses.add_weight(first, spelling.weight);
            }
        }
    }

    /// Collects the parses of the lexicon, and of the guesser if the settings call for it.
    /// `filter` drops parses before that is decided.
    #[inline(always)]
    pub fn run(
        &mut self,
        spellings: &[Spelling<'_>],
        settings: &Settings,
        parses: &mut Parses,
        filter: impl Fn(&mut Parses),
    ) {
        parses.clear();
        for is_guessing in [false, true] {
            for (spelling, number) in spellings.iter().zip(0..) {
                self.consult((*spelling, number), is_guessing, settings, parses);
            }
            filter(parses);
            if settings.guesses == Guesses::Never
                || (settings.guesses == Guesses::Fallback && !parses.list.is_empty())
            {
                break;
            }
        }
    }
}

#[inline(never)]
fn assemble_and_finish(paths: &Paths<'_>, settings: &Settings, parses: &mut Parses) -> Option<()> {
    parses.clear();
    paths.assemble(0, settings, parses).map(|()| parses.finish(settings))
}
