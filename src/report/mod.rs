//! Layer 9: a certificate as a table, and as a page for a design review.

mod html;
mod response;
mod rows;
mod table;

use crate::blocks::flow_graph::Branch;
use alloc::string::String;
use alloc::vec::Vec;
use rows::Row;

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
    name: &'static str,
    headline: String,
    assumptions: Vec<String>,
    rows: Vec<Row>,
    /// What is proved of the results.
    claims: Vec<String>,
    /// The terms of a filter.
    terms: &'static [Branch],
}
