//! Cells set in columns for a terminal.

use unicode_width::UnicodeWidthStr;

/// A line for each row, with two spaces between columns. Empty columns are left out.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let width =
        |column| rows.iter().filter_map(|row| row.get(column)).map(|it: &String| it.width()).max();
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).filter(|(_, width)| **width > 0);
        let padded =
            cells.map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - cell.width()));
        padded.collect::<String>().trim_end().replace(char::is_control, "\u{fffd}") + "\n"
    };
    rows.iter().map(line).collect()
}
