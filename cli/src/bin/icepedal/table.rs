//! Text in columns.

use unicode_width::UnicodeWidthStr;

/// Lines up the rows. Columns from `first_numeric` on are set to the right.
pub fn columns(rows: &[Vec<String>], first_numeric: usize) -> String {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.width()).max().unwrap_or(0)
    };
    let padded = |(column, cell): (usize, &String)| {
        let padding = " ".repeat(width(column) - cell.width());
        match column < first_numeric {
            true => format!("{cell}{padding}"),
            false => format!("{padding}{cell}"),
        }
    };
    let line = |row: &Vec<String>| {
        let cells: Vec<_> = row.iter().enumerate().map(padded).collect();
        format!("{}\n", cells.join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

/// Names on the left, and what is said of each beside it.
pub fn list<A: Into<String>, B: Into<String>>(rows: impl IntoIterator<Item = (A, B)>) -> String {
    let rows = rows
        .into_iter()
        .map(|(name, text)| vec![name.into(), text.into()]);
    columns(&rows.collect::<Vec<_>>(), 2)
}

pub fn frames(count: u32) -> String {
    format!("{count} frame{}", if count == 1 { "" } else { "s" })
}
