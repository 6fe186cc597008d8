//! Reliable domains, against a run on each input. A pinned box may be replaced only by one that contains it.

use super::build::*;
use super::std::{format, string::String, vec, vec::Vec};
use crate::analysis::domain::{self, Found};
use crate::arith::int_interval::IntInterval;
use crate::arith::layout::Layout;
use crate::graph::step::{Step, first_fault, rederive, restrict};
use crate::ops::elementary::Elementary::*;
use crate::ops::limits::Declared;
use crate::ops::op::Op;
use crate::tree::flatten::WHOLE;

/// The inputs come first.
fn graph(inputs: &[V], root: V) -> Vec<Step> {
    super::build::graph(&[inputs, &[root]].concat(), WHOLE)
}

fn is_clean(steps: &mut [Step], inputs: &[i128]) -> bool {
    inputs.iter().enumerate().for_each(|(i, raw)| restrict(&mut steps[i], IntInterval::point(*raw)));
    (0..steps.len()).for_each(|at| rederive(steps, at));
    first_fault(steps, false).is_none()
}

fn any<const N: usize>(layout: Layout) -> [V; N] {
    core::array::from_fn(|slot| declared(slot as u32, layout, Declared::WHOLE))
}

#[test]
fn one_input_gets_exactly_its_clean_values() {
    let layout = Layout::word(3, 3);
    let [x] = any(layout);
    let programs = [
        x * x - 3.0 * x,
        1.0 / x,
        1.0 / (x.with(Op::Max, x.k(0.0))),
        (x + 1.0).then(Op::Sqrt),
        (x - 1.0).then(Op::Lookup(table(layout, &[1.0, 2.0, 4.0]))),
        (x * 3.0).then(Op::Elementary(Sin)) * 7.875 + 2.0,
    ];
    let mut needed = vec![];
    for root in programs {
        let (mut steps, mut pieces) = (graph(&[x], root), [IntInterval::ZERO; 16]);
        let found = domain::pieces(&mut steps, layout.span(), &mut pieces, 5000);
        let (all, pieces) = (layout.span().lo..=layout.span().hi, &pieces[..found.count]);
        let inside: Vec<_> = pieces.iter().flat_map(|piece| piece.lo..=piece.hi).collect();
        assert_eq!(inside, all.filter(|raw| is_clean(&mut steps, &[*raw])).collect::<Vec<_>>());
        assert!(found.exact && pieces.windows(2).all(|pair| pair[0].hi + 1 < pair[1].lo));

        let mut again =
            |room, work| domain::pieces(&mut steps, layout.span(), &mut vec![IntInterval::ZERO; room], work);
        assert_eq!(again(found.count - 1, 5000), Found { count: found.count - 1, exact: false });
        needed.extend((0..).step_by(10).find(|work| again(16, *work).exact));
    }
    // Where the work runs out, a domain is smaller. So none may come to need more.
    assert_eq!(needed, [110, 30, 50, 60, 50, 320]);
}

#[test]
fn an_input_that_asks_for_too_many_bits_is_left_out() {
    let (layout, mut pieces) = (Layout::word(50, 4), [IntInterval::ZERO; 2]);
    let (x, whole) = (input(0, layout, 0.0, 40.0), IntInterval { lo: 0, hi: 640 });
    let found = domain::pieces(&mut graph(&[x], x.then(Op::Elementary(Exp))), whole, &mut pieces, 5000);
    // exp(487 / 16) < 2^44 < exp(488 / 16)
    assert_eq!((found, pieces[0]), (Found { count: 1, exact: true }, IntInterval { lo: 0, hi: 487 }));
}

fn safe_box(inputs: &[V], root: V) -> Option<Vec<IntInterval>> {
    let whole: Vec<_> = inputs.iter().map(|input| input.0.step.facts.span).collect();
    let (mut steps, mut sides) = (graph(inputs, root), whole.clone());
    domain::safe_box(&mut steps, &whole, &mut sides).then(|| {
        let grid = |side: IntInterval| (0..=8).map(move |i| side.lo + (side.hi - side.lo) * i / 8);
        for (x, y) in grid(sides[0]).flat_map(|x| grid(sides[1]).map(move |y| (x, y))) {
            assert!(is_clean(&mut steps, &[x, y]), "{x} {y}");
        }
        sides
    })
}

#[test]
fn boxes_are_safe_and_as_pinned() {
    let mut text = String::new();
    for layout in [Layout::word(3, 4), Layout::word(30, 30)] {
        let [x, y] = any(layout);
        let programs = [
            x + y,
            x * y - x,
            x / y,
            (x - 5.0).then(Op::Sqrt) + y,
            (-x - 7.75).then(Op::Sqrt) * y.with(Op::Max, x.k(0.0)).with(Op::Min, x.k(1.0)),
            ((x + y) - (x - y)) + x * 0.25,
            x * 0.5 + y * 0.25,
            1.0 / (x - y),
            (4.0 - (x - 3.0).then(Op::Abs)).then(Op::Sqrt) / y,
        ];
        for root in programs {
            let sides = safe_box(&[x, y], root).unwrap_or_default();
            text += &format!("{:?}\n", sides.iter().map(|side| side.lo..=side.hi).collect::<Vec<_>>());
        }
    }
    assert!(text == include_str!("boxes.txt"), "the boxes are now:\n{text}");
}
