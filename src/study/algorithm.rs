//! The paper's sequenced algorithm, as a value.

use super::analyse::Analysis;
use super::domain::Domain;
use super::refusal::Refusal;
use super::script::Script;
use crate::analysis::message::Subject;
use crate::arith::int_interval::IntInterval;
use crate::arith::text::Text;
use crate::graph::expression::{self, Argument};
use crate::graph::program::Program;
use crate::ops::fault::Fault;
use crate::proof::domain::{self, ROOM};
use crate::{Bounds, Layout};
use alloc::{format, vec, vec::Vec};
use core::fmt;

/// The steps that the search for one input's domain may evaluate, and the intervals it may find.
const WORK: u64 = 4_000_000;
const PIECES: usize = 4096;

/// A sequence of operations in a format: the paper's Γ. It need not be safe.
///
/// [`build`](Self::build) one, or take one from [`Certificate::algorithm`](crate::Certificate::algorithm)
/// or from a [`guarded!`](crate::guarded) function.
///
/// ```
/// use surefix::{study::Algorithm, Layout};
///
/// let law = Algorithm::build("law", Layout::word(3, 12), |b| {
///     let (target, speed) = (b.input("target", -2, 2), b.input("speed", -2, 2));
///     [b.constant(2.5) * (target - speed)]
/// })?;
/// assert!(law.check().unwrap_err().to_string().starts_with("`law` can overflow at step 2"));
/// assert_eq!(law.run(&[2.0, -2.0])?.first_dirty(), Some(2));
/// assert_eq!(law.in_format(Layout::word(4, 11)).check()?[0].range(), (-10.0, 10.0));
/// # Ok::<(), surefix::study::Refusal>(())
/// ```
#[derive(Clone)]
pub struct Algorithm {
    script: Script,
    format: Layout,
    program: Program,
}

impl Algorithm {
    pub(super) fn new(script: Script, format: Layout) -> Self {
        Self { program: Analysis::new(&script, format).program(), script, format }
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.script.name
    }

    /// The format that [`in_format`](Self::in_format) replaces. For an algorithm that was written
    /// in Rust, it is the `Word` that most of its steps are in.
    pub fn format(&self) -> Layout {
        self.format
    }

    /// The same algorithm with another format in place of [`format`](Self::format).
    ///
    /// `Wide` steps grow or shrink with it. Other `Word`s, angles and the entries of tables stay as
    /// they are. Declared ranges stay too, but an input without one takes the whole new format.
    #[must_use]
    pub fn in_format(&self, format: Layout) -> Self {
        Self::new(self.script.clone(), format)
    }

    /// Whether no step can overflow. An error budget that is exceeded does not count.
    pub fn is_safe(&self) -> bool {
        self.faults().all(|fault| fault == Fault::Budget)
    }

    /// The compiler's verdict: the bounds of each result, or its error message.
    pub fn check(&self) -> Result<Vec<Bounds>, Refusal> {
        if self.faults().next().is_some() {
            return Err(self.refusal(false));
        }
        Ok(self.bounds().collect())
    }

    /// The inputs for which no step overflows: the exact set for one input, a safe box for several.
    ///
    /// It is refused for more than 16 inputs, and for a fault that no choice of inputs cures.
    pub fn domain(&self) -> Result<Domain, Refusal> {
        self.expect_runnable()?;
        let inputs = self.program.inputs;
        if inputs > ROOM {
            return Err(Refusal::new(format!(
                "`{}` has {inputs} inputs, but a domain has at most {ROOM}",
                self.name()
            )));
        }
        let mut spans = vec![IntInterval::ZERO; if inputs == 1 { PIECES } else { inputs }];
        let outline = domain::search(&mut self.program.steps.clone(), inputs, &mut spans, WORK);
        spans.truncate(outline.found.count);
        Ok(Domain { spans, outline })
    }

    pub(crate) fn program(&self) -> &Program {
        &self.program
    }

    pub(crate) fn arguments(&self) -> Vec<Argument<'_>> {
        self.script
            .arguments
            .iter()
            .map(|(name, rows, columns)| Argument { name, rows: *rows, columns: *columns })
            .collect()
    }

    pub(super) fn bounds(&self) -> impl Iterator<Item = Bounds> {
        let steps = self.program.results.iter().map(|&at| &self.program.steps[at]);
        steps.map(|step| Bounds::of(&step.facts))
    }

    fn faults(&self) -> impl Iterator<Item = Fault> {
        self.program.steps.iter().map(|step| step.facts.fault).filter(|fault| !fault.is_none())
    }

    fn refusal(&self, incurable: bool) -> Refusal {
        let subject = Subject { name: self.name(), arguments: &self.arguments(), inputs: Some(self.program.inputs) };
        Refusal::new(Analysis::new(&self.script, self.format).message(incurable, subject).unwrap_or_default())
    }

    /// Refuses a fault that leaves some step without a value, such as a constant that does not fit.
    pub(crate) fn expect_runnable(&self) -> Result<(), Refusal> {
        if self.faults().all(|fault| fault.is_of_range() || fault == Fault::Budget) {
            Ok(())
        } else {
            Err(self.refusal(true))
        }
    }

    pub(crate) fn expect_inputs(&self, given: usize) -> Result<(), Refusal> {
        match self.program.inputs {
            wanted if wanted == given => Ok(()),
            wanted => Err(Refusal::new(format!("`{}` takes {wanted} inputs, but was given {given}", self.name()))),
        }
    }
}

/// The numbered steps, each with its format and the range of its clean values.
impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` in {}", self.name(), self.format)?;
        let (steps, arguments) = (&self.program.steps, self.arguments());
        for (i, (at, step)) in steps.iter().enumerate().filter(|(_, step)| step.op.arity() > 0).enumerate() {
            let mut text = Text::new();
            expression::write(text.str("\n  ").count(i + 1).str(". "), steps, at, &arguments);
            text.str(": ").layout(step.facts.layout);
            match step.facts.fault {
                Fault::None => text.str(", in ").span(step.facts.span, step.facts.layout.p),
                _ => text.str(", not proved"),
            };
            f.write_str(text.as_str())?;
        }
        Ok(())
    }
}

impl fmt::Debug for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
