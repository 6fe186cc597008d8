//! A certificate as a table, and as a page for a design review.

mod escape;
mod explanation;
mod feedback;
mod html;
mod response;
mod rows;
mod shares;
mod table;
mod traced;

pub use explanation::Explanation;
