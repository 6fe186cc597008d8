//! The designs run here at run time, which is far quicker than a compilation for each. `ui-tests`
//! shows how a fault reaches the user.

mod columns;
mod cores;
mod delicate;
mod dice;
mod edges;
mod limited;
mod linear;
mod loops;
mod pinned;
mod random;
mod refusals;
#[cfg(feature = "exact")]
mod witness;
#[cfg(feature = "exact")]
mod witness_loops;

use super::bounds::SignalBounds;
use dice::{Block, Dice};
extern crate std;
use std::string::String;

/// How many seeds are pinned, and run.
const TAME: u64 = 240;

fn fault(bounds: &SignalBounds) -> Option<String> {
    bounds.fault.as_ref().map(|text| text.as_str().into())
}

/// Hands over each tame block that is proved, with the dice that made it, and then those at the edges.
fn each_tame(check: impl Fn(Block, &mut Dice) + Send + 'static) {
    on_a_large_stack(move || {
        for seed in 0..seeds(TAME) {
            let mut dice = Dice::tame(seed);
            std::println!("seed {seed}");
            dice.blocks().into_iter().filter(|block| block.is_proved()).for_each(|block| check(block, &mut dice));
        }
        for (name, block) in edges::last_proved() {
            std::println!("{name}");
            check(block, &mut Dice::tame(0));
        }
    });
}

/// `SUREFIX_SEEDS=100` makes the random tests a hundred times as long.
fn seeds(usual: u64) -> u64 {
    usual * std::env::var("SUREFIX_SEEDS").map_or(1, |times| times.parse::<u64>().unwrap())
}

pub fn on_a_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}
