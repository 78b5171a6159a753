//! Numbers as spreadsheets show them, in any country's style.

use super::rows::{Origin, Row, Table};
use crate::fst::Weight;
use crate::session::{Diagnostic, Result};

const MINUS_SIGNS: [char; 4] = ['-', '−', '–', '‐'];

#[derive(Clone, Copy, Debug, PartialEq)]
struct Number {
    value: f64,
    mark: Mark,
}

/// What a number tells of the sign before decimals.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Mark {
    Unseen,
    Sure(char),
    /// As in `1,234`, where it may group thousands. The value takes it for decimals.
    Doubtful(char),
}

/// Whether these are the groups of `1 234 567`, or of the Indian `12 34 567`.
fn are_thousands(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return false };
    groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && [2, 3].iter().any(|&size| middle.iter().all(|group| group.len() == size))
}

fn parse(text: &str) -> Option<Number> {
    let (sign, text) = text.strip_prefix(MINUS_SIGNS).map_or(("", text), |rest| ("-", rest));
    let last_mark = text.rfind(['.', ',']).map(|at| char::from(text.as_bytes()[at]));
    let decimal = last_mark.filter(|&mark| text.matches(mark).count() == 1);
    let (whole, fraction) = decimal.and_then(|it| text.split_once(it)).unwrap_or((text, ""));
    let divides = |it: char| it.is_whitespace() || ".,'’".contains(it);
    let groups: Vec<&str> = whole.split(divides).collect();
    if groups.len() > 1 && !are_thousands(&groups) {
        return None;
    }
    let point = if decimal.is_some() { "." } else { "" };
    let plain = format!("{sign}{}{point}{fraction}", groups.concat());
    let mark = match (decimal, last_mark) {
        (Some(mark), _) if are_thousands(&[whole, fraction]) => Mark::Doubtful(mark),
        (Some(mark), _) => Mark::Sure(mark),
        (None, Some(grouping)) => Mark::Sure(if grouping == '.' { ',' } else { '.' }),
        (None, None) => Mark::Unseen,
    };
    Some(Number { value: plain.parse().ok().filter(|it: &f64| it.is_finite())?, mark })
}

/// The whole number that `text` is, with any separators of thousands.
pub fn whole_number(text: &str) -> Option<f64> {
    let number = parse(text).filter(|_| text.starts_with(|it: char| it.is_ascii_digit()))?;
    match number.mark {
        Mark::Doubtful(_) => Some((number.value * 1000.).round()),
        Mark::Sure(mark) if text.contains(mark) => None,
        _ => (!text.contains(['e', 'E'])).then_some(number.value),
    }
}

impl Table {
    /// The sign before decimals, if some number in the column shows it beyond doubt.
    pub fn decimal_mark(&self, column: usize) -> Option<char> {
        let mut marked =
            self.rows().map(|row| row.get(column)).filter(|it| it.contains(['.', ',']));
        let shown = marked.find_map(|text| match parse(text)?.mark {
            Mark::Sure(mark) => Some(mark),
            _ => None,
        });
        // A workbook's numbers come with a point, however it shows them.
        shown.or(matches!(self.origin, Origin::Sheet { .. }).then_some('.'))
    }
}

impl Row<'_> {
    /// The cell as a weight; zero if it is empty.
    pub fn weight(self, column: usize) -> Result<Weight> {
        let text = self.get(column);
        let value = match text.parse::<f64>() {
            Ok(value) if value.is_finite() => value,
            _ if text.is_empty() => 0.,
            _ => {
                let Number { value, mark } = self.number(column, "weight")?;
                // Where commas divide cells, spreadsheets use them in numbers to group thousands.
                let has_commas = matches!(self.table.origin, Origin::Text { delimiter: b',', .. });
                if has_commas && mark == Mark::Doubtful(',') {
                    return Err(self.doubt(column, "weight"));
                }
                value
            }
        };
        Weight::from_f64(value).ok_or_else(|| Weight::unreadable(text).at(self.place(column)))
    }

    /// The cell as a count; `None` if it is empty. Counts run into thousands and may be fractions,
    /// so it takes the column's [`decimal_mark`](Table::decimal_mark) to read `1.234`.
    pub fn count(self, column: usize, decimal_mark: Option<char>) -> Result<Option<f64>> {
        if self.get(column).is_empty() {
            return Ok(None);
        }
        let Number { value, mark } = self.number(column, "count")?;
        match (mark, decimal_mark) {
            (Mark::Doubtful(_), None) => Err(self.doubt(column, "count")),
            (Mark::Doubtful(own), Some(usual)) if own != usual => Ok(Some((value * 1000.).round())),
            _ => Ok(Some(value)),
        }
    }

    fn number(self, column: usize, what: &str) -> Result<Number> {
        let text = self.get(column);
        parse(text).ok_or_else(|| {
            self.error(column, format!("bad {what} `{text}`")).with_help(if text.contains('%') {
                "a percentage could mean two things; format the column as a plain number"
            } else if looks_like_date(text) {
                "a spreadsheet seems to have made it a date; format the column as text and retype it"
            } else {
                "write a number such as 2 or 0.5, with no unit"
            })
        })
    }

    fn doubt(self, column: usize, what: &str) -> Diagnostic {
        let text = self.get(column);
        let [decimals, thousands] = [".", ""].map(|mark| text.replace(['.', ','], mark));
        self.error(
            column,
            format!("the {what} `{text}` may have decimals or a thousands separator"),
        )
        .with_help(format!("write {thousands} for thousands, or {decimals}0 for decimals"))
    }
}

/// Whether `text` is like `1.5.2024`, `01-May` or `5/1`.
fn looks_like_date(text: &str) -> bool {
    let parts: Vec<&str> = text.split(['.', '/', '-', ' ']).filter(|it| !it.is_empty()).collect();
    let is_number = |part: &&str| part.bytes().all(|byte| byte.is_ascii_digit());
    let is_month = |part: &&str| part.len() >= 3 && part.chars().all(char::is_alphabetic);
    match parts[..] {
        [first, second] if is_month(&first) => is_number(&second) && text.contains('-'),
        [day, month] | [day, month, _] => {
            let divides = text.contains(['.', '/', '-']);
            divides && is_number(&day) && (parts.iter().all(is_number) || is_month(&month))
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_countrys_style_is_read() {
        let spaced = ["1 234,5", "1\u{a0}234,5", "1\u{202f}234.5", "1'234.5"];
        for text in ["1,234.5", "1.234,5", "1234,5", "1,2345E3"].into_iter().chain(spaced) {
            assert_eq!(parse(text).map(|it| it.value), Some(1234.5), "{text}");
        }
        for text in ["1.234.567", "1,234,567", "12,34,567", "1 234 567"] {
            assert_eq!(whole_number(text), Some(1_234_567.), "{text}");
        }
        assert_eq!(parse("−0,125"), Some(Number { value: -0.125, mark: Mark::Sure(',') }));
        assert_eq!(parse("1,125").map(|it| it.mark), Some(Mark::Doubtful(',')));
        for text in ["1.5.2024", "1 23", "12 3456", "50%", "inf", "--1", ""] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
