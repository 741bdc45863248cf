//! The PN distribution's curves, for the page's explorer.

use crate::coverage::pn;
use crate::plots::{Point, density};
use crate::result::{Coverage, Method};
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Serialize)]
pub struct Shape {
    k: f64,
    /// In units of its own standard deviation.
    density: Vec<Point>,
}

pub fn shape(r: f64, p: f64) -> Shape {
    let cdf = |x: f64| 1.0 - pn::tail(r, x * libm::hypot(1.0, r));
    Shape { k: pn::factor(r, p), density: density(&cdf, -3.5, 3.5, 140) }
}

/// Each method's result for one rectangle and one normal term, at ratios from 0.1 to 100.
pub fn sweep(p: f64) -> Vec<(f64, BTreeMap<Method, Coverage>)> {
    let at = |r: f64| {
        let source = format!(
            "model = 'y = a + b'\ninputs.a = {{ value = 0, u = {r}, distribution = 'rectangular' }}\ninputs.b = {{ value = 0, u = 1 }}\nsettings.p = {p}"
        );
        Some((r, crate::guf(&source, &crate::Options::default()).ok()?.outputs.pop()?.coverage))
    };
    (-30..=60).filter_map(|step| at(libm::exp10(f64::from(step) / 30.0))).collect()
}
