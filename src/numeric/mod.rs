//! Numerical building blocks. Every loop is bounded, and nothing calls the host's mathematics library.

pub mod decimal;
pub mod kernels;
pub mod matrix;
pub mod special;
pub mod typed;

#[cfg(test)]
mod tests;

/// √Σx², scaled first, since 1e-200 and 1e180 both occur.
pub fn norm(values: impl IntoIterator<Item = f64> + Clone) -> f64 {
    let largest = values.clone().into_iter().map(f64::abs).fold(0.0, |a, b| if b > a || b.is_nan() { b } else { a });
    if largest == 0.0 || !largest.is_finite() {
        return largest;
    }
    largest * values.into_iter().map(|x| square(x / largest)).sum::<f64>().sqrt()
}

pub fn square(x: f64) -> f64 {
    x * x
}

/// Summed about the first value, so that equal values give exactly themselves.
pub fn mean(values: &[f64]) -> f64 {
    let first = values.first().copied().unwrap_or(0.0);
    first + values.iter().map(|x| x - first).sum::<f64>() / values.len() as f64
}

/// The experimental standard deviation s (JCGM 100 4.2.2).
pub fn standard_deviation(values: &[f64]) -> f64 {
    let mean = mean(values);
    norm(values.iter().map(|x| x - mean)) / (values.len() as f64 - 1.0).sqrt()
}

pub fn sort(values: &mut [f64]) {
    values.sort_unstable_by(f64::total_cmp);
}

/// The indexes of `sizes`, largest first; equal ones keep their order.
pub fn falling_order(sizes: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..sizes.len()).collect();
    order.sort_unstable_by(|&a, &b| sizes[b].total_cmp(&sizes[a]).then(a.cmp(&b)));
    order
}

/// Where a rising function crosses zero in `[low, high]`, or the nearer end if it does not.
///
/// False position with the Illinois rule; it bisects where that makes slow progress or meets an infinity.
pub fn root(f: &mut dyn FnMut(f64) -> f64, mut low: f64, mut high: f64, tolerance: f64) -> f64 {
    let (mut f_low, mut f_high) = (f(low), f(high));
    if f_low >= 0.0 {
        return low;
    }
    if f_high <= 0.0 {
        return high;
    }
    let (mut last_side, mut earlier_width) = (0, f64::INFINITY);
    for step in 0..600 {
        let width = high - low;
        let least = tolerance.max(2.0 * f64::EPSILON * low.abs().max(high.abs()));
        if width <= 2.0 * least {
            break;
        }
        let share = f_low / (f_low - f_high);
        let slow = step % 4 == 3 && width > 0.25 * std::mem::replace(&mut earlier_width, width);
        let x = if slow || !(f_low - f_high).is_finite() { low + width / 2.0 } else { low + width * share };
        let x = x.max(low + least).min(high - least);
        let value = f(x);
        if value == 0.0 {
            return x;
        } else if value < 0.0 {
            f_high *= if last_side < 0 { 0.5 } else { 1.0 };
            (low, f_low, last_side) = (x, value, -1);
        } else {
            f_low *= if last_side > 0 { 0.5 } else { 1.0 };
            (high, f_high, last_side) = (x, value, 1);
        }
    }
    low + (high - low) / 2.0
}

/// Nodes and weights of the 16-point Gauss-Legendre rule on [0, 1], ascending.
pub static GAUSS_LEGENDRE: std::sync::LazyLock<[(f64, f64); 16]> = std::sync::LazyLock::new(|| {
    std::array::from_fn(|i| {
        let mut x = -libm::cos(std::f64::consts::PI * (i as f64 + 0.75) / 16.5);
        let mut slope = 1.0;
        for _ in 0..6 {
            let (mut before, mut value) = (1.0, x);
            for n in (2..=16).map(f64::from) {
                (before, value) = (value, ((2.0 * n - 1.0) * x * value - (n - 1.0) * before) / n);
            }
            slope = 16.0 * (x * value - before) / (x * x - 1.0);
            x -= value / slope;
        }
        ((1.0 + x) / 2.0, 1.0 / ((1.0 - x * x) * slope * slope))
    })
});

/// The mean of a smooth function over `[low, high]`.
pub fn average(f: impl Fn(f64) -> f64, low: f64, high: f64) -> f64 {
    GAUSS_LEGENDRE.iter().map(|(x, weight)| weight * f(low + (high - low) * x)).sum()
}

/// Σaᵢbᵢ in eight fixed lanes: it vectorises, and every platform adds in the same order.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    use wide::f64x2;
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b[..a.len()].as_chunks::<8>());
    let mut lanes = [f64x2::ZERO; 4];
    for (a, b) in a.iter().zip(b) {
        for (i, lane) in lanes.iter_mut().enumerate() {
            *lane += f64x2::from_array([a[2 * i], a[2 * i + 1]]) * f64x2::from_array([b[2 * i], b[2 * i + 1]]);
        }
    }
    let [even, odd] = ((lanes[0] + lanes[1]) + (lanes[2] + lanes[3])).to_array();
    a_rest.iter().zip(b_rest).fold(even + odd, |sum, (a, b)| sum + a * b)
}

/// `sum += factor · x`
pub fn add_scaled(sum: &mut [f64], factor: f64, x: &[f64]) {
    sum.iter_mut().zip(x).for_each(|(sum, x)| *sum += factor * x);
}

/// The connected sets of `0..count` under `linked`, each ascending.
pub fn connected_sets(count: usize, linked: &dyn Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut seen = vec![false; count];
    let mut sets = Vec::new();
    for first in 0..count {
        if std::mem::replace(&mut seen[first], true) {
            continue;
        }
        let mut set = vec![first];
        let mut next = 0;
        while let Some(&i) = set.get(next) {
            for (j, seen) in seen.iter_mut().enumerate().skip(first + 1) {
                if !*seen && linked(i, j) {
                    *seen = true;
                    set.push(j);
                }
            }
            next += 1;
        }
        set.sort_unstable();
        sets.push(set);
    }
    sets
}
