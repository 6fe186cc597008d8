//! Stored format version 1, in JSON, postcard (which has no type marks) and MessagePack.

use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::Debug;
use surefix::prelude::*;

type W = Word<U3, U12>;
type Speed = Fix<W, range!(-2, 2)>;

fn hex(text: &str) -> Vec<u8> {
    (0..text.len()).step_by(2).map(|i| u8::from_str_radix(&text[i..i + 2], 16).unwrap()).collect()
}

fn write(value: &impl Serialize) -> [Vec<u8>; 3] {
    [serde_json::to_vec(value).unwrap(), postcard::to_allocvec(value).unwrap(), rmp_serde::to_vec(value).unwrap()]
}

fn read<T: DeserializeOwned>([json, postcard, pack]: &[Vec<u8>; 3]) -> [Result<T, String>; 3] {
    [
        serde_json::from_slice(json).map_err(|error| error.to_string()),
        postcard::from_bytes(postcard).map_err(|error| error.to_string()),
        rmp_serde::from_slice(pack).map_err(|error| error.to_string()),
    ]
}

/// Why JSON and MessagePack refuse to read a value as a `T`. postcard refuses too, but keeps no text.
fn refusal<T: DeserializeOwned + Debug>(value: impl Serialize) -> [String; 2] {
    let [json, _, pack] = read::<T>(&write(&value)).map(Result::unwrap_err);
    [json.split(" at line").next().unwrap().into(), pack]
}

/// Users keep these bytes for ever. Add lines to the fixture, but never change one.
#[test]
fn version_1_is_pinned() {
    fn pinned<T: Serialize + DeserializeOwned + PartialEq + Debug>(line: Option<&str>, value: T) {
        let [json, postcard, pack] = line.unwrap().split(' ').collect::<Vec<_>>()[..] else { panic!("{line:?}") };
        let stored = [json.into(), hex(postcard), hex(pack)];
        assert_eq!(write(&value), stored, "{value:?}");
        assert!(read::<T>(&stored).iter().all(|read| read.as_ref() == Ok(&value)), "{value:?}");
    }
    let mut lines = include_str!("fixtures/version_1.txt").lines().filter(|line| !line.starts_with('#'));
    pinned(lines.next(), Fix::<Word<U3, U4>>::MIN);
    pinned(lines.next(), Speed::new(k!(1.25)));
    pinned(lines.next(), Speed::default());
    pinned(lines.next(), Fix::<Word<U15, U16, Floor>>::MAX);
    pinned(lines.next(), Fix::<Wide<U7, U40>>::new(k!(-100.5)));
    pinned(lines.next(), Fix::<Word<U0, U127>>::MAX);
    pinned(lines.next(), Angle::<i16>::from_raw(-4096));
    pinned(lines.next(), Angle::<i64>::from_raw(i64::MIN));
    pinned(lines.next(), Vector::<W, U2>::try_from_f64([0.5, -1.0]).unwrap());
    pinned(lines.next(), Matrix::<Word<U3, U4>, U2, U3>::try_from_f64([1.0, 2.0, 3.0, -0.25, 0.0, 7.5]).unwrap());
    assert_eq!(lines.next(), None);
}

#[test]
fn another_format_gives_the_same_number_or_an_error() {
    /// `T` holds the multiples of `step` between the `ends`.
    fn check<T: DeserializeOwned + Debug>(stored: &[Vec<u8>; 3], x: f64, step: f64, ends: [f64; 2]) {
        let wanted = Some(x).filter(|x| x % step == 0.0 && (ends[0]..=ends[1]).contains(x));
        assert_eq!(read::<T>(stored).map(|read| read.ok().map(|y| format!("{y:?}").parse().unwrap())), [wanted; 3]);
    }
    macro_rules! from {
        ($($format:ty),*) => {$(
            for n in -128..128 {
                let x = f64::from(n) / 16.0;
                let stored = write(&Fix::<$format>::try_from_f64(x).unwrap());
                check::<Speed>(&stored, x, 0.0625, [-2.0, 2.0]);
                check::<Fix<Word<U5, U2>>>(&stored, x, 0.25, [-32.0, 31.75]);
                check::<Fix<Word<U1, U6>>>(&stored, x, 0.0625, [-2.0, 1.99]);
                check::<Fix<Word<U31, U0>, range!(0.5, 9)>>(&stored, x, 1.0, [0.5, 9.0]);
                check::<Fix<Word<U0, U127>>>(&stored, x, 0.0625, [-1.0, 0.99]);
            }
        )*};
    }
    from!(Word<U3, U4>, W, Word<U11, U4>, Word<U15, U16>, Word<U3, U60>, Word<U3, U124>);
}

#[test]
fn an_angle_is_read_in_any_width_that_holds_it() {
    for raw in (i16::MIN..=i16::MAX).step_by(64) {
        let stored = write(&Angle::from_raw(raw));
        let coarse = (raw % 256 == 0).then_some((raw / 256) as i8);
        assert_eq!(read::<Angle<i8>>(&stored).map(|read| read.ok().map(Angle::to_raw)), [coarse; 3]);
        assert_eq!(read::<Angle<i64>>(&stored).map(|read| read.unwrap().to_raw()), [i64::from(raw) << 48; 3]);
    }
    assert!(serde_json::from_str::<Angle<i16>>("\"180°\"").is_err());
}

#[test]
fn a_refusal_says_why() {
    let outside = ["2.5 is outside the range [-2, 2]", "2.5 (raw 10240) is outside the range [-2, 2]"];
    assert_eq!(refusal::<Speed>(Fix::<W>::new(k!(2.5))), outside);
    let between = "0.125 is not a multiple of 2^-2: read it with more fraction bits, then `.narrow()`";
    assert_eq!(refusal::<Fix<Word<U5, U2>>>(Speed::new(k!(0.125))), [between; 2]);
    let element = refusal::<Vector<W, U2, range!([-2, 2], [0, 1])>>(
        Vector::from_elements::<2>([Speed::MAX; 2]) as Vector<W, U2, _>
    );
    assert!(element.iter().all(|text| text.starts_with("element 1: 2") && text.ends_with("[0, 1]")), "{element:?}");
}

#[test]
fn another_kind_or_size_is_refused() {
    let [json, pack] = refusal::<Fix<Word<U0, U15>>>(Angle::<i16>::default());
    assert!(json.contains("expected a decimal number in a string") && pack.starts_with("found the tag 0x11"));
    let [json, pack] = refusal::<Matrix<W, U3, U2>>(Matrix::<W, U2, U3>::default());
    assert!(json.contains("length 3, expected a list of 2 numbers") && pack.starts_with("found a 2 by 3 matrix"));
    refusal::<Angle<i16>>(Fix::<Word<U0, U15>>::default());
    refusal::<Vector<W, U2>>(Vector::<W, U3>::default());
    refusal::<Vector<W, U3>>(Vector::<W, U2>::default());
    refusal::<Vector<W, U2>>(Matrix::<W, U1, U2>::default());
    refusal::<Vector<W, U1>>(Speed::default());
    refusal::<Speed>(1i16);
    refusal::<Speed>(1.0);
}

#[test]
fn damaged_bytes_never_give_a_value_outside_the_range() {
    let mut accepted = 0;
    let good = postcard::to_allocvec(&Speed::new(k!(1.25))).unwrap();
    for (at, byte) in (0..good.len()).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
        let mut bytes = good.clone();
        bytes[at] = byte;
        assert!(postcard::from_bytes::<Speed>(&bytes[..at]).is_err());
        if let Ok(x) = postcard::from_bytes::<Speed>(&bytes) {
            assert!(x.to_f64().abs() <= 2.0 && bytes[0] == 0x10, "{bytes:?}");
            accepted += 1;
        }
    }
    assert!(accepted > 100);
    // Raw 100 is in the range, but three bits cannot have stored it.
    assert!(postcard::from_bytes::<Fix<Word<U7, U8>>>(&[0x10, 1, 1, 100]).is_err());
}

/// serde buffers a flattened struct, and then says that the buffer is human-readable.
#[test]
fn a_flattened_binary_value_is_refused() {
    #[derive(Serialize, serde::Deserialize, Debug, Default)]
    struct Inner {
        speed: Speed,
    }
    #[derive(Serialize, serde::Deserialize, Debug, Default)]
    struct Outer {
        #[serde(flatten)]
        inner: Inner,
    }
    assert!(serde_json::from_slice::<Outer>(&serde_json::to_vec(&Outer::default()).unwrap()).is_ok());
    assert!(rmp_serde::from_slice::<Outer>(&rmp_serde::to_vec(&Outer::default()).unwrap()).is_err());
}

#[test]
fn a_field_may_follow_a_list_in_csv() {
    type Record = (Vector<W, U2>, Matrix<W, U2, U2>, Speed, u8);
    let matrix = Matrix::try_from_f64([1.0, 2.0, 3.0, 4.0]).unwrap();
    let record: Record = (Vector::try_from_f64([0.5, -1.0]).unwrap(), matrix, Speed::MAX, 7);
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.serialize(record).unwrap();
    let text = writer.into_inner().unwrap();
    assert_eq!(text, b"0.5,-1,1,2,3,4,2,7\n");
    let read =
        |text: &[u8]| csv::ReaderBuilder::new().has_headers(false).from_reader(text).deserialize::<Record>().next();
    assert_eq!(read(&text).unwrap().unwrap(), record);
    assert!(read(b"0.5,-1,1,2,3").unwrap().unwrap_err().to_string().contains("a list of 2 numbers"));
}
