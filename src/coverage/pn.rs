//! The PN distribution: a rectangle of standard deviation r convolved with a unit normal (Fotowicz, 2004).

use crate::numeric::special::{normal_cdf, normal_density, normal_factor};
use crate::numeric::{average, root};
use crate::result::PnRow;

/// G(x) = x·Φ(x) + φ(x), the integral of Φ.
fn integral(x: f64) -> f64 {
    x * normal_cdf(x) + normal_density(x)
}

/// P(X > x), in units of the normal part.
pub fn tail(r: f64, x: f64) -> f64 {
    let a = 3f64.sqrt() * r;
    // For a narrow rectangle the difference cancels, and the mean of Φ across it does not.
    if a < 0.5 { average(normal_cdf, -x - a, -x + a) } else { (integral(a - x) - integral(-a - x)) / (2.0 * a) }
}

/// k_PN(r, p), for any r from 0 to infinity.
pub fn factor(r: f64, p: f64) -> f64 {
    let (z, a) = (normal_factor(p), 3f64.sqrt() * r);
    if r < 1e-5 {
        z
    } else if r > 1e12 {
        3f64.sqrt() * p
    } else if p < 1e-5 {
        // So narrow an interval is its length times the density at the centre.
        p * a / libm::erf(a / 2f64.sqrt()) / libm::hypot(1.0, r)
    } else {
        let log_tail = libm::log((1.0 - p) / 2.0);
        root(&mut |x| log_tail - libm::log(tail(r, x)), (a * p).max(z), a + z, 0.0) / libm::hypot(1.0, r)
    }
}

fn hundredths(k: f64) -> i32 {
    (100.0 * k).round() as i32
}

/// At 95 % k_PN dips to 1.6443 near r = 21. The printed table keeps 1.65 there, and so do we, at that p alone.
fn tabulated(r: f64, p: f64) -> i32 {
    hundredths(factor(r, p)).max(if p == 0.95 { 165 } else { 0 })
}

/// k_PN as the table gives it.
pub fn table_factor(r: f64, p: f64) -> f64 {
    f64::from(tabulated(r, p)) / 100.0
}

/// A row ends wherever k_PN, rounded to two decimals, changes.
pub fn table(p: f64) -> Vec<PnRow> {
    let k = |s: f64| factor(libm::exp(s), p);
    // Steps in ln r. k_PN can turn, so each turning point becomes a step too, and every stretch is monotone.
    let mut steps: Vec<f64> = (-60..=140).map(|i| f64::from(i) / 5.0).collect();
    let values: Vec<f64> = steps.iter().map(|&s| k(s)).collect();
    for (i, three) in values.windows(3).enumerate() {
        let (before, after) = (three[1] - three[0], three[2] - three[1]);
        if before * after < 0.0 && before.abs().max(after.abs()) > 1e-10 {
            steps[i + 1] = root(
                &mut |s| (k(s + 1e-4) - k(s - 1e-4)) * after.signum(),
                steps[i + 1] - 0.2,
                steps[i + 1] + 0.2,
                1e-6,
            );
        }
    }
    let (mut rows, mut row) = (Vec::new(), tabulated(0.0, p));
    for pair in steps.windows(2) {
        let last = tabulated(libm::exp(pair[1]), p);
        while row != last {
            let turn = (last - row).signum();
            let edge = (f64::from(row) + f64::from(turn) / 2.0) / 100.0;
            let s = root(&mut |s| (k(s) - edge) * f64::from(turn), pair[0], pair[1], 1e-13);
            rows.push(PnRow { k: f64::from(row) / 100.0, r_max: libm::exp(s) });
            row += turn;
        }
    }
    rows.push(PnRow { k: f64::from(row) / 100.0, r_max: f64::INFINITY });
    rows
}
