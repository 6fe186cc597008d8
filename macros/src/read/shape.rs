//! Finds the rows of a list from what separates its values.

use super::cursor::{CLOSE, Flaw, OPEN};
use super::table::{Complex, Form, Table};

/// The most elements of a vector, and so the largest `n` that Rust's `[x; n]` could mean.
const LONGEST: usize = 4096;
/// NumPy starts a new line where the next number would pass this column.
const NUMPY_WIDTH: usize = 75;

#[derive(Clone, Copy, Default)]
pub struct Separator<'a> {
    pub text: &'a str,
    pub comma: bool,
    pub semicolon: bool,
    pub line: bool,
    /// Where a `...` takes the line on.
    pub continuation: Option<usize>,
    /// The first and last columns of the part of a MATLAB display that follows.
    pub heading: Option<(usize, usize)>,
}

pub struct Item<'a> {
    pub before: Separator<'a>,
    pub value: Table,
    pub text: &'a str,
    pub at: usize,
}

fn values(items: &[Item]) -> Vec<Complex> {
    items.iter().flat_map(|item| item.value.values.iter().copied()).collect()
}

/// The length of each part, if a part starts at each such separator; or where the first odd one starts.
fn length(items: &[Item], starts: impl Fn(&Separator) -> bool) -> Result<usize, usize> {
    let parts = || items.chunk_by(|_, next| !starts(&next.before));
    let first = parts().next().map_or(0, <[_]>::len);
    parts().find(|part| part.len() != first).map_or(Ok(first), |part| Err(part[0].at))
}

fn ragged(at: usize) -> Flaw {
    Flaw::new(at, "its rows differ in length", "give each row as many numbers as the first, with 0 for an empty cell")
}

/// The table that `items` make, where `last` is what follows them.
pub fn table(items: &[Item], last: &Separator) -> Result<Table, Flaw> {
    if items.iter().any(|item| item.value.form != Form::Number) {
        return nested(items);
    }
    if items.is_empty() {
        return Ok(Table::new(Form::Flat, Vec::new(), 1));
    }
    check_commas(items)?;
    if items.iter().any(|item| item.before.heading.is_some()) || last.heading.is_some() {
        return headed(items, last);
    }
    let line = length(items, |before| before.line || before.semicolon).ok().filter(|line| *line < items.len());
    if !last.semicolon && !items.iter().any(|item| item.before.semicolon) {
        let is_grid = line.is_some_and(|line| is_grid(items, line));
        return Ok(Table { line, is_grid, ..Table::new(Form::Flat, values(items), 1) });
    }
    let columns = length(items, |before| before.semicolon).or_else(|at| line.ok_or_else(|| ragged(at)))?;
    let repeats = match items {
        [_, count] if columns == 1 && !last.semicolon && !last.comma => {
            count.text.trim_matches([OPEN, CLOSE]).replace('_', "").parse().ok()
        }
        _ => None,
    };
    // Nobody writes `[x; 0]` or `[x; 1]` in Rust, and `[2; 2]` is the same either way.
    let is_same = |count: &usize| *count == 2 && items[0].value.values == items[1].value.values;
    let repeats = repeats.filter(|count| (2..=LONGEST).contains(count) && !is_same(count));
    Ok(Table { line, repeats, ..Table::new(Form::Rows, values(items), columns) })
}

/// Whether lines of `length` numbers are neither Rust's, which end in commas, nor NumPy's, which are full.
fn is_grid(items: &[Item], length: usize) -> bool {
    let reach = items.chunks(length).map(|line| line[length - 1].at - line[0].at).max().unwrap_or(0);
    let is_plain = items.iter().all(|item| !item.before.comma && !item.before.text.contains("..."));
    // A sign moves a number's start by one.
    let is_full = |pitch: usize| length * pitch <= NUMPY_WIDTH && (length + 1) * pitch >= NUMPY_WIDTH;
    length > 1
        && !items.iter().any(|item| item.before.line && item.before.comma)
        && !(is_plain && [reach.saturating_sub(1), reach, reach + 1].iter().any(|reach| is_full(reach / (length - 1))))
}

fn nested(items: &[Item]) -> Result<Table, Flaw> {
    let help = "write a table as [[1, 2], [3, 4]], with every number of every row";
    if let [only] = items
        && only.value.form == Form::Rows
        && only.value.repeats.is_none()
    {
        return Ok(only.value.clone());
    }
    let columns = items[0].value.values.len();
    for Item { value, at, .. } in items {
        match value.form {
            Form::Number => return Err(Flaw::new(*at, "it mixes numbers and lists", help)),
            Form::Rows if value.rows() > 1 => return Err(Flaw::new(*at, "a row has rows of its own", help)),
            _ if value.values.is_empty() => return Err(Flaw::new(*at, "it has an empty row", help)),
            _ if value.values.len() != columns => return Err(ragged(*at)),
            _ => {}
        }
    }
    Ok(Table::new(Form::Rows, values(items), columns))
}

/// MATLAB shows a wide matrix in parts, each with all the rows and some of the columns.
fn headed(items: &[Item], last: &Separator) -> Result<Table, Flaw> {
    let odd = |at| Flaw::new(at, "its numbers do not match its `Columns` headings", "paste all of the display");
    let (mut rows, mut columns) = (Vec::<Vec<Complex>>::new(), 0);
    for part in items.chunk_by(|_, next| next.before.heading.is_none()) {
        let (first, end) = part[0].before.heading.ok_or_else(|| odd(part[0].at))?;
        let width = end - first + 1;
        if columns == 0 {
            rows.resize(part.len() / width, Vec::new());
        }
        if first != columns + 1 || part.len() != rows.len() * width || last.heading.is_some() {
            return Err(odd(part[0].at));
        }
        rows.iter_mut().zip(part.chunks(width)).for_each(|(row, more)| row.extend(values(more)));
        columns = end;
    }
    Ok(if rows.len() == 1 {
        Table::new(Form::Flat, rows.concat(), 1)
    } else {
        Table::new(Form::Rows, rows.concat(), columns)
    })
}

/// Refuses a comma between digits, if other numbers of the list are separated without one.
fn check_commas(items: &[Item]) -> Result<(), Flaw> {
    let is_whole = |item: &Item| item.text.trim_start_matches(['-', '+']).bytes().all(|byte| byte.is_ascii_digit());
    let has_places =
        |item: &Item| item.text.starts_with(|c: char| c.is_ascii_digit()) && !item.text.contains(['.', '/']);
    let is_bare = |item: &Item| !item.before.comma && !item.before.semicolon;
    let cells = || items.chunk_by(|_, next| next.before.text == ",");
    // `1,2,3` on each line is CSV, but `1,2` on each could be one column.
    let is_spaced = items[1..].iter().any(|item| is_bare(item) && !item.before.line);
    let is_column = items[1..].iter().any(is_bare)
        && cells().all(|cell| cell.len() <= 2 && cell.iter().all(|item| !item.text.contains('.')));
    for pair in cells().flat_map(|cell| cell.windows(2)) {
        let [left, right] = [&pair[0], &pair[1]];
        let starts_with_zero = matches!(right.text.as_bytes(), [b'0', b'0'..=b'9', ..]);
        // `1,234.5` and `1.234,5` group their thousands.
        let is_grouped = (is_whole(left) && right.text.find('.') == Some(3) && !right.text.starts_with(['-', '+']))
            || (has_places(right) && left.text.split_once('.').is_some_and(|(_, digits)| digits.len() == 3));
        let is_decimal = is_whole(left) && has_places(right);
        if (is_decimal && (is_spaced || is_column || starts_with_zero)) || (is_grouped && is_spaced) {
            let help = "write decimal points, as in [0.25 -0.5]; or, if these are separate numbers, separate all of \
                        a row with commas, and end each row with `;`";
            return Err(Flaw::decimal_comma(right.at - 1, help));
        }
    }
    Ok(())
}
