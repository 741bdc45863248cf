use super::kernels::{Atan2, Cos, Exp, Hypot, Kernel, Ln, Sin};
use super::typed;
use crate::distribution::Stream;

/// Any double, ordinary ones, multiples of π/2, values close to 1, and the special ones.
fn arguments(key: u64) -> Vec<f64> {
    let stream = &mut Stream::new(1, key, 0);
    let special = [
        0.0,
        -0.0,
        1.0,
        -1.0,
        f64::INFINITY,
        f64::NEG_INFINITY,
        f64::NAN,
        f64::MIN_POSITIVE,
        5e-324,
        f64::MAX,
        709.7,
        -745.0,
    ];
    let mut values: Vec<f64> = (0..144).map(|i| special[if key == 0 { i % 12 } else { i / 12 }]).collect();
    for i in 0..100_000 {
        let u = 2.0 * stream.uniform() - 1.0;
        values.extend([
            f64::from_bits(stream.bits()),
            4.0 * u,
            720.0 * u,
            1.2e4 * u,
            1.0 + 1e-6 * u,
            f64::from(i) * std::f64::consts::FRAC_PI_2,
        ]);
    }
    values
}

/// libm is within 1 ulp, so a neighbour of its value is within 2.
fn check<K: Kernel>() {
    let (a, b) = (arguments(0), arguments(1));
    let mut out = vec![0.0; a.len()];
    K::many(&mut out, &a, &b);
    for ((found, a), b) in out.into_iter().zip(a).zip(b) {
        let reference = K::slow(a, b);
        let agrees = found.to_bits().abs_diff(reference.to_bits()) <= 1 && found.to_bits() == K::one(a, b).to_bits();
        assert!(
            agrees || (found.is_nan() && reference.is_nan()),
            "{}({a:e}, {b:e}): {found:e}, not {reference:e}",
            std::any::type_name::<K>()
        );
    }
}

#[test]
fn kernels_are_within_two_ulp() {
    check::<Exp>();
    check::<Ln>();
    check::<Sin>();
    check::<Cos>();
    check::<Hypot>();
    check::<Atan2>();
}

#[test]
fn typed_numbers() {
    let read = |text| typed::alone(text).map(|(typed, other)| (typed.value, typed.u, typed.rest, other));
    assert_eq!(read("−1,5e-3 mK"), Some((-0.0015, None, "mK", None)));
    assert_eq!(read("1.5×10^-3"), Some((0.0015, None, "", None)));
    assert_eq!(read("12.3(4)"), Some((12.3, Some(0.4), "", None)));
    assert_eq!(read("1 234,5"), Some((1234.5, None, "", None)));
    assert_eq!(read("5,048"), Some((5.048, None, "", Some(5048.0))));
    assert_eq!(read("1.2.3"), None);
}
