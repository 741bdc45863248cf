//! Random streams. Each block of trials, for each source of uncertainty, has its own, so that no draw depends on
//! chunks, on workers, or on the other inputs.

use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};
use wide::{bytemuck::cast, f64x2, u64x2};

/// Draws are made this many at a time: a slice to fill is a multiple of it.
const LANES: usize = 4;

pub struct Stream {
    /// For rejections and other draws made one at a time.
    single: Xoshiro256PlusPlus,
    /// Four xoshiro256+ generators (Blackman and Vigna, 2021), side by side in two vectors.
    lanes: [[u64x2; 4]; 2],
}

/// Stafford's finaliser: a bijection in which every bit of x reaches every bit.
fn mix(x: u64) -> u64 {
    let x = (x ^ x >> 30).wrapping_mul(0xbf58476d1ce4e5b9);
    let x = (x ^ x >> 27).wrapping_mul(0x94d049bb133111eb);
    x ^ x >> 31
}

#[inline(always)]
fn step([a, b, c, d]: &mut [u64x2; 4]) -> u64x2 {
    let (result, shifted) = (*a + *d, *b << 17u32);
    *c ^= *a;
    *d ^= *b;
    *b ^= *c;
    *a ^= *d;
    *c ^= shifted;
    *d = *d << 45u32 | *d >> 19u32;
    result
}

/// The top 52 bits as a number in [2, 4).
#[inline(always)]
pub fn two_to_four(bits: u64x2) -> f64x2 {
    cast(bits >> 12u32 | u64x2::splat(2f64.to_bits()))
}

impl Stream {
    /// What tells one source's streams from another's: its name and number, not its place in the file.
    pub fn key(name: &str, number: usize) -> u64 {
        name.bytes().fold(mix(number as u64 + 1), |key, byte| mix(key ^ u64::from(byte)))
    }

    pub fn new(seed: u64, key: u64, block: usize) -> Self {
        let mut single = Xoshiro256PlusPlus::seed_from_u64(mix(mix(mix(seed) ^ key).wrapping_add(block as u64)));
        // Mixed, so that the lanes are not linear images of one another.
        let mut word = || mix(single.next_u64());
        let lanes = std::array::from_fn(|_| std::array::from_fn(|_| u64x2::from_array([word(), word()])));
        Self { single, lanes }
    }

    /// Fills `out` with a function of 64 random bits each. The lowest three bits are weak, and must not be used.
    #[inline(always)]
    pub fn fill(&mut self, out: &mut [f64], mut map: impl FnMut(u64x2) -> f64x2) {
        let (groups, rest) = out.as_chunks_mut::<LANES>();
        debug_assert!(rest.is_empty());
        let [mut first, mut second] = self.lanes;
        for group in groups {
            *group = cast([map(step(&mut first)), map(step(&mut second))]);
        }
        self.lanes = [first, second];
    }

    /// origin + scale·U, with U uniform on (−1, 1) and exactly symmetric.
    pub fn fill_uniform(&mut self, origin: f64, scale: f64, out: &mut [f64]) {
        let (origin, scale) = (f64x2::splat(origin), f64x2::splat(scale));
        self.fill(out, |bits| origin + scale * symmetric(bits));
    }

    pub fn bits(&mut self) -> u64 {
        self.single.next_u64()
    }

    /// Uniform on (0, 1).
    pub fn uniform(&mut self) -> f64 {
        ((self.bits() >> 12) as f64 + 0.5) * f64::EPSILON
    }
}

/// Uniform on (−1, 1).
#[inline(always)]
pub fn symmetric(bits: u64x2) -> f64x2 {
    two_to_four(bits) - f64x2::splat(3.0) + f64x2::splat(f64::EPSILON)
}
