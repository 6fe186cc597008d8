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
            for sheet in Dice::wild(seed).blocks().into_iter().map(|block| block.sheet()) {
                match fault(sheet) {
                    Some(message) => {
                        assert!(message.contains("\nhelp: ") && !message.contains("about infinity"), "{message}")
                    }
                    None => proved += sheet.certificate().to_string().contains("\n  output") as u64,
                }
            }
        }
        assert!(proved > seeds / 5, "only {proved} were proved");
    });
}
