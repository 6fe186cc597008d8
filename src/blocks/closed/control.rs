//! A loop's controller as its macro read it: one block, or several and the sums between them.

use crate::arith::decimal::Decimal;
use crate::arith::text::Text;
use crate::blocks::design::custom::Custom;
use crate::blocks::design::linear::design::LinearDesign;
use crate::blocks::design::pid::design::PidDesign;
use crate::blocks::design::rate_limiter::RateLimiterDesign;
use crate::blocks::flow_graph::FlowGraph;
use core::marker::PhantomData;

/// A block's design.
#[derive(Clone, Copy)]
pub enum ControllerDesign {
    /// Of a filter or a state space.
    Linear(&'static LinearDesign),
    /// Of a PID controller or an integrator.
    Pid(&'static PidDesign),
    /// Of a rate limiter.
    Ramp(&'static RateLimiterDesign),
    /// Of a user's own block.
    Custom(&'static Custom),
    /// Of a `#[prove]` function: its graph, or why it has none.
    Proved(&'static Result<FlowGraph, Text>),
}

impl ControllerDesign {
    /// Whether it has had an error of its own.
    pub(crate) const fn is_refused(self) -> bool {
        match self {
            Self::Linear(design) => design.bounds().fault.is_some(),
            Self::Pid(design) => design.bounds.fault.is_some(),
            Self::Ramp(design) => design.bounds.fault.is_some(),
            Self::Custom(design) => design.bounds.fault.is_some(),
            Self::Proved(graph) => matches!(graph, Err(text) if text.len() == 0),
        }
    }
}

/// A block that can be part of a loop.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the controller of a closed loop",
    note = "use a type made by `filter!`, `state_space!`, `pid!`, `integrator!`, `rate_limiter!` or `block!`; or name a `#[prove]` method, as in `Pi::update`"
)]
pub trait Controller {
    /// Its design.
    const MODEL: ControllerDesign;
    /// What `verify` runs.
    const CODE: Code;
}

/// A block's shipped code, which only the feature `exact` needs.
#[cfg(feature = "exact")]
pub type Code = crate::blocks::driver::Subject;
/// A block's shipped code, which only the feature `exact` needs.
#[cfg(not(feature = "exact"))]
#[derive(Clone, Copy)]
pub enum Code {
    /// There is none.
    Unknown,
}

/// A name in lower case is most likely a function's, but may be a block's.
pub struct Named<T>(PhantomData<T>);

impl<T: Controller> Named<T> {
    /// The block's design. It hides [`NoBlock::BLOCK`].
    pub const BLOCK: Option<ControllerDesign> = Some(T::MODEL);
    /// The block's code. It hides [`NoBlock::CODE`].
    pub const CODE: Code = T::CODE;
}

/// What any other name has.
pub trait NoBlock {
    /// No design.
    const BLOCK: Option<ControllerDesign> = None;
    /// No code.
    const CODE: Code = Code::Unknown;
}

impl<T> NoBlock for Named<T> {}

/// Where a term of a sum comes from.
#[derive(Clone, Copy, Debug)]
pub enum Origin {
    /// The references.
    Reference,
    /// The plant's outputs, with the sensors' noise.
    Measurement,
    /// The number one.
    Constant,
    /// The outputs of an earlier block.
    Block(usize),
}

/// A term of a sum.
#[derive(Clone, Copy)]
pub struct Wire {
    /// Its constant factor.
    pub factor: Decimal,
    /// Its signal.
    pub from: Origin,
    /// One element of that, or else all.
    pub index: Option<usize>,
}

/// Sums of wires. Their elements are put end to end.
pub type Sums = &'static [&'static [Wire]];

/// A block, and what it is given.
#[derive(Clone, Copy)]
pub struct BlockCall {
    /// The block.
    pub design: ControllerDesign,
    /// Its inputs.
    pub arguments: Sums,
}

/// All that is between the measurement and the plant's input.
#[derive(Clone, Copy)]
pub enum Control {
    /// One block, which is joined as the key `input` says.
    Single(ControllerDesign),
    /// The key `control`.
    Wired {
        /// Each block comes after those that feed it.
        calls: &'static [BlockCall],
        /// What the plant is given.
        drive: Sums,
    },
    /// Neither is given.
    Missing,
}

impl Control {
    /// The number of blocks.
    pub(crate) const fn len(&self) -> usize {
        match self {
            Self::Single(_) => 1,
            Self::Wired { calls, .. } => calls.len(),
            Self::Missing => 0,
        }
    }

    pub(crate) const fn design(&self, block: usize) -> ControllerDesign {
        match self {
            Self::Single(design) => *design,
            Self::Wired { calls, .. } => calls[block].design,
            Self::Missing => panic!("surefix: a loop with no controller has no blocks"),
        }
    }
}
