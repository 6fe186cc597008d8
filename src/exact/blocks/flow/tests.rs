//! The enclosures against gains that are known in closed form.

use super::ends::Ends;
use super::gains::{Side, settle};
use super::graph::Graph;
use crate::exact::fraction::Fraction;

fn ratio(n: i64, d: i64) -> Fraction {
    &Fraction::integer(n) / &Fraction::integer(d)
}

/// One signal that feeds itself.
fn echo(taps: &[(usize, Ends)]) -> Graph {
    let mut graph = Graph::new(1);
    taps.iter().for_each(|(delay, gain)| graph.push_between(0, 0, *delay, gain.clone()));
    graph
}

/// Every enclosure of the response to inputs in [0, 1] is on the right side of `truth`, and one comes within 2^-60.
#[track_caller]
fn assert_closes(graph: &Graph, truth: &Ends) {
    let range = Ends { lo: ratio(0, 1), hi: ratio(1, 1) };
    let closed = settle(graph, &[], &mut 1_000_000, |gains| {
        let [outer, inner] = [Side::Outer, Side::Inner].map(|side| gains.reach(side, graph.nodes - 1, 0, &range));
        assert!(inner.within(truth) && truth.within(&outer), "{inner:?} {outer:?}");
        (&outer.hi - &inner.hi < truth.hi.scale(-60)).then_some(())
    });
    assert!(closed.is_some());
}

#[test]
fn one_pole_of_either_sign_with_any_delay() {
    for (delay, n) in [(1, 3), (1, 1_000_000_000), (1000, 3), (7, 1_000_000)] {
        // With r = 1 - 1/n, the even powers add up to 1 / (1 - r²), and the odd ones to r times that.
        let (r, even) = (ratio(n - 1, n), ratio(n * n, 2 * n - 1));
        assert_closes(&echo(&[(delay, Ends::point(r.clone()))]), &Ends { lo: ratio(0, 1), hi: ratio(n, 1) });
        assert_closes(&echo(&[(delay, Ends::point(-&r))]), &Ends { lo: -&(&r * &even), hi: even });
    }
}

#[test]
fn a_double_pole() {
    let mut graph = Graph::new(2);
    [(0, 0, 1, ratio(9999, 10_000)), (1, 0, 0, ratio(1, 3)), (1, 1, 1, ratio(9999, 10_000))]
        .into_iter()
        .for_each(|(to, from, delay, gain)| graph.push(to, from, delay, gain));
    assert_closes(&graph, &Ends { lo: ratio(0, 1), hi: ratio(100_000_000, 3) });
}

#[test]
fn a_slow_pair() {
    // With a = [1, -r, r²], the response is r^t times 1, 1, 0, -1, -1, 0 and so on.
    let r = ratio(99_999, 100_000);
    let (cube, graph) = (&r * &(&r * &r), echo(&[(1, Ends::point(r.clone())), (2, Ends::point(-&(&r * &r)))]));
    let hi = &(&ratio(1, 1) + &r) / &(&ratio(1, 1) - &(&cube * &cube));
    assert_closes(&graph, &Ends { lo: -&(&cube * &hi), hi });
}

#[test]
fn a_gain_between_two_ends_is_covered_at_both() {
    let graph = echo(&[(1, Ends { lo: ratio(1, 2), hi: ratio(3, 5) })]);
    let outer =
        settle(&graph, &[], &mut 10_000, |gains| Some(gains.reach(Side::Outer, 0, 0, &Ends::around(ratio(1, 1)))));
    assert!(outer.unwrap().hi >= ratio(5, 2));
}

#[test]
fn no_bound_is_given_of_what_is_not_stable() {
    let point = |n, d| Ends::point(ratio(n, d));
    for taps in [
        &[(1, point(1, 1))][..],
        &[(1, point(-1_000_001, 1_000_000))],
        &[(1, point(1, 1)), (2, point(-1, 1))],
        &[(300, point(2, 1))],
        &[(1, Ends { lo: ratio(1, 2), hi: ratio(1, 1) })],
    ] {
        assert!(settle(&echo(taps), &[], &mut 30_000, |_| Some(())).is_none());
    }
}

#[test]
fn the_extremes_of_a_response_and_of_a_step() {
    // The samples are 1, r, 0, -r³, -r⁴, 0 and so on.
    let r = ratio(999, 1000);
    let (cube, graph) = (&r * &(&r * &r), echo(&[(1, Ends::point(r.clone())), (2, Ends::point(-&(&r * &r)))]));
    let top = &ratio(1, 1) + &r;
    let truths = [Ends { lo: -&cube, hi: ratio(1, 1) }, Ends { lo: &top - &(&cube * &top), hi: top }];
    let closed = settle(&graph, &[0], &mut 100_000, |gains| {
        let [outer, inner] =
            [Side::Outer, Side::Inner].map(|side| [gains.samples(side, 0, 0), gains.forced(side, 0, 0, &Ends::one())]);
        assert!(
            (0..2).all(|i| (inner[i].within(&truths[i]) || !gains.has_inner_extremes()) && truths[i].within(&outer[i])),
            "{inner:?} {outer:?}"
        );
        (0..2).all(|i| &outer[i].spread().hi - &inner[i].spread().hi < ratio(1, 1 << 60)).then_some(())
    });
    assert!(closed.is_some());
}

#[test]
fn three_slow_poles_and_a_change_of_sign() {
    // The response is `a^t + b^t - 3 c^t`. It rises through zero once, so its negative part is its least partial sum.
    let (poles, mut graph) = ([(1.0 - 1e-4, 1), (1.0 - 1.5e-4, 1), (1.0 - 3e-4, -3)], Graph::new(5));
    for (i, (pole, weight)) in poles.into_iter().enumerate() {
        graph.push(i + 1, 0, 0, ratio(1, 1));
        graph.push(i + 1, i + 1, 1, Fraction::float(pole).unwrap());
        graph.push(4, i + 1, 0, ratio(weight, 1));
    }
    let sum = |t: f64| {
        poles.iter().map(|(pole, weight)| *weight as f64 * (1.0 - libm::pow(*pole, t)) / (1.0 - pole)).sum::<f64>()
    };
    let least = (0..9000).map(|t| sum(t.into())).fold(0.0, f64::min);
    let peak = (0..30_000).map(|t| sum(f64::from(t) + 1.0) - sum(t.into())).fold(0.0, f64::max);
    let closed = settle(&graph, &[0], &mut 1_000_000, |gains| {
        let unit = Ends { lo: ratio(0, 1), hi: ratio(1, 1) };
        let [outer, inner] = [Side::Outer, Side::Inner].map(|side| {
            let (reach, step) = (gains.reach(side, 4, 0, &unit), gains.forced(side, 4, 0, &Ends::one()));
            [reach.hi, -&reach.lo, -&step.lo, gains.samples(side, 4, 0).hi].map(|end| end.to_f64())
        });
        let truths = [sum(1e9) - least, -least, -least, peak];
        let is_right =
            |i: usize| truths[i] < outer[i] + 1e-7 && (inner[i] < truths[i] + 1e-7 || !gains.has_inner_extremes());
        assert!((0..4).all(is_right), "{inner:?} {truths:?} {outer:?}");
        (outer[0] - inner[0] < 5e-3 * truths[0]).then_some(())
    });
    assert!(closed.is_some());
}
