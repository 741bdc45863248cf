//! The characteristic function of a distribution that has none in closed form, by Filon's idea: a density that is
//! linear within each cell transforms exactly, at any frequency.

use super::Characteristic;
use crate::numeric::{dot, kernels::sin_cos};

/// The density (mass + tilt·s)/(2·half_width), where s runs from −1 to 1 across the cell.
pub struct Cell {
    pub centre: f64,
    pub half_width: f64,
    pub mass: f64,
    pub tilt: f64,
}

/// Cells of equal steps in the normal score. Each has the right mass in both of its halves.
pub fn of_density(at_score: &dyn Fn(f64) -> f64, cdf: &dyn Fn(f64) -> f64, mean: f64) -> Characteristic {
    use crate::numeric::special::normal_cdf;
    const STEPS: i32 = 200;
    let score = |k: i32| 6.5 * f64::from(k) / f64::from(STEPS);
    let knots: Vec<(f64, f64)> = (-STEPS..=STEPS).map(|k| (at_score(score(k)), normal_cdf(score(k)))).collect();
    let cells = knots.windows(2).map(|pair| {
        let [(low, below), (high, above)] = [pair[0], pair[1]];
        let (centre, mass) = ((low + high) / 2.0, above - below);
        let tilt = (2.0 * (above + below - 2.0 * cdf(centre))).clamp(-2.0 * mass, 2.0 * mass);
        Cell { centre: centre - mean, half_width: (high - low) / 2.0, mass, tilt }
    });
    characteristic(cells.collect())
}

pub fn characteristic(cells: Vec<Cell>) -> Characteristic {
    let column = |part: fn(&Cell) -> f64| cells.iter().map(part).collect::<Vec<f64>>();
    let [centres, half_widths, masses, tilts] =
        [column(|c| c.centre), column(|c| c.half_width), column(|c| c.mass), column(|c| c.tilt)];
    let [mut even, mut odd, mut sin, mut cos] = std::array::from_fn(|_| vec![0.0; cells.len()]);
    Box::new(move |t| {
        for ((even, odd), ((half_width, mass), tilt)) in
            even.iter_mut().zip(&mut odd).zip(half_widths.iter().zip(&masses).zip(&tilts))
        {
            let x = t * half_width;
            let (sin, cos) = sin_cos(x);
            let (sinc, small) = (sin / x, x.abs() < 1e-3);
            *even = mass * if small { 1.0 - x * x / 6.0 } else { sinc };
            *odd = tilt * if small { x / 3.0 } else { (sinc - cos) / x };
        }
        for ((sin, cos), centre) in sin.iter_mut().zip(&mut cos).zip(&centres) {
            (*sin, *cos) = sin_cos(t * centre);
        }
        (dot(&even, &cos) - dot(&odd, &sin), dot(&even, &sin) + dot(&odd, &cos))
    })
}
