//! The drive example: field-oriented current control.

include!("../../../../examples/drive/text.rs");

case!(drive, [], |drive: Drive; a: Amps, b: Amps, angle: Radians, target: Amps| drive.step(*a, *b, *angle, *target));
