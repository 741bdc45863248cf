//! Elementary functions that vectorise: no branches and no fused multiply-add, within 2 ulp.
//!
//! Each has a fast form for ordinary arguments; the rest (huge, tiny, infinite, NaN) go to libm. One value and a
//! slice of values take the same path, so the estimate and the trials agree to the bit.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI, FRAC_PI_4, LOG2_E};
use std::hint::select_unpredictable as pick;

/// Adding this rounds to a whole number, and leaves that number in the low bits.
pub const ROUNDER: f64 = 6755399441055744.0;
const SIGN: u64 = 1 << 63;

// Constants cut in parts, the leading ones short enough that their multiples are exact (Cody and Waite).
const LN_2_PARTS: [f64; 2] = [0.6931471803691238, 1.9082149292705877e-10];
const HALF_PI_PARTS: [f64; 3] = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];
const QUARTER_PI_REST: f64 = 3.061616997868383e-17;

/// The Taylor coefficients ±1/first!, ±1/(first + step)!, …
const fn inverse_factorials<const N: usize>(first: usize, step: usize, first_sign: f64, turn: f64) -> [f64; N] {
    let (mut terms, mut factorial, mut sign, mut n) = ([0.0; N], 1.0, first_sign, 1);
    while n <= first + step * (N - 1) {
        factorial *= n as f64;
        if n >= first && (n - first).is_multiple_of(step) {
            terms[(n - first) / step] = sign / factorial;
            sign *= turn;
        }
        n += 1;
    }
    terms
}

const EXP: [f64; 12] = inverse_factorials(2, 1, 1.0, 1.0);
const SIN: [f64; 8] = inverse_factorials(3, 2, -1.0, -1.0);
const WIDE_SIN: [f64; 10] = inverse_factorials(3, 2, -1.0, -1.0);
const COS: [f64; 7] = inverse_factorials(4, 2, 1.0, -1.0);
/// The series of 2·atanh(s) after its first term.
const LN: [f64; 10] = [
    2.0 / 3.0,
    2.0 / 5.0,
    2.0 / 7.0,
    2.0 / 9.0,
    2.0 / 11.0,
    2.0 / 13.0,
    2.0 / 15.0,
    2.0 / 17.0,
    2.0 / 19.0,
    2.0 / 21.0,
];
/// A Chebyshev fit of (atan(t)/t − 1)/t² in t², for t up to 0.6; its error is under 2e-17.
const ATAN: [f64; 14] = [
    -0.3333333333333333,
    0.1999999999999798,
    -0.14285714285348933,
    0.11111111084995498,
    -0.09090908112878897,
    0.07692285646289762,
    -0.06666342751230758,
    0.058790958994872175,
    -0.052400658221011545,
    0.046445101124227284,
    -0.03916870759958712,
    0.02857707675103384,
    -0.015227124944713562,
    0.004215498094438362,
];

/// Horner's rule on pairs of terms, which halves the chain that each value waits on.
#[inline(always)]
fn polynomial<const N: usize>(x: f64, terms: &[f64; N]) -> f64 {
    let pair = |i: usize| if 2 * i + 1 < N { terms[2 * i] + terms[2 * i + 1] * x } else { terms[2 * i] };
    let (square, mut i) = (x * x, (N - 1) / 2);
    let mut sum = pair(i);
    while i > 0 {
        i -= 1;
        sum = sum * square + pair(i);
    }
    sum
}

/// A function of one or two arguments.
pub trait Kernel {
    fn fast(a: f64, b: f64) -> f64;
    /// Whether the fast form holds.
    fn ordinary(a: f64, b: f64) -> bool;
    fn slow(a: f64, b: f64) -> f64;

    fn one(a: f64, b: f64) -> f64 {
        if Self::ordinary(a, b) { Self::fast(a, b) } else { Self::slow(a, b) }
    }

    fn many(out: &mut [f64], a: &[f64], b: &[f64]) {
        // Two loops: a test within the first would keep it from vectorising.
        out.iter_mut().zip(a).zip(b).for_each(|((out, &a), &b)| *out = Self::fast(a, b));
        for ((out, &a), &b) in out.iter_mut().zip(a).zip(b).filter(|((_, a), b)| !Self::ordinary(**a, **b)) {
            *out = Self::slow(a, b);
        }
    }
}

macro_rules! kernel {
    ($name:ident, |$a:ident, $b:pat_param| if $ordinary:block $fast:block else $slow:block) => {
        pub struct $name;
        impl Kernel for $name {
            #[inline(always)]
            fn fast($a: f64, $b: f64) -> f64 $fast
            #[inline(always)]
            fn ordinary($a: f64, $b: f64) -> bool $ordinary
            fn slow($a: f64, $b: f64) -> f64 $slow
        }
    };
}

kernel!(Exp, |x, _| if { x.abs() <= 708.0 } { exp_within_708(x) } else { libm::exp(x) });
kernel!(Ln, |x, _| if { (f64::MIN_POSITIVE..=f64::MAX).contains(&x) } { ln_of_normal(x) } else { libm::log(x) });
kernel!(Sin, |x, _| if { (x.abs() <= LARGEST_ANGLE) & (x != 0.0) } { sin_cos(x).0 } else { libm::sin(x) });
kernel!(Cos, |x, _| if { x.abs() <= LARGEST_ANGLE } { sin_cos(x).1 } else { libm::cos(x) });
kernel!(Hypot, |x, y| if { moderate(x, y) } { (x * x + y * y).sqrt() } else { libm::hypot(x, y) });
kernel!(Atan2, |y, x| if { moderate(x, y) } { atan2_of_moderate(y, x) } else { libm::atan2(y, x) });

/// Up to here, what the reduction by π/2 loses is small enough for a first-order correction.
const LARGEST_ANGLE: f64 = 1e4;

#[inline(always)]
fn moderate(x: f64, y: f64) -> bool {
    let size = x.abs() + y.abs();
    (1e-140..=1e140).contains(&size)
}

#[inline(always)]
pub fn exp_within_708(x: f64) -> f64 {
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = (x - k * LN_2_PARTS[0]) - k * LN_2_PARTS[1];
    let near_one = 1.0 + (r + r * r * polynomial(r, &EXP));
    f64::from_bits(near_one.to_bits().wrapping_add(rounded.to_bits() << 52))
}

#[inline(always)]
fn ln_of_normal(x: f64) -> f64 {
    // x = 2^k·(1 + f), with 1 + f between 1/√2 and √2.
    let shifted = x.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let k = f64::from_bits(ROUNDER.to_bits() | shifted >> 52) - (ROUNDER + 1023.0);
    let f = f64::from_bits((shifted & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits()) - 1.0;
    let (s, half_square) = (f / (2.0 + f), 0.5 * f * f);
    let small = s * (half_square + s * s * polynomial(s * s, &LN)) + k * LN_2_PARTS[1];
    k * LN_2_PARTS[0] + (f - (half_square - small))
}

/// (sin x, cos x). Beyond 10⁴ its error slowly grows past 2 ulp, but stays below that of x itself.
#[inline(always)]
pub fn sin_cos(x: f64) -> (f64, f64) {
    let rounded = x * FRAC_2_PI + ROUNDER;
    let (k, quadrant) = (rounded - ROUNDER, rounded.to_bits());
    let (lead, next) = (x - k * HALF_PI_PARTS[0], k * HALF_PI_PARTS[1]);
    let r = lead - next;
    let lost = ((lead - r) - next) - k * HALF_PI_PARTS[2];
    let z = r * r;
    let sin = (r + (r * z * polynomial(z, &SIN) + lost * (1.0 - 0.5 * z))).to_bits();
    let cos = (1.0 - (0.5 * z - (z * z * polynomial(z, &COS) - r * lost))).to_bits();
    let swap = (sin ^ cos) & (quadrant & 1).wrapping_neg();
    let turned = |bits: u64, quadrant: u64| f64::from_bits(bits ^ swap ^ (quadrant << 62 & SIGN));
    (turned(sin, quadrant), turned(cos, quadrant.wrapping_add(1)))
}

/// sin x for |x| ≤ π/2.
#[inline(always)]
pub fn sin_of_acute(x: f64) -> f64 {
    x + x * (x * x) * polynomial(x * x, &WIDE_SIN)
}

#[inline(always)]
fn atan2_of_moderate(y: f64, x: f64) -> f64 {
    let steep = y.abs() > x.abs();
    let (small, large) = (pick(steep, x.abs(), y.abs()), pick(steep, y.abs(), x.abs()));
    // The angle is a whole number of eighth turns, and a small arctangent.
    let diagonal = pick(small > 0.6 * large, 1.0, 0.0);
    let (mirror, behind) = (pick(steep, -1.0, 1.0), 1f64.copysign(x));
    let t = (small - diagonal * large) / (large + diagonal * small) * (mirror * behind);
    let eighths = 2.0 + behind * (mirror * (diagonal - 1.0) - 1.0);
    let small_angle = t + (t * (t * t) * polynomial(t * t, &ATAN) + eighths * QUARTER_PI_REST);
    (eighths * FRAC_PI_4 + small_angle).copysign(y)
}
