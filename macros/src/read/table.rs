//! What the reader gives: a number, a list or a table.

use super::decimal::Decimal;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Complex {
    pub re: Decimal,
    pub im: Decimal,
    /// The other end, if it is a range of real numbers.
    pub end: Option<Decimal>,
}

/// How a value was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Number,
    /// One list. It counts as a column, as a vector does.
    Flat,
    /// With brackets or semicolons for its rows.
    Rows,
}

#[derive(Clone, Debug)]
pub struct Table {
    pub form: Form,
    /// Row by row.
    pub values: Vec<Complex>,
    pub columns: usize,
    /// The length of each line, if there are several and all are alike. MATLAB and spreadsheets mean rows
    /// by them, and NumPy and Rust mean nothing.
    pub line: Option<usize>,
    /// Whether those lines can hardly be anything but rows.
    pub is_grid: bool,
    /// The `n` of `[x; n]`, which is `n` numbers in Rust and two in MATLAB.
    pub repeats: Option<usize>,
}

impl Table {
    pub fn new(form: Form, values: Vec<Complex>, columns: usize) -> Self {
        Self { form, values, columns, line: None, is_grid: false, repeats: None }
    }

    pub fn number(re: Decimal, im: Decimal) -> Self {
        Self::new(Form::Number, vec![Complex { re, im, end: None }], 1)
    }

    pub fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    pub fn is_complex(&self) -> bool {
        self.values.iter().any(|value| value.im != Decimal::ZERO)
    }

    pub fn has_ranges(&self) -> bool {
        self.values.iter().any(|value| value.end.is_some())
    }

    /// The value, if it is one real number.
    pub fn real(&self) -> Option<Decimal> {
        (self.form == Form::Number && !self.is_complex() && !self.has_ranges()).then(|| self.values[0].re)
    }

    pub fn reals(&self) -> impl Iterator<Item = Decimal> {
        self.values.iter().map(|value| value.re)
    }

    /// With a row for each line.
    pub fn by_lines(self) -> Self {
        Self::new(Form::Rows, self.values, self.line.unwrap_or(self.columns))
    }

    /// Applies a scale factor. `[x; n]` keeps its two meanings.
    pub fn map(mut self, change: impl Fn(Decimal) -> Result<Decimal, &'static str>) -> Result<Self, &'static str> {
        for value in &mut self.values {
            *value = Complex { re: change(value.re)?, im: change(value.im)?, end: value.end.map(&change).transpose()? };
        }
        Ok(self)
    }
}
