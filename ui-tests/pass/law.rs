use surefix::prelude::*;

type W = Word<U3, U12>;
type Speed = Fix<W, range!(-2.0, 2.0)>;
type Drive = Fix<W, range!(-7.0, 7.0)>;

proved! {
    /// Proportional law with feed-forward.
    pub fn law(target: Speed, speed: Speed) -> Drive {
        let miss = target - speed;
        k!(1.5) * miss + k!(0.25) * target
    }
}

const RANGE: (f64, f64) = law::PROOF.range();
const ERROR: Option<f64> = law::PROOF.error();

fn main() -> Result<(), surefix::RangeError> {
    assert_eq!(RANGE, (-6.5, 6.5));
    assert!(ERROR.is_some_and(|error| error <= 1.0 / 4096.0));
    let drive = law(Speed::try_from_f64(1.0)?, Speed::try_from_raw(2048)?);
    assert_eq!((drive.to_raw(), drive.to_f64()), (4096, 1.0));
    assert_eq!(law(Speed::saturating_from_raw(i16::MAX), Speed::MIN).to_f64(), 6.5);
    Ok(())
}
