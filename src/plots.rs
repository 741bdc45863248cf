//! What only the page's charts need. It is no part of the result document.

use crate::coverage::Convolution;
use crate::numeric::special::t_tail;
use crate::result::{Guf, Histogram};
use serde::Serialize;

type Point = [f64; 2];

#[derive(Serialize)]
pub struct Plots {
    pub curves: Vec<Curves>,
    pub pair: Option<PairPlot>,
}

/// One output's density by the GUF and by convolution, over its histogram's range.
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

impl Curves {
    pub fn new(guf: &Guf, dof: f64, convolution: Option<&Convolution>, histogram: &Histogram) -> Self {
        const STEPS: u32 = 120;
        let step = (histogram.high - histogram.low) / f64::from(STEPS);
        let density = |cdf: &dyn Fn(f64) -> f64| -> Vec<Point> {
            let edges: Vec<Point> =
                (0..=STEPS).map(|i| histogram.low + f64::from(i) * step).map(|x| [x, cdf(x - guf.value)]).collect();
            let points = edges.windows(2).map(|pair| [pair[0][0] + step / 2.0, (pair[1][1] - pair[0][1]) / step]);
            points.filter(|point| point[1].is_finite() && guf.u > 0.0).collect()
        };
        Self {
            guf: density(&|deviation| t_tail(-deviation / guf.u, dof)),
            convolution: convolution.map(|sum| density(&|deviation| sum.cdf(deviation))).unwrap_or_default(),
        }
    }
}
