//! The proof of a loop: the constant behind its certificate.

use super::control::Control;
use super::family::{RANGES, Region};
use super::limits::{CHOICES, LINEAR};
use super::model::Modes;
use super::search::BOXES;
use super::wiring::BLOCKS;
use crate::arith::interval::Interval;
use crate::blocks::bounds::SignalBounds;
use crate::blocks::keys::Keys;

/// A box of plants and tunings, and the choices of modes whose bounds were intersected for it.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "exact"), allow(dead_code))]
pub struct Piece {
    pub region: Region,
    pub choices: [Modes; CHOICES],
    pub chosen: usize,
    /// If this is known, the limits of the blocks of `acting` that are linear in the one choice may act, but not after
    /// this many samples.
    pub recovery: Option<u64>,
    pub acting: u8,
}

/// The proof of a `closed_loop!`.
pub struct LoopDesign {
    /// The signals of each block in turn, the plant's states unless it is a transfer function with ranges, and its outputs.
    pub(crate) bounds: SignalBounds,
    pub(crate) control: Control,
    /// Each block's name and first signal.
    pub(crate) names: [&'static str; BLOCKS],
    pub(crate) firsts: [usize; BLOCKS + 1],
    /// The number of the plant's inputs.
    pub(crate) inputs: usize,
    /// The blocks whose limits may act, as bits.
    pub(crate) acting: u8,
    /// Boxes that cover the set. They help to check the proof again, and no claim rests on them.
    pub(crate) pieces: [Piece; BOXES],
    pub(crate) len: usize,
}

impl LoopDesign {
    pub(super) const fn new(keys: Keys, control: Control) -> Self {
        let piece = Piece {
            region: [Interval::ZERO; RANGES],
            choices: [LINEAR; CHOICES],
            chosen: 0,
            recovery: None,
            acting: 0,
        };
        Self {
            bounds: SignalBounds::new(keys),
            control,
            names: [""; BLOCKS],
            firsts: [0; BLOCKS + 1],
            inputs: 0,
            acting: 0,
            pieces: [piece; BOXES],
            len: 0,
        }
    }

    /// The number of samples after which no limit acts but a rate limiter's, if that is proved.
    pub(crate) fn recovery(&self) -> Option<u64> {
        let each = |piece: &Piece| if piece.acting == 0 { Some(0) } else { piece.recovery };
        self.pieces[..self.len].iter().try_fold(0, |most, piece| Some(most.max(each(piece)?)))
    }

    /// What is known of the signals.
    pub const fn bounds(&self) -> &SignalBounds {
        &self.bounds
    }
}
