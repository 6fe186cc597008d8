//! What is computed of a closed loop in floats, beside its proof: its margins and its step response.

mod chart;
mod frequency;
mod margins;
mod network;
mod run;
mod step;

use crate::analysis::linear::meter::Meter;
use crate::blocks::closed::design::LoopDesign;
use crate::blocks::closed::family::Family;
use crate::blocks::closed::model::{Problem, SHORT};
use crate::blocks::closed::sources::Sources;
use crate::blocks::closed::wiring::Wiring;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use margins::Search;
use step::Response;

#[derive(Clone, Debug)]
pub struct Computed {
    /// A line for each margin.
    pub margins: Vec<String>,
    response: Response,
}

/// A wiring is so large that only functions which call nothing deep may hold one on the stack.
#[inline(never)]
fn blank(design: &LoopDesign) -> Box<Wiring> {
    Box::new(Wiring::blank(design.bounds.keys, design.control))
}

#[inline(never)]
fn joined(wiring: Box<Wiring>, family: Family, sources: Sources) -> Box<Problem> {
    Box::new(Problem { wiring: *wiring, family, sources, short: SHORT, meter: Meter::new() })
}

#[inline(never)]
fn problem(wiring: Box<Wiring>) -> Option<Box<Problem>> {
    let Ok(family) = Family::read(&wiring) else { return None };
    let sources = Sources::read(&wiring, family.states()).ok()?;
    Some(joined(wiring, family, sources))
}

impl Computed {
    /// `None` for a loop that is not proved.
    pub fn of(design: &LoopDesign) -> Option<Self> {
        let mut wiring = design.bounds.is_proved().then(|| blank(design))?;
        wiring.fill().ok()?;
        let problem = problem(wiring)?;
        let (margins, worst) = Search::new(&problem).report();
        Some(Self { margins, response: Response::of(&problem, &design.bounds, &worst)? })
    }

    pub fn write_html(&self, page: &mut String) -> fmt::Result {
        chart::write(page, &self.response)
    }
}
