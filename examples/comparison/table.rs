//! The scores of the kernels.

use crate::kernels::{KERNELS, Kernel};
use crate::search::error_at;

fn width((low, high): (f64, f64)) -> f64 {
    high - low
}

impl Kernel {
    /// Our proved width over the true width.
    pub fn our_width(&self) -> f64 {
        width(self.proof.range()) / width(self.true_range)
    }

    /// Gappa's proved width over the true width.
    pub fn gappa_width(&self) -> f64 {
        width(self.gappa_range) / width(self.true_range)
    }

    /// Our error bound over Gappa's.
    pub fn error_ratio(&self) -> f64 {
        (self.proof.error().expect("every kernel has an error bound") + self.dropped) / self.gappa_error
    }

    /// Our error bound over the worst error that was found.
    pub fn error_excess(&self) -> f64 {
        self.proof.error().unwrap() / error_at(&self.proof.algorithm().unwrap(), self.worst_input)
    }
}

/// The geometric mean and the maximum of a score.
pub fn summary(score: fn(&Kernel) -> f64) -> (f64, f64) {
    let scores: Vec<f64> = KERNELS.iter().map(score).collect();
    let mean = scores.iter().map(|score| score.ln()).sum::<f64>() / scores.len() as f64;
    (mean.exp(), scores.into_iter().fold(0.0, f64::max))
}

/// A row for each kernel, and the summaries.
pub fn markdown() -> String {
    let mut table = String::from(
        "| Kernel | Proved range | Width, surefix | Width, Gappa | Error bound | Over the worst found | Over Gappa's |\n",
    );
    table += "|---|---|--:|--:|--:|--:|--:|\n";
    for kernel in &KERNELS {
        let (low, high) = kernel.proof.range();
        table += &format!(
            "| {} | [{low:.4}, {high:.4}] | {:.3} | {:.3} | {:.2e} | {:.3} | {:.3} |\n",
            kernel.proof.name(),
            kernel.our_width(),
            kernel.gappa_width(),
            kernel.error_ratio() * kernel.gappa_error,
            kernel.error_excess(),
            kernel.error_ratio(),
        );
    }
    let [ours, gappa, excess, error] =
        [Kernel::our_width, Kernel::gappa_width, Kernel::error_excess, Kernel::error_ratio].map(summary);
    table += &format!(
        "| **Geometric mean** | | **{:.3}** | **{:.3}** | | **{:.3}** | **{:.3}** |\n",
        ours.0, gappa.0, excess.0, error.0
    );
    table
        + &format!(
            "| **Largest** | | **{:.3}** | **{:.3}** | | **{:.3}** | **{:.3}** |\n",
            ours.1, gappa.1, excess.1, error.1
        )
}
