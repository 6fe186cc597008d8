//! Tests a `block!`: its step as a function, and then that step fed with its own state.

use super::claims::{Checked, declared, in_range, name, proved, require};
use super::flow::ends::Ends;
use crate::Certificate;
use crate::blocks::design::custom::Custom;
use crate::blocks::signal::{Role, Signal};
use crate::exact::inputs::{self, Random};
use crate::proof::certificate::Subject;
use alloc::{format, vec::Vec};

fn signals(design: &Custom, role: Role) -> impl Iterator<Item = &Signal> {
    design.bounds.signals().iter().filter(move |signal| signal.role == role)
}

/// The certificate for all time follows from that of the step: the next state is one that the step may be given.
pub fn check(design: &Custom) -> Checked {
    let (arguments, results) = (design.function.inputs, design.function.results);
    let inputs = arguments[1..].iter().flat_map(|tree| tree.nodes);
    signals(design, Role::Input).zip(inputs).try_for_each(|(signal, node)| in_range(signal, &declared(node)))?;
    for (role, tree) in [Role::State, Role::Output].into_iter().zip(results) {
        for (signal, node) in signals(design, role).zip(tree.nodes) {
            in_range(signal, &Ends::of(node.step.facts.span, node.step.facts.layout.p as i32))?;
        }
    }
    signals(design, Role::State).zip(arguments[0].nodes).try_for_each(|(signal, node)| {
        // `from_state` may start it anywhere in its type.
        in_range(signal, &declared(node))?;
        require(proved(signal).within(&declared(node)), || format!("the range of {} is outside its type", name(signal)))
    })
}

/// Runs the shipped step from the first state. `played` takes the inputs, and `steps` counts them.
pub fn play(
    design: &Custom,
    step: &Certificate,
    samples: u64,
    seed: u64,
    played: &mut Vec<i128>,
    steps: &mut usize,
) -> Checked {
    let Subject::Terms(_, run) = step.__subject else { unreachable!("a block's step is a `proved!` function") };
    let spans: Vec<_> = signals(design, Role::Input).map(|signal| signal.span).collect();
    let (mut state, mut random) = (Vec::from(&design.start[..signals(design, Role::State).count()]), Random(seed));
    for _ in 0..samples {
        let (inputs, mut results) = (inputs::sample(&spans, random.next() % 12, &mut random), Vec::new());
        played.extend(&inputs);
        *steps += 1;
        require(run(&[&state[..], &inputs].concat(), &mut |raw| results.push(raw)), || {
            "its state is outside its type".into()
        })?;
        for (signal, raw) in design.bounds.signals()[spans.len()..].iter().zip(&results) {
            require(signal.span.lo <= *raw && *raw <= signal.span.hi, || {
                format!("{} is outside its proved range", name(signal))
            })?;
        }
        state = results[..state.len()].into();
    }
    Ok(())
}
