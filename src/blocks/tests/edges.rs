//! Families of blocks that grow until they meet a limit, and the last member of each that is proved.
//! Random blocks seldom come so close.

use super::dice::{Block, entry, keys, leak, nodes};
use super::std::{format, string::String, vec, vec::Vec};
use crate::arith::{decimal::Decimal, layout::Layout};
use crate::blocks::closed::control::{Control, ControllerDesign};
use crate::blocks::closed::proof::closed_loop;
use crate::blocks::design::linear::filter::filter;
use crate::blocks::design::linear::state_space::state_space;
use crate::blocks::design::pid::read::pid as design_pid;
use crate::blocks::design::rate_limiter::rate_limiter;
use crate::blocks::keys::{Entry, Setting};
use crate::ops::limits::Declared;
use crate::tree::node::Node;

type Port = &'static [Node];

/// Keys with a bar between them.
fn entries(text: &str) -> Vec<Entry> {
    let pairs = String::from(text).leak().split(" | ").filter_map(|pair| pair.split_once(": "));
    pairs.map(|(key, value)| entry(key, value)).collect()
}

fn word(q: u32, p: u32) -> Port {
    nodes(1, Layout::word(q, p), Declared::WHOLE)
}

fn ranged(q: u32, p: u32, ends: [i128; 2]) -> Port {
    let ends = Some(ends.map(|digits| Decimal { digits, exp: 0, over: 1 }));
    nodes(1, Layout::word(q, p), Declared { ends, budget: None })
}

/// 2^n, to twelve digits.
fn two(n: i32) -> String {
    format!("{:.11e}", 2f64.powi(n))
}

fn pid(input: Port, output: Port, text: &str) -> Block {
    Block::Pid(leak(design_pid(keys(entries(text)), input, output, !text.starts_with("gain"))))
}

fn ramp(input: Port, output: Port, n: i32) -> Block {
    Block::Ramp(leak(rate_limiter(keys(entries(&format!("rise: {}", two(-n)))), input, output)))
}

fn linear(input: Port, output: Port, text: &str) -> Block {
    let make = if text.starts_with("a:") { state_space } else { filter };
    Block::Linear(leak(make(keys(entries(text)), input, output)))
}

fn closed(controller: Block, plant: &str, text: &str) -> Block {
    let model = match controller {
        Block::Linear(design) => ControllerDesign::Linear(design),
        Block::Pid(design) => ControllerDesign::Pid(design),
        _ => unreachable!(),
    };
    let mut all = entries(text);
    all.push(Entry { key: "plant", value: Setting::Group(entries(plant).leak()) });
    Block::Loop(model, leak(closed_loop(keys(all), Control::Single(model))).bounds())
}

/// A lag under control by `gains`.
fn lag(gains: &str, output: Port, text: &str) -> Block {
    let wiring = if gains.starts_with("gain") { "error" } else { "both" };
    closed(pid(ranged(1, 6, [-1, 1]), output, gains), "a: 0.5 | b: 0.5 | c: 1", &format!("input: {wiring} | {text}"))
}

fn around(plant: &str, text: &str) -> Block {
    closed(pid(word(1, 14), word(3, 12), "kp: 0.25 | ki: 0.125"), plant, &format!("input: both | {text}"))
}

const SMALL: &str = "reference: [-0.1, 0.2]";

type Family = (&'static str, fn(i32) -> Block);

/// Member 0 of each is proved, and member 255 is not.
const FAMILIES: &[Family] = &[
    ("pid-sum", |n| pid(word(0, 31), word(0, 31), &format!("kp: {} | ki: 0.3", two(n)))),
    ("pid-gain", |n| pid(ranged(0, 31, [0, 0]), word(0, 31), &format!("kp: {} | ki: 0.3", two(n)))),
    ("pid-scale", |n| pid(word(0, 15), word(40, 7), &format!("ki: {}", two(-n)))),
    ("pid-offset", |n| pid(word(0, 15), ranged(40, 7, [0, 0]), &format!("ki: {}", two(-n)))),
    ("pid-leak", |n| pid(word(0, 31), word(0, 31), &format!("kd: {} | filter: 70", two(n)))),
    ("pid-slow", |n| pid(word(0, 15), word(0, 15), &format!("kd: 1 | filter: {}", two(n)))),
    ("ramp-state", |n| ramp(word(20, 11), word(21, 3), n)),
    ("ramp-lift", |n| ramp(ranged(7, 0, [0, 0]), word(0, 63), n)),
    ("ramp-shift", |n| ramp(ranged(7, 30, [0, 0]), word(7, 0), n)),
    ("taps", |n| linear(word(0, 63), word(0, 63), &format!("b: [{}, 0.3] | saturate: output", two(n)))),
    ("pole-gain", |n| linear(word(0, 15), word(63, 0), &format!("b: {} | a: [1, -0.5] | saturate: output", two(n)))),
    ("pole-fine", |n| linear(word(0, 15), word(0, 63), &format!("b: {} | a: [1, -0.5] | saturate: output", two(n)))),
    ("pole-slow", |n| {
        let gap = 0.5 * 0.8f64.powi(n);
        linear(word(0, 15), word(1, 14), &format!("b: {gap:e} | a: [1, {:e}]", gap - 1.0))
    }),
    ("poles-together", |n| {
        let gap = 0.5 * 0.95f64.powi(n);
        let a = [0, 1, 2, 3, 4].map(|k| [1.0, 4.0, 6.0, 4.0, 1.0][k] * (gap - 1.0).powi(k as i32));
        linear(word(0, 15), word(1, 14), &format!("b: {:e} | a: {a:?}", gap.powi(4)))
    }),
    ("zero-pivot", |n| linear(word(0, 15), word(7, 8), &format!("a: [1 -0.5; 1 0] | b: [{} 0] | c: [1 0]", two(n)))),
    ("input-high", |n| lag("kp: 0.5", word(3, 4), &format!("initial: [{}]", f64::from(n) / 128.0))),
    ("input-low", |n| lag("kp: 0.5", word(3, 4), &format!("initial: [{}]", f64::from(-n) / 128.0))),
    ("output-high", |n| lag("kp: 2", word(0, 4), &format!("reference: [0, {}]", f64::from(n) / 256.0))),
    ("output-low", |n| lag("kp: 2", word(0, 4), &format!("reference: [{}, 0]", f64::from(-n) / 256.0))),
    ("integrator", |n| lag("gain: 0.25", word(0, 11), &format!("reference: [0, {}]", f64::from(n) / 256.0))),
    ("hold", |n| around(&format!("a: -{0} | b: {0} | c: 1 | hold: 1", two(n)), SMALL)),
    ("plant-skew", |n| around(&format!("a: [0.5 0; 1e{n} 0.5] | b: [0.5 0] | c: [1 0]"), SMALL)),
    ("plant-scale", |n| around(&format!("a: [0.5 0; 0 0.99] | b: [0.5 1e{n}] | c: [1 0]"), SMALL)),
    ("plant-order", |n| around(&format!("b: [0, 0.5] | a: [1, {}0.1]", "0, ".repeat(n as usize)), SMALL)),
    ("sections", |n| {
        let sections = vec!["0.6 0.1 0.1 1 -0.2 0.05"; n as usize + 1].join("; ");
        let controller = linear(ranged(1, 14, [-1, 1]), word(3, 12), &format!("sos: [{sections}]"));
        closed(controller, "b: [0, 0.25] | a: [1, -0.5]", &format!("input: error | {SMALL}"))
    }),
];

/// Each block with its family's name and its place there. A factored filter is past the limit of its form.
pub fn last_proved() -> impl Iterator<Item = (String, Block)> {
    FAMILIES.iter().map(|(name, member)| {
        let places: Vec<i32> = (0..255).collect();
        let counts =
            |block: Block| block.is_proved() && !matches!(block, Block::Linear(design) if design.factored.is_some());
        let count = places.partition_point(|n| counts(member(*n))) as i32;
        assert!(0 < count && count < 255, "{name} has {count} members that are proved");
        (format!("{name}-{}", count - 1), member(count - 1))
    })
}
