//! Functions that run behind their reliable domain, against integer arithmetic written out here.

use surefix::prelude::*;

type X = Fix<Word<U3, U4>>;
type Long = Fix<Word<U15, U48>>;

guarded! {
    fn gap(x: X) -> X {
        (x * x - k!(6)) * k!(2)
    }

    fn ratio(x: X, y: Fix<Word<U3, U4>, range!(0.5, 4)>) -> X {
        (x + y) / y
    }

    fn root(x: X) -> Fix<Word<U3, U4>, range!(0, 2)> {
        (x - k!(1)).sqrt()
    }

    fn halve(x: X) -> X {
        x.shr::<U1>()
    }

    fn quadratic(x: X) -> X {
        x.polyval(k!([2, -3, 0.5]))
    }

    fn cube(x: Long) -> Long {
        x * x * x
    }
}

fn every() -> impl Iterator<Item = (i32, X)> {
    (-128..128).map(|raw| (raw, X::try_from_raw_int(raw).unwrap()))
}

fn fits(raw: i32) -> Option<i32> {
    (-128..128).contains(&raw).then_some(raw)
}

#[test]
fn one_input_is_refused_exactly_where_a_step_overflows() {
    for (raw, x) in every() {
        let wanted = fits((raw * raw + 8) >> 4).and_then(|square| fits(square - 96)).and_then(|rest| fits(2 * rest));
        assert_eq!(gap(x).ok().map(|y| y.to_raw().into()), wanted, "{x}");
    }
    const PIECES: [(f64, f64); 2] = [gap::DOMAIN.interval(0), gap::DOMAIN.interval(1)];
    const { assert!(gap::DOMAIN.is_exact() && gap::DOMAIN.len() == 2) };
    assert_eq!(PIECES, [(-2.8125, -1.4375), (1.4375, 2.8125)]);
}

#[test]
fn a_polynomial_is_refused_exactly_where_horners_rule_overflows() {
    for (raw, x) in every() {
        let product = fits(2 * raw).and_then(|sum| fits(sum - 48)).and_then(|sum| fits((sum * raw + 8) >> 4));
        assert_eq!(quadratic(x).ok().map(|y| y.to_raw().into()), product.and_then(|sum| fits(sum + 8)), "{x}");
    }
}

#[test]
fn a_root_and_a_declared_result_limit_the_domain() {
    assert_eq!(root::DOMAIN.to_string(), "[1, 5.125]");
    for (_, x) in every().filter(|(raw, _)| (16..=82).contains(raw)) {
        assert_eq!(root(x).unwrap().to_f64(), ((x.to_f64() - 1.0).sqrt() * 16.0).round() / 16.0);
    }
}

#[test]
fn several_inputs_get_a_safe_box() {
    let mut accepted = 0;
    for ((a, x), b) in every().flat_map(|x| (8..=64).map(move |b| (x, b))) {
        let wanted = fits(a + b).and_then(|sum| fits((32 * sum + b).div_euclid(2 * b)));
        let result = ratio(x, Fix::try_from_raw_int(b).unwrap());
        assert_eq!(result.is_ok(), ratio::DOMAIN.contains_raw(&[a.into(), b.into()]));
        if let Ok(result) = result {
            assert_eq!(Some(result.to_raw().into()), wanted, "{a}, {b}");
            accepted += 1;
        }
    }
    assert!(accepted > 1000 && !ratio::DOMAIN.is_exact(), "{accepted} in {}", ratio::DOMAIN);
}

#[test]
fn the_error_names_the_argument() {
    let error = ratio(X::MAX, Fix::new(k!(1))).unwrap_err();
    assert_eq!((error.argument(), error.value()), ("x", 7.9375));
    assert_eq!(error.to_string(), format!("x = 7.938 is outside the reliable domain {}", ratio::DOMAIN));
}

#[test]
fn a_safe_function_refuses_nothing() {
    assert!(every().all(|(raw, x)| halve(x).map(|y| y.to_raw().into()) == Ok((raw + 1) >> 1)));
}

#[test]
fn a_64_bit_domain_ends_at_the_last_clean_input() {
    let cube_of = |raw| cube(Long::try_from_raw(raw).unwrap()).map(Long::to_f64).ok();
    const { assert!(cube::DOMAIN.is_exact()) };
    assert_eq!([cube_of(-32 << 48), cube_of((-32 << 48) - 1), cube_of(32 << 48)], [Some(-32768.0), None, None]);
    assert!(cube_of((32 << 48) - 1).is_some_and(|y| y > 32767.99));
}

#[test]
fn the_compiler_and_the_run_time_search_find_the_same_domain() {
    for (constant, algorithm) in
        [(gap::DOMAIN, gap::algorithm()), (ratio::DOMAIN, ratio::algorithm()), (cube::DOMAIN, cube::algorithm())]
    {
        assert_eq!(algorithm.domain().unwrap().to_string(), constant.to_string());
    }
}
