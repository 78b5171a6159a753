//! `oblik match`.

use clap::Args;
use encoding_rs::EncoderResult;
use oblik_cli::internal::{InputArgs, Outcome, Progress, output};
use oblik_codegen::Purpose;
use oblik_corpus::Options;
use oblik_corpus::internal::{Charset, Contents, Decoding, LongPiece, Setup, Warnings};
use oblik_runtime::{Guesses, Settings, Spelling, Worker};

use crate::grammar_flags::GrammarArgs;

/// Replace each longest match in running text by its best analysis (as fst-match)
#[derive(Args)]
#[command(after_help = "Example:\n  oblik match -g numbers.fst text.txt")]
#[command(mut_arg("max_token_length", |flag| {
    flag.default_value("10000").help("The most bytes in one match")
}))]
pub struct Match {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Match {
    pub fn run(self) -> Outcome {
        let mut options = Options::default();
        let sources = self.input.check(&mut options)?;
        let analyzer = self.grammar.analyzer(Purpose::Analysis)?;
        let (setup, progress) = (Setup::new(&analyzer, options)?, Progress::of(&sources));
        let observer = &|event| progress.show(event);
        let mut settings = Settings::default();
        (settings.best, settings.guesses) = (Some(1), Guesses::Never);
        let mut rewriter = Rewriter {
            worker: analyzer.worker().with_settings(settings),
            charset: &Decoding::new(&[], &analyzer).charsets[0],
            longest: setup.options.max_token_length,
            pending: Vec::new(),
            out: Vec::new(),
        };
        let (mut finder, mut printer) = (Warnings::default(), Warnings::default());
        setup.for_each_block(sources, observer, |block| {
            if let Some(warning) = finder.of_block(block) {
                printer.pass_on(warning, observer);
            }
            let goes_on =
                matches!(block.contents, Contents::Long(LongPiece { is_last: false, .. }));
            for line in block.bytes().split_inclusive(|&byte| byte == b'\n') {
                rewriter.take(line, block.decoding);
                rewriter.rewrite(goes_on);
            }
            // The last piece of a long line may be empty.
            rewriter.rewrite(goes_on);
            output::print(rewriter.out.drain(..))
        })
    }
}

struct Rewriter<'a> {
    worker: Worker<'a>,
    /// The first that the machine reads.
    charset: &'a Charset,
    longest: usize,
    /// Text of one line that is yet to be rewritten, in `charset`.
    pending: Vec<u8>,
    out: Vec<u8>,
}

impl Rewriter<'_> {
    fn take(&mut self, raw: &[u8], decoding: &Decoding) {
        let encoding = self.charset.encoding;
        if raw.is_ascii() || decoding.likeliest(raw).encoding == encoding {
            return self.pending.extend_from_slice(raw);
        }
        let text = decoding.to_string(raw);
        let (mut encoder, mut rest, chunk) = (encoding.new_encoder(), &*text, &mut [0; 256]);
        while !rest.is_empty() {
            let (result, read, written) =
                encoder.encode_from_utf8_without_replacement(rest, chunk, false);
            self.pending.extend_from_slice(&chunk[..written]);
            rest = &rest[read..];
            // No match can cross a character that the machine cannot read.
            if let EncoderResult::Unmappable(character) = result {
                self.rewrite(false);
                self.out.extend(character.encode_utf8(&mut [0; 4]).bytes());
            }
        }
    }

    /// If the line `goes_on`, the text in which a match could reach past the end is kept.
    fn rewrite(&mut self, goes_on: bool) {
        let (mut text, kept) = (&self.pending[..], if goes_on { self.longest } else { 0 });
        while text.len() > kept {
            let window = Spelling::new(&text[..text.len().min(self.longest)], 0);
            let length = self.worker.prefixes(window).words.last().copied().unwrap_or(0);
            if length > 0
                && let Some(analysis) = self.worker.analyze(&text[..length]).first()
            {
                analysis.text().write_to(&mut self.out);
                text = &text[length..];
            } else if let Some((character, length)) = self.charset.first_char(text) {
                self.out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
                text = &text[length..];
            } else {
                self.out.push(text[0]);
                text = &text[1..];
            }
        }
        self.pending.drain(..self.pending.len() - text.len());
    }
}
