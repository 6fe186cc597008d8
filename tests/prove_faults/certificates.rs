//! What a certificate says of structs.

use surefix::prelude::*;

const ANY: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

#[derive(Clone, Copy)]
struct Counts {
    good: u8,
    bad: [u8; 2],
}

#[test]
fn a_struct_that_is_copied_whole_has_no_range() {
    #[prove]
    fn kept(counts: Counts, keep: bool) -> Counts {
        if keep { counts } else { Counts { good: 1, bad: [0, 0] } }
    }

    #[prove]
    fn beside(counts: Counts) -> (u8, Counts) {
        (1, counts)
    }
    let counts = Counts { good: 200, bad: [0; 2] };
    assert_eq!((kept(counts, true).good, beside(counts).1.good), (200, 200));
    assert_eq!([kept::PROOF.range(), kept::PROOF.result(0).range(), beside::PROOF.range()], [ANY; 3]);
    assert_eq!(beside::PROOF.result(0).range(), (1.0, 1.0));
}

#[test]
fn a_field_that_is_left_alone_does_not_count() {
    #[prove]
    fn reset(counts: &mut Counts, all: bool) {
        counts.bad[0] = 1;
        if all {
            counts.good = 3;
        }
    }

    #[prove]
    fn replace(counts: &mut Counts, other: Counts) {
        *counts = other;
        counts.good = 3;
    }
    let mut counts = Counts { good: 0, bad: [0; 2] };
    replace(&mut counts, Counts { good: 0, bad: [9; 2] });
    reset(&mut counts, true);
    assert_eq!((counts.good, counts.bad), (3, [1, 9]));
    assert_eq!([reset::PROOF.range(), replace::PROOF.range()], [(1.0, 3.0), ANY]);
}
