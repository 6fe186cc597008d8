//! No keys, however extreme, make a design panic.

use super::dice::Dice;
use super::std::{println, string::ToString};
use super::{fault, on_a_large_stack, seeds};

#[test]
fn extreme_keys_are_proved_or_refused_with_a_remedy() {
    on_a_large_stack(|| {
        let (mut proved, seeds) = (0, seeds(400));
        for seed in 0..seeds {
            println!("seed {seed}");
            for bounds in Dice::wild(seed).blocks().into_iter().map(|block| block.bounds()) {
                match fault(bounds) {
                    Some(message) => {
                        assert!(message.contains("\nhelp: ") && !message.contains("about infinity"), "{message}")
                    }
                    None => proved += bounds.certificate().to_string().contains("\n  output") as u64,
                }
            }
        }
        assert!(proved > seeds / 5, "only {proved} were proved");
    });
}

/// A warning that ordinary designs get would be ignored.
#[test]
fn few_blocks_with_formats_of_our_choice_are_warned_of() {
    on_a_large_stack(|| {
        let all_bounds = (0..seeds(1000)).flat_map(|seed| Dice::tame(seed).blocks()).map(|block| block.bounds());
        let ours = all_bounds.filter(|bounds| {
            bounds.limit_cycle.is_finite() && !bounds.keys.has("state") && !bounds.keys.has("coefficients")
        });
        let (all, warned) =
            ours.fold((0, 0), |(all, warned), bounds| (all + 1, warned + u32::from(bounds.warning.is_some())));
        println!("{warned} of {all}");
        assert!(all > 100 && 50 * warned < all, "{warned} of {all}");
    });
}
