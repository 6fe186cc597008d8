//! Prints three certificates as tables. Given a folder, it also writes each there as an HTML page.

#[path = "controller/law.rs"]
mod paper;

use std::{env, fs, io, path::PathBuf};
use surefix::prelude::*;

type W = Word<U3, U12>;
type Speed = Fix<W, range!(-2, 2)>;
type Drive = Fix<W, range!(-7, 7)>;

proved! {
    fn law(target: Speed, speed: Speed) -> Drive {
        k!(1.3) * (target - speed) + k!(0.25) * target
    }
}

filter! {
    /// A fourth-order elliptic low-pass filter, with coefficients that are too short for it.
    /// With no budget, the compiler would warn of them.
    struct Elliptic(Speed) -> Fix<W, range!(-7, 7, error = 1.5)> {
        sos: [
            [0.0117382, -0.0123174, 0.0117382, 1, -1.76247, 0.794755],
            [1, -1.75591, 1, 1, -1.84231, 0.936981],
        ],
        coefficients: Word<U1, U8>,
    }
}

fn main() -> io::Result<()> {
    let folder = env::args_os().nth(1).map(PathBuf::from);
    let all =
        [("law", law::PROOF.explain()), ("filter", Elliptic::PROOF.explain()), ("loop", paper::Loop::PROOF.explain())];
    for (name, explanation) in all {
        println!("{explanation}\n");
        if let Some(folder) = &folder {
            fs::create_dir_all(folder)?;
            fs::write(folder.join(name).with_extension("html"), explanation.to_html())?;
        }
    }
    Ok(())
}
