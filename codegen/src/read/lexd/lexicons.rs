//! The rows that a token takes from its lexicons.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::pieces::Pieces;
use super::syntax::{Column, File, Filter, Line, Name, Segment, Token};
use crate::fst::{Fst, Pair, Symbol};
use crate::session::Result;

/// A token's upper and lower column, one of which may be lacking.
pub(super) type Sides = [Option<Column>; 2];

/// The labels of each row, or `None` for one that the filter drops.
pub(super) type Rows = Vec<Option<Vec<Pair>>>;

pub(super) struct Lexicons<'a> {
    file: &'a File<'a>,
    /// The pieces of expressions, by their lexicon, column and row.
    expressions: HashMap<(Column, usize), Option<Symbol>>,
}

impl<'a> Lexicons<'a> {
    pub fn new(file: &'a File<'a>) -> Self {
        Self { file, expressions: HashMap::default() }
    }

    /// The lexicons of `sides` must exist.
    pub fn rows(
        &mut self,
        (line, token): (&Line<'_>, &Token),
        sides: Sides,
        filter: &Filter,
        pieces: &mut Pieces,
    ) -> Result<Rows> {
        let file = self.file;
        let count = self.row_count(line, token)?;
        let (empty, mut rows) = (Segment::default(), Vec::with_capacity(count + 1));
        for index in 0..count {
            let [upper, lower] = sides
                .map(|side| side.map_or(&empty, |it| &file.lexicons[&it.name][index][it.index]));
            if !filter.passes(|tag| upper.tags.contains(tag) || lower.tags.contains(tag)) {
                rows.push(None);
                continue;
            }
            let mut labels = Vec::new();
            match (sides, upper.expression.as_deref(), &lower.expression) {
                (_, None, None) => labels.extend(Pair::align(&upper.upper, &lower.lower)),
                ([Some(column), other], Some(fst), _) if other == Some(column) => {
                    let label = match self.expressions.entry((column, index)) {
                        Entry::Occupied(known) => *known.get(),
                        Entry::Vacant(new) => *new.insert(pieces.add(fst.clone())?),
                    };
                    labels.extend(label.map(Pair::identity));
                }
                _ => {
                    let error = line.error(token, "this takes one side of a regular expression");
                    return Err(error.with_help("use both sides of the column that has it"));
                }
            }
            rows.push(Some(labels));
        }
        if token.columns().any(|column| column.has_empty_row) {
            rows.push(Some(Vec::new()));
        }
        Ok(rows)
    }

    /// The first and last position of each lexicon among `tokens`.
    pub fn uses(&self, line: &Line<'_>, tokens: &[Token]) -> Result<HashMap<Name, (usize, usize)>> {
        let (mut uses, mut with_empty_row) = (HashMap::default(), HashMap::default());
        for (position, token) in tokens.iter().enumerate() {
            let has_empty_row = token.columns().any(|column| column.has_empty_row);
            let names = token.columns().map(|column| column.name);
            for name in names.filter(|name| self.file.lexicons.contains_key(name)) {
                uses.entry(name).or_insert((position, position)).1 = position;
                if *with_empty_row.entry(name).or_insert(has_empty_row) != has_empty_row {
                    let name = self.file.text(name);
                    let message = format!("`{name}` is optional in one place but not in another");
                    let help = format!("write `{name}?(1)` everywhere in the line, or nowhere");
                    return Err(line.error(token, message).with_help(help));
                }
            }
        }
        Ok(uses)
    }

    fn row_count(&self, line: &Line<'_>, token: &Token) -> Result<usize> {
        let mut counts = Vec::new();
        for Column { name, index, .. } in token.columns() {
            let (rows, name) = (&self.file.lexicons[&name], self.file.text(name));
            if index >= rows[0].len() {
                return Err(line.error(token, format!("`{name}` has no column {}", index + 1)));
            }
            counts.push(rows.len());
        }
        match counts[..] {
            [upper, lower] if upper != lower => Err(line
                .error(token, format!("these lexicons have {upper} and {lower} entries"))
                .with_help("two lexicons are paired row by row")),
            _ => Ok(counts[0]),
        }
    }
}

/// Any one of the rows, as a piece.
pub(super) fn any_row(rows: &Rows, pieces: &mut Pieces) -> Result<Option<Symbol>> {
    let outline = Fst::word_list(rows.iter().flatten().map(Vec::as_slice).collect());
    Ok(pieces.add(pieces.expand(&outline)?)?)
}
