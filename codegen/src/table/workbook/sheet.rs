//! A sheet's cells as its program shows them.

use calamine::Data;

use super::merged::Merge;

/// Rows and columns count from 0.
#[derive(Clone)]
pub(super) struct Cell {
    pub row: usize,
    pub column: usize,
    /// Empty for a formula with no stored result.
    pub data: Data,
}

impl Cell {
    pub fn size(&self) -> usize {
        size_of::<Self>() + if let Data::String(text) = &self.data { text.len() } else { 0 }
    }
}

pub(super) struct Sheet {
    pub name: String,
    /// Those that hold a value or a formula, row by row.
    pub cells: Vec<Cell>,
    /// The merged cells that have a value and span several columns.
    pub wide: Vec<Merge>,
}

impl Sheet {
    /// A cell that is merged downwards stands in each row that has a cell of its own. `cells` are
    /// sorted. Gives `None` if the copies need more than `room` bytes.
    pub fn new(
        name: String,
        cells: Vec<Cell>,
        merges: impl IntoIterator<Item = Merge>,
        room: &mut usize,
    ) -> Option<Self> {
        let at = |cell: &Cell| (cell.row, cell.column);
        let (mut copies, mut wide) = (Vec::new(), Vec::new());
        for merge in merges {
            let corner = (merge.rows.start, merge.columns.start);
            let Ok(first) = cells.binary_search_by_key(&corner, at) else { continue };
            let mut rest = &cells[first..];
            let mut row = corner.0;
            loop {
                rest = &rest[rest.partition_point(|cell| cell.row <= row)..];
                let Some(next) = rest.first().filter(|it| it.row < merge.rows.end) else { break };
                row = next.row;
                *room = room.checked_sub(cells[first].size())?;
                copies.push(Cell { row, ..cells[first].clone() });
            }
            wide.extend(Some(merge).filter(|merge| merge.columns.len() > 1));
        }
        // The sort is stable, so a copy wins over a value that the merged cell hides.
        copies.extend(cells);
        copies.sort_by_key(at);
        copies.dedup_by_key(|cell| at(cell));
        Some(Self { name, cells: copies, wide })
    }
}
