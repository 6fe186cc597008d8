//! What an explanation holds.

use super::feedback::Computed;
use crate::arith::interval::Interval;
use crate::arith::text::{Text, write_range};
use crate::blocks::flow_graph::Branch;
use alloc::format;
use alloc::string::String;
use alloc::string::ToString;
use alloc::vec::Vec;

/// A certificate in full: each step's expression, format, range, spare bits and share of the error.
///
/// It prints as a table, and [`to_html`](Self::to_html) gives a page. It needs the feature `alloc`.
///
/// ```
/// use surefix::prelude::*;
///
/// type W = Word<U3, U12>;
///
/// proved! {
///     fn scale(x: Fix<W, range!(-2, 2)>) -> Fix<W> {
///         k!(0.3) * x + k!(1)
///     }
/// }
///
/// let explanation = scale::PROOF.explain();
/// println!("{explanation}");
/// assert!(explanation.to_string().contains("0.3 * x + 1  Word<U3, U12>  [0.399902, 1.6001]"));
/// assert!(explanation.to_html().starts_with("<!DOCTYPE html>"));
/// ```
#[derive(Clone, Debug)]
pub struct Explanation {
    pub(super) name: &'static str,
    pub(super) headline: String,
    pub(super) assumptions: Vec<String>,
    pub(super) rows: Vec<TableRow>,
    /// What is proved of the results.
    pub(super) claims: Vec<String>,
    /// The terms of a filter.
    pub(super) terms: &'static [Branch],
    /// A loop's margins and its step response.
    pub(super) computed: Option<Computed>,
}

#[derive(Clone, Debug)]
pub struct TableRow {
    /// The number that a compile error would give the step.
    pub step: Option<usize>,
    pub expression: String,
    pub format: String,
    pub values: Interval,
    /// What the format holds, and how many integer bits could go.
    pub room: Option<(Interval, u32)>,
    /// Its part of the largest error bound, from 0 to 1.
    pub share: Option<f64>,
}

pub fn percentage(share: f64) -> String {
    match share {
        0.0 => String::new(),
        ..0.005 => "<1%".into(),
        share => format!("{:.0}%", 100.0 * share),
    }
}

impl TableRow {
    pub const HEADINGS: [&str; 6] = ["step", "expression", "format", "range", "spare bits", "error share"];

    pub fn cells(&self) -> [String; 6] {
        [
            self.step.map_or(String::new(), |step| step.to_string()),
            self.expression.clone(),
            self.format.clone(),
            write_range(&mut Text::new(), self.values).as_str().into(),
            self.room.map_or(String::new(), |(_, spare)| spare.to_string()),
            self.share.map_or(String::new(), percentage),
        ]
    }
}
