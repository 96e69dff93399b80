//! Reads a flow's table from text, as spreadsheets and scripts write it.
//!
//! Cells may be separated by tabs, semicolons, commas or spaces. Blank lines and comments are
//! skipped, and so are lines of words above the numbers, unless one names the columns.

use super::{FlowTable, TableLayout};
use crate::base::{self, Error, Jagged, Result};

/// The names that one column may have.
type ColumnNames = &'static [&'static str];

const VECTOR_X: ColumnNames = &["u", "vx", "dx"];
const VECTOR_Y: ColumnNames = &["v", "vy", "dy"];
const VECTOR_Z: ColumnNames = &["w", "vz", "dz"];

/// The columns of each layout that has positions. The first layout that a heading names is taken.
const NAMED_LAYOUTS: [&[ColumnNames]; 3] = [
    &[&["x"], &["y"], &["z"], VECTOR_X, VECTOR_Y, VECTOR_Z],
    &[&["x"], &["y"], &["xx"], &["xy"], &["yy"]],
    &[&["x"], &["y"], VECTOR_X, VECTOR_Y],
];

/// These start like a comment, and must not be skipped as one.
const SPREADSHEET_ERRORS: [&str; 7] = [
    "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
];

/// A number this large is treated as infinite, so that products of numbers cannot overflow.
const MAX_MAGNITUDE: f64 = 1e30;

impl FlowTable {
    pub fn parse(text: &str) -> Result<Self> {
        let mut reader = FlowTableReader::default();
        for (line_number, line) in (1..).zip(text.lines()) {
            reader
                .read_line(line)
                .map_err(|error| error.at_line(line_number))?;
        }

        let Some(layout) = reader.layout else {
            return Err(Error::invalid("it has no rows of numbers."));
        };
        Ok(Self {
            layout,
            rows: reader.rows,
        })
    }
}

#[derive(Default)]
struct FlowTableReader {
    /// The cells to take from each line, once a heading has named them.
    named_columns: Option<Vec<usize>>,
    /// The layout of the first row, which all the others must have.
    layout: Option<TableLayout>,
    rows: Jagged<f64>,
}

impl FlowTableReader {
    fn read_line(&mut self, line: &str) -> Result<()> {
        let cells = split_cells(without_comment(line));
        let words: Vec<&str> = cells
            .iter()
            .flat_map(|cell| cell.split_whitespace())
            .collect();
        if words.is_empty() {
            return Ok(());
        }

        let may_be_heading = self.rows.is_empty() && self.named_columns.is_none();
        if may_be_heading && !is_mostly_numbers(&words) {
            self.named_columns = find_named_columns(&cells);
            return Ok(());
        }

        let entries = match &self.named_columns {
            Some(columns) => columns
                .iter()
                .map(|&column| cells.get(column).copied().unwrap_or_default())
                .collect(),
            None => words,
        };
        let row: Result<Vec<f64>> = entries.into_iter().map(parse_finite).collect();
        self.push_row(row?)
    }

    fn push_row(&mut self, row: Vec<f64>) -> Result<()> {
        let count = row.len();
        let layout = TableLayout::with_columns(count);
        let differs_from_first = self.layout.is_some() && self.layout != layout;
        if layout.is_none() || differs_from_first {
            let error = Error::invalid(format!("it has {count} numbers."));
            return Err(error.hint("Every row needs the same count, from 3 to 6."));
        }

        self.layout = layout;
        self.rows.push(row);
        Ok(())
    }
}

fn without_comment(line: &str) -> &str {
    for (start, _) in line.match_indices('#') {
        let rest = &line[start..];
        if !SPREADSHEET_ERRORS.iter().any(|code| rest.starts_with(code)) {
            return &line[..start];
        }
    }
    line
}

/// The separators of a line. Where it has tabs or semicolons, its commas are decimal commas.
fn separators_of(line: &str) -> &'static [char] {
    if line.trim().contains([';', '\t']) {
        &[';', '\t']
    } else if line.contains(',') {
        &[',']
    } else {
        &[' ']
    }
}

/// Splits a line at the separators outside quotes, and trims each cell of its spaces and quotes.
fn split_cells(line: &str) -> Vec<&str> {
    let separators = separators_of(line);

    let mut cells = Vec::new();
    let mut cell_start = 0;
    let mut is_quoted = false;
    for (index, letter) in line.char_indices() {
        if letter == '"' {
            is_quoted = !is_quoted;
        } else if !is_quoted && separators.contains(&letter) {
            cells.push(&line[cell_start..index]);
            cell_start = index + letter.len_utf8();
        }
    }
    cells.push(&line[cell_start..]);

    // Several spaces in a row only align the columns.
    if separators == [' '] {
        cells.retain(|cell| !cell.is_empty());
    }
    cells
        .into_iter()
        .map(|cell| cell.trim().trim_matches('"'))
        .collect()
}

fn is_mostly_numbers(words: &[&str]) -> bool {
    let numbers = words.iter().filter(|word| base::number(word).is_ok());
    2 * numbers.count() > words.len()
}

/// Where each column of a layout stands in a heading, if the heading names them all.
fn find_named_columns(heading: &[&str]) -> Option<Vec<usize>> {
    let find_column = |names: ColumnNames| {
        heading
            .iter()
            .position(|cell| names.iter().any(|name| name.eq_ignore_ascii_case(cell)))
    };
    NAMED_LAYOUTS
        .iter()
        .find_map(|layout| layout.iter().copied().map(find_column).collect())
}

fn parse_finite(word: &str) -> Result<f64> {
    let number = base::number(word)?;
    if number.abs() < MAX_MAGNITUDE {
        Ok(number)
    } else {
        let message = format!("\"{word}\" is not a finite number.");
        Err(Error::invalid(message))
    }
}
