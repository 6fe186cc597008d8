//! The integers and the bounds of random blocks and of those at the edges, a line for each.
//!
//! A line has the seed or name, a hash of all that decides the block's bits, a hash of its bounds and widths,
//! and its last signal's range. The first hash must never change, and no line may go. After a
//! deliberate tightening, run this test with `SUREFIX_PINS=overwrite` and read the difference.

use super::dice::{Block, Dice};
use super::std::{env, format, fs, string::String, vec::Vec};
use super::{TAME, edges, on_a_large_stack};
use crate::blocks::signal::Signal;
use crate::kernel::Lowering;
use core::fmt::Debug;

/// FNV-1a, of the value as it prints.
pub fn hash(value: impl Debug) -> u32 {
    format!("{value:?}").bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// What a lowering is on any core.
fn shape(lowering: Lowering) -> impl Debug {
    (lowering.width, lowering.operands, lowering.factors, lowering.down, lowering.up, lowering.rounding)
}

fn line(name: &str, block: Block) -> String {
    let (bounds, signals) = (block.bounds(), block.bounds().signals());
    let scales: Vec<_> = signals.iter().map(|signal| (signal.p, signal.allowed.lo, signal.allowed.hi)).collect();
    let (bits, widths) = match block {
        Block::Linear(design) => {
            let graph = &design.graph;
            let (raws, steady) = (&design.raws[..graph.len], &design.steady[..graph.inner * graph.inputs]);
            (hash((scales, design.lift, design.shifts, raws, steady)), hash((design.lowerings.map(shape), design.bits)))
        }
        Block::Pid(design) => {
            let (gains, leak) = (design.gains.map(|gain| (gain.factor, gain.first)), design.leak.map(|x| (x.raw, x.p)));
            // A change of gain holds the integral in its range, so that range decides bits too.
            let held = design.is_tuned().then_some((design.integral.lo, design.integral.hi));
            let widths = (design.widths, design.factors, design.bits, shape(design.decay), shape(design.narrowing));
            (hash((scales, gains, design.weights, leak, held)), hash(widths))
        }
        Block::Ramp(design) => (
            hash((scales, design.change.lo, design.change.hi, design.start)),
            hash((design.bits, shape(design.narrowing))),
        ),
        Block::Loop(..) => (0, 0),
    };
    let facts = |signal: &Signal| (signal.values(), signal.clamps, signal.noise, signal.error, signal.share);
    let bounds = hash((signals.iter().map(facts).collect::<Vec<_>>(), bounds.limit_cycle, widths));
    let last = signals[signals.len() - 1].values();
    format!("{name} {bits:08x} {bounds:08x} {:.4e} {:.4e}", last.lo, last.hi)
}

#[test]
fn designs_are_as_pinned() {
    on_a_large_stack(|| {
        let tame = (0..TAME).map(|seed| (format!("{seed}"), Dice::tame(seed)));
        let wild = (0..TAME / 2).map(|seed| (format!("w{seed}"), Dice::wild(seed)));
        let lines = tame.chain(wild).flat_map(|(name, mut dice)| {
            dice.blocks().into_iter().filter(|block| block.is_proved()).map(move |block| line(&name, block))
        });
        let lines = lines.chain(edges::last_proved().map(|(name, block)| line(&name, block)));
        if env::var("SUREFIX_PINS").as_deref() == Ok("overwrite") {
            let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/blocks/tests/pinned.txt");
            return fs::write(path, lines.map(|line| line + "\n").collect::<String>()).unwrap();
        }
        let mut pinned = include_str!("pinned.txt").lines();
        lines.for_each(|line| assert_eq!(Some(line.as_str()), pinned.next()));
        assert_eq!(pinned.next(), None);
    });
}
