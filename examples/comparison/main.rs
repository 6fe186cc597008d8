//! Prints the table of `docs/tightness.md`: our bounds beside Gappa's, on published kernels.

mod kernels;

use kernels::{KERNELS, Kernel, summary};

fn main() {
    println!("| Kernel | Proved range | Width, surefix | Width, Gappa | Error bound | Over Gappa's |");
    println!("|---|---|--:|--:|--:|--:|");
    for kernel in &KERNELS {
        let (low, high) = kernel.proof.range();
        println!(
            "| {} | [{low:.4}, {high:.4}] | {:.3} | {:.3} | {:.2e} | {:.3} |",
            kernel.proof.name(),
            kernel.our_width(),
            kernel.gappa_width(),
            kernel.proof.error().unwrap_or(f64::INFINITY) + kernel.dropped,
            kernel.error_ratio(),
        );
    }
    let [ours, gappa, error] = [Kernel::our_width, Kernel::gappa_width, Kernel::error_ratio].map(summary);
    println!("| **Geometric mean** | | **{:.3}** | **{:.3}** | | **{:.3}** |", ours.0, gappa.0, error.0);
    println!("| **Largest** | | **{:.3}** | **{:.3}** | | **{:.3}** |", ours.1, gappa.1, error.1);
}
