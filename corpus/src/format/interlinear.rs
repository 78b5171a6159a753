//! Sets glosses under their words. Sentences run across blocks, so it is done as they are written.

use unicode_width::UnicodeWidthStr;

const WIDTH: usize = 80;
const GAP: usize = 2;
/// A token that is longer is written as it comes.
const LONGEST_RECORD: usize = 4 << 20;

pub struct Interlinear {
    /// Whether words stand alone, with all their analyses; else the best ones make sentences.
    is_list: bool,
    record: Vec<u8>,
    lines: [String; 2],
    width: usize,
}

impl Interlinear {
    pub fn new(is_list: bool) -> Self {
        Self { is_list, record: Vec::new(), lines: Default::default(), width: 0 }
    }

    /// Takes the lines that [`Gloss`](super::gloss::Gloss) writes. An empty one ends a sentence.
    pub fn take(&mut self, bytes: &[u8], out: &mut Vec<u8>) {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n' || byte == 0) {
            self.record.extend(piece);
            match self.record[..] {
                [b'\n'] => self.end_sentence(out),
                [.., 0] => {
                    self.end_sentence(out);
                    out.push(0);
                }
                [.., b'\n'] => {
                    let record = std::mem::take(&mut self.record);
                    self.add(&String::from_utf8_lossy(&record[..record.len() - 1]), out);
                }
                _ if self.record.len() < LONGEST_RECORD => continue,
                _ => {
                    self.end_sentence(out);
                    out.extend(&self.record);
                }
            }
            self.record.clear();
        }
    }

    fn add(&mut self, record: &str, out: &mut Vec<u8>) {
        let mut cells = record.split('\t');
        while let Some((word, gloss)) = cells.next().zip(cells.next()) {
            let width = word.width().max(gloss.width());
            // Punctuation stays on the line of its word.
            if self.width + width > WIDTH && (width > 1 || self.width > WIDTH + 10) {
                self.end_sentence(out);
            }
            for (line, cell) in self.lines.iter_mut().zip([word, gloss]) {
                line.extend([cell, &" ".repeat(width + GAP - cell.width())]);
            }
            self.width += width + GAP;
            if !self.is_list {
                break;
            }
            self.end_sentence(out);
        }
    }

    pub fn end_sentence(&mut self, out: &mut Vec<u8>) {
        if std::mem::take(&mut self.width) > 0 {
            let [words, glosses] = std::mem::take(&mut self.lines);
            out.extend(format!("{}\n{}\n\n", words.trim_end(), glosses.trim_end()).bytes());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_aligned_however_the_records_are_cut() {
        let records = "猫-ga\tcat-NOM\tx\ty\nże\u{301}n-a\twoman-SG\n.\t.\n\nb\t?\n\n".as_bytes();
        for size in 1..records.len() {
            let (mut stage, mut out) = (Interlinear::new(false), Vec::new());
            records.chunks(size).for_each(|chunk| stage.take(chunk, &mut out));
            let expected = "猫-ga    że\u{301}n-a     .\ncat-NOM  woman-SG  .\n\nb\n?\n\n";
            assert_eq!(String::from_utf8(out).unwrap(), expected);
        }
    }
}
