//! Sentence ends. They are decided by looking back, so that no output waits for later input.

/// What the last tokens were.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum After {
    /// No sentence is open.
    #[default]
    Nothing,
    Word,
    /// A single capital, whose point is no full stop.
    Initial,
    /// Final punctuation, and maybe closing quotation marks.
    Stop,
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

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sentences {
    after: After,
    /// Whether a gap, and a line end, have come since the last token.
    has_gap: bool,
    has_line_end: bool,
}

impl Sentences {
    pub(super) const UNKNOWN: Self =
        Self { after: After::Unknown, has_gap: false, has_line_end: false };

    pub(super) fn is_known(&self) -> bool {
        self.after != After::Unknown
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

    /// Says whether this line end ends a sentence: after final punctuation or an empty line.
    #[inline]
    pub(super) fn line_end(&mut self) -> bool {
        if self.has_line_end || matches!(self.after, After::Stop | After::WideStop) {
            return self.close();
        }
        (self.has_gap, self.has_line_end) = (true, true);
        false
    }

    /// Takes a token that begins with a letter or a digit.
    #[inline]
    pub fn word(&mut self, first: char, is_one_character: bool) -> Boundary {
        let is_initial = is_one_character && first.is_uppercase();
        self.advance(if is_initial { After::Initial } else { After::Word }, || {
            !first.is_lowercase()
        })
    }

    /// Takes any other token.
    pub(super) fn sign(&mut self, first: char) -> Boundary {
        let is_bracket = matches!(first, ')' | ']' | '}' | '）' | '」' | '』');
        let is_quote = matches!(first, '"' | '\'' | '“' | '”' | '‘' | '’' | '«' | '»');
        let (after, may_begin) = match first {
            '.' if matches!(self.after, After::Initial) && !self.has_gap => (After::Word, false),
            '.' if !self.is_known() => (After::Unknown, false),
            '.' | '!' | '?' | '…' | '؟' | '।' | '։' | '።' => (After::Stop, false),
            '。' | '！' | '？' => (After::WideStop, false),
            ',' | ';' | ':' => (After::Word, false),
            _ if is_quote && !self.is_known() => (After::Unknown, false),
            _ if (is_bracket || (is_quote && !self.has_gap)) && self.is_open() => {
                (if self.after == After::Initial { After::Word } else { self.after }, false)
            }
            _ => (After::Word, true),
        };
        self.advance(after, || may_begin)
    }

    #[inline]
    fn advance(&mut self, after: After, may_begin: impl FnOnce() -> bool) -> Boundary {
        let before = std::mem::replace(self, Self { after, ..Self::default() });
        let has_stopped = match before.after {
            After::Nothing => return Boundary::Opens,
            After::Stop => before.has_gap,
            after => after == After::WideStop,
        };
        if has_stopped && may_begin() { Boundary::Divides } else { Boundary::Within }
    }
}
