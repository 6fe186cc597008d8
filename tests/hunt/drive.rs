// Follows `harness.rs` in each generated program, and lets `trials.py` drive its blocks in raw integers.

use surefix::{BlockCertificate, Bounds, Breach};

/// The raw outputs of a step, and then whether a limit acted.
fn outcome<T: Copy>(step: Result<T, Breach<T>>, raws: fn(T) -> Vec<i128>) -> Vec<i128> {
    [raws(step.unwrap_or_else(Breach::output)), vec![step.is_err().into()]].concat()
}

/// Prints the limit cycle, and then the range and the error of each of the signals.
fn describe(proof: BlockCertificate, signals: &[Bounds]) {
    let or_none = |bound: Option<f64>| bound.unwrap_or(f64::INFINITY);
    let numbers = signals.iter().flat_map(|bounds| [bounds.range().0, bounds.range().1, or_none(bounds.error())]);
    println!("{:e}{}", or_none(proof.limit_cycle()), numbers.map(|x| format!(" {x:e}")).collect::<String>());
    // Printing it must not panic either.
    _ = proof.to_string();
}

/// Answers each line `copy times method arguments...` until an empty one, with the last call's outcome.
fn serve<B: Default>(call: fn(&mut B, &str, &[i128]) -> Vec<i128>) -> Result<String, String> {
    let mut copies = std::collections::HashMap::<String, B>::new();
    for line in std::io::stdin().lines().map(Result::unwrap).take_while(|line| !line.is_empty()) {
        let [copy, times, method, arguments @ ..] = &line.split(' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let arguments: Vec<i128> = arguments.iter().map(|raw| raw.parse().unwrap()).collect();
        let block = std::panic::AssertUnwindSafe(copies.entry(copy.to_string()).or_default());
        let calls = move || {
            let block = { block }.0;
            (0..times.parse().unwrap()).fold(Vec::new(), |_, _: u32| call(block, method, &arguments))
        };
        match std::panic::catch_unwind(calls) {
            Ok(raws) => println!("{}", raws.iter().map(|raw| format!("{raw} ")).collect::<String>()),
            Err(_) => println!("panic"),
        }
    }
    Ok(String::new())
}
