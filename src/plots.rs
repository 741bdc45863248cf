//! What only the page's charts need. It is no part of the result document.

use crate::coverage::Convolution;
use crate::numeric::special::t_tail;
use crate::result::{Guf, Histogram};
use serde::Serialize;

pub type Point = [f64; 2];

#[derive(Serialize)]
pub struct Plots {
    pub curves: Vec<Curves>,
    /// For each output, [trials, mean, standard deviation] as the run went on.
    pub convergence: Vec<Vec<[f64; 3]>>,
    pub pair: Option<PairPlot>,
}

/// One output's distribution function by the GUF and by convolution, over its histogram's range.
#[derive(Serialize)]
pub struct Curves {
    guf: Vec<Point>,
    convolution: Vec<Point>,
}

/// Two outputs in their own plane, with regions of their own at probability p.
#[derive(Serialize)]
pub struct PairPlot {
    pub outputs: [usize; 2],
    /// The first trials.
    pub sample: Vec<Point>,
    /// (k_ellipsoid, k_rectangle), about the Monte Carlo means and covariance; None where there is no variance.
    pub factors: Option<(f64, f64)>,
    /// The smallest region, as parallelograms that do not overlap; none where the pair lies on a line.
    pub strips: Vec<[Point; 4]>,
    pub area: f64,
}

fn sampled(cdf: &dyn Fn(f64) -> f64, low: f64, high: f64, steps: u32) -> Vec<Point> {
    let points = (0..=steps).map(|i| low + (high - low) * f64::from(i) / f64::from(steps)).map(|x| [x, cdf(x)]);
    points.filter(|point| point[1].is_finite()).collect()
}

pub fn density(cdf: &dyn Fn(f64) -> f64, low: f64, high: f64, steps: u32) -> Vec<Point> {
    let slope =
        |pair: &[Point]| [(pair[0][0] + pair[1][0]) / 2.0, (pair[1][1] - pair[0][1]) / (pair[1][0] - pair[0][0])];
    sampled(cdf, low, high, steps).windows(2).map(slope).filter(|point| point[1].is_finite()).collect()
}

impl Curves {
    pub fn new(guf: &Guf, dof: f64, convolution: Option<&Convolution>, histogram: &Histogram) -> Self {
        let curve = |cdf: &dyn Fn(f64) -> f64| match guf.u > 0.0 {
            true => sampled(&|x| cdf(x - guf.value), histogram.low, histogram.high, 120),
            false => Vec::new(),
        };
        Self {
            guf: curve(&|deviation| t_tail(-deviation / guf.u, dof)),
            convolution: convolution.map(|sum| curve(&|deviation| sum.cdf(deviation))).unwrap_or_default(),
        }
    }
}
