//! Sentence ends. Each is decided at the first token after it, so that no output waits for a later
//! line. A single line end counts as a space, so it does not matter where a text is wrapped.

/// Fewer tokens than this are taken for the beginning of a sentence: `U rujnu 2019. Vlada …`.
const SHORTEST_SENTENCE: u8 = 5;

/// What the last tokens were.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum After {
    /// No sentence is open.
    #[default]
    Nothing,
    Word,
    /// A single capital or a list item's number, whose point is no full stop.
    Initial,
    /// The point of an abbreviation, an ordinal or an initial, which may be the full stop as well.
    Point,
    /// The point of a year, which is likely to be.
    Year,
    /// A full stop, and maybe closing quotation marks.
    Stop,
    /// As `Stop`, but the sentence may go on after a dash or a bracket: `– Dođi! – viknuo je.`
    Exclamation,
    /// As `Stop`, in a script that needs no space after it.
    WideStop,
    /// Reading began in the middle of the text.
    Unknown,
}

/// Where a token stands to the sentences.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Boundary {
    Within,
    /// It is the first of a sentence, and none is open.
    Opens,
    /// It is the first of a sentence, and ends the one before.
    Divides,
}

/// A token that begins with a letter or a digit.
#[derive(Clone, Copy)]
pub(super) struct Word<'t> {
    pub bytes: &'t [u8],
    pub first: char,
    pub is_one_character: bool,
}

/// What follows a sign on its line.
#[derive(Clone, Copy)]
pub(super) struct Onward {
    pub is_spaced: bool,
    /// The first character that is neither a space nor a sign.
    pub letter: Option<char>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sentences {
    after: After,
    /// The tokens of the open sentence, up to `SHORTEST_SENTENCE`.
    length: u8,
    /// Whether it may have more, as its beginning was not read.
    is_partial: bool,
    /// Whether a gap, and a line end, have come since the last token.
    has_gap: bool,
    has_line_end: bool,
}

impl Sentences {
    pub(super) const UNKNOWN: Self = Self {
        after: After::Unknown,
        length: 0,
        is_partial: true,
        has_gap: false,
        has_line_end: false,
    };

    pub(super) fn is_known(&self) -> bool {
        self.after != After::Unknown && !self.is_partial
    }

    /// For input whose sentences are given.
    pub fn given(is_open: bool) -> Self {
        Self { after: if is_open { After::Word } else { After::Nothing }, ..Self::default() }
    }

    pub fn is_open(&self) -> bool {
        self.after != After::Nothing
    }

    /// Ends the open sentence, and says whether there was one.
    pub fn close(&mut self) -> bool {
        std::mem::take(self).is_open()
    }

    #[inline]
    pub(super) fn space(&mut self) {
        self.has_gap = true;
    }

    /// Says whether this line end ends a sentence, as that of an empty line does.
    #[inline]
    pub(super) fn line_end(&mut self) -> bool {
        if self.has_line_end {
            return self.close();
        }
        (self.has_gap, self.has_line_end) = (true, true);
        false
    }

    /// Takes a token that is too long to look at.
    pub fn long_token(&mut self) -> Boundary {
        self.advance(self.has_stopped(), After::Word)
    }

    /// `is_opener` says whether the word can owe its capital only to its place in a sentence.
    #[inline]
    pub(super) fn word(&mut self, word: Word<'_>, is_opener: impl FnOnce() -> bool) -> Boundary {
        if word.first.is_lowercase() {
            let has_point = word.bytes.ends_with(b".");
            return self.advance(false, if has_point { After::Point } else { After::Word });
        }
        let is_capital = word.first.is_uppercase();
        let divides = match self.after {
            _ if !self.has_gap || !is_capital => self.has_stopped(),
            After::Year => true,
            After::Point => is_opener(),
            _ => self.has_stopped(),
        };
        let (is_known, is_first) = (self.is_known(), divides || !self.is_open());
        let after = match word.bytes {
            _ if is_capital && word.is_one_character => After::Initial,
            [b'0'..=b'9'] | [b'0'..=b'9', b'0'..=b'9'] | [b'0'..=b'9', .., b'.'] if !is_known => {
                After::Unknown
            }
            [b'0'..=b'9'] | [b'0'..=b'9', b'0'..=b'9'] if is_first => After::Initial,
            [b'0'..=b'9', .., b'.'] if is_first => After::Word,
            [b'0'..=b'9', .., b'.']
                if self.length >= SHORTEST_SENTENCE - 1 && ends_in_year(word) =>
            {
                After::Year
            }
            [.., b'.'] => After::Point,
            _ => After::Word,
        };
        self.advance(divides, after)
    }

    /// Takes an emoticon or an emoji, which comments on what came before.
    pub(super) fn face(&mut self) -> Boundary {
        let after = match self.after {
            After::Stop | After::Exclamation | After::WideStop | After::Unknown => self.after,
            _ => After::Point,
        };
        self.advance(false, after)
    }

    /// Takes any other token.
    pub(super) fn sign(&mut self, sign: Word<'_>, onward: impl FnOnce() -> Onward) -> Boundary {
        let is_bracket = matches!(sign.first, ')' | ']' | '}' | '）' | '」' | '』');
        let is_quote = matches!(
            sign.first,
            '"' | '\'' | '“' | '”' | '„' | '‘' | '’' | '‚' | '«' | '»' | '‹' | '›'
        );
        let after = match sign.first {
            '.' if !sign.is_one_character => After::Exclamation,
            '.' if self.after == After::Initial && !self.has_gap => self.after_initial(),
            '.' if self.after == After::Unknown => After::Unknown,
            '.' | '।' | '։' | '።' => After::Stop,
            '!' | '?' | '…' | '؟' | '‼' | '⁇'..='⁉' => After::Exclamation,
            '。' | '！' | '？' => After::WideStop,
            ',' | ';' | ':' => After::Word,
            _ if self.after == After::Unknown => After::Unknown,
            _ if is_bracket || (is_quote && !self.has_gap) => match self.after {
                After::Stop | After::Exclamation | After::WideStop => self.after,
                After::Point | After::Year if is_quote => self.after,
                _ => After::Word,
            },
            _ if self.has_stopped() || (is_quote && self.after == After::Year) => {
                return self.sign_after_stop(sign.first, onward());
            }
            _ => After::Word,
        };
        self.advance(false, after)
    }

    fn after_initial(&self) -> After {
        match self.length {
            _ if self.is_partial => After::Unknown,
            1 => After::Word,
            _ => After::Point,
        }
    }

    /// A dash, a bracket or a quotation mark may begin the next sentence, or go on with this one.
    fn sign_after_stop(&mut self, sign: char, onward: Onward) -> Boundary {
        match (self.after, onward.letter) {
            _ if matches!(sign, '»' | '”' | '›') && onward.is_spaced => {
                self.advance(false, self.after)
            }
            (After::Stop | After::WideStop, _) => self.advance(true, After::Word),
            _ if matches!(sign, '#' | '@') => self.advance(true, After::Word),
            (_, Some(letter)) => self.advance(!letter.is_lowercase(), After::Word),
            // The first word of the next line decides.
            (_, None) => self.advance(false, self.after),
        }
    }

    #[inline]
    fn has_stopped(&self) -> bool {
        match self.after {
            After::Stop | After::Exclamation => self.has_gap,
            after => after == After::WideStop,
        }
    }

    #[inline]
    fn advance(&mut self, divides: bool, after: After) -> Boundary {
        let before = std::mem::replace(self, Self { after, length: 1, ..Self::default() });
        if !before.is_open() {
            return Boundary::Opens;
        } else if divides {
            return Boundary::Divides;
        }
        let counted = if before.after == After::Unknown { 0 } else { before.length };
        self.length = SHORTEST_SENTENCE.min(counted + 1);
        self.is_partial = !before.is_known() && self.length < SHORTEST_SENTENCE;
        Boundary::Within
    }
}

/// Whether a number with a point is a year or a date: `2019.`, `1.5.2019.`
fn ends_in_year(word: Word<'_>) -> bool {
    word.bytes.iter().rev().skip(1).take_while(|byte| byte.is_ascii_digit()).count() == 4
}
