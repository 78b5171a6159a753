//! Numbers the sentences and words of CoNLL-U that was made from plain tokens, and gives each
//! sentence its text. That needs the lines in order, so it is done as they are written.

use super::numbers::write_integer;

/// A sentence is ended after this many words, so that memory stays flat on text with no stops.
const MOST_WORDS: u64 = 1000;
/// Past this many bytes a sentence is written as it comes, with no `# text`.
const LARGEST_SENTENCE: usize = 4 << 20;
const NO_SPACE: &[u8] = b"SpaceAfter=No|Span=";

#[derive(Default)]
pub struct Numbering {
    sentence_count: u64,
    word_count: u64,
    comments: Vec<u8>,
    text: Vec<u8>,
    words: Vec<u8>,
    /// The last bytes were a part of a word's line.
    is_within_line: bool,
    has_heading: bool,
}

impl Numbering {
    /// Takes lines: a word's starts with a tab, a comment with `#`, and an empty one ends a sentence.
    pub fn take(&mut self, mut bytes: &[u8], out: &mut Vec<u8>) {
        while let Some(&first) = bytes.first() {
            let length = match first {
                0 if !self.is_within_line => 1,
                _ => memchr::memchr(b'\n', bytes).map_or(bytes.len(), |end| end + 1),
            };
            let line;
            (line, bytes) = bytes.split_at(length);
            match first {
                _ if self.is_within_line => self.continue_word(line, out),
                b'\t' => self.word(line, out),
                b'#' if line.starts_with(b"# newdoc") => line.clone_into(&mut self.comments),
                b'#' if self.comments.len() < LARGEST_SENTENCE => self.comments.extend(line),
                b'#' => {}
                _ => {
                    self.end_sentence(out);
                    out.extend((first == 0).then_some(0));
                }
            }
        }
    }

    fn word(&mut self, line: &[u8], out: &mut Vec<u8>) {
        if self.word_count == MOST_WORDS {
            self.end_sentence(out);
        }
        self.word_count += 1;
        write_integer(self.word_count, &mut self.words);
        let form_length = line[1..].iter().take_while(|&&byte| byte != b'\t').count();
        self.text.extend_from_slice(&line[1..=form_length]);
        let span_length = line.iter().rev().take_while(|&&byte| byte != b'=').count();
        if !line[..line.len() - span_length].ends_with(NO_SPACE) {
            self.text.push(b' ');
        }
        self.continue_word(line, out);
    }

    fn continue_word(&mut self, line: &[u8], out: &mut Vec<u8>) {
        self.words.extend_from_slice(line);
        self.is_within_line = !line.ends_with(b"\n");
        if self.is_within_line || self.words.len() > LARGEST_SENTENCE {
            self.text.clear();
            self.write_words(out);
        }
    }

    fn write_words(&mut self, out: &mut Vec<u8>) {
        if !std::mem::replace(&mut self.has_heading, true) {
            self.sentence_count += 1;
            out.append(&mut self.comments);
            out.extend_from_slice(b"# sent_id = ");
            write_integer(self.sentence_count, out);
            if !self.text.is_empty() {
                out.extend_from_slice(b"\n# text = ");
                out.extend_from_slice(self.text.trim_ascii_end());
            }
            out.push(b'\n');
        }
        self.text.clear();
        out.append(&mut self.words);
    }

    pub fn end_sentence(&mut self, out: &mut Vec<u8>) {
        if self.word_count > 0 && !self.is_within_line {
            self.write_words(out);
            out.push(b'\n');
            (self.word_count, self.has_heading) = (0, false);
        }
    }
}
