//! Sums and sums of products of the outputs, each measured from its axis's centre in its axis's scale, so that
//! nothing cancels, overflows or underflows.

use super::BLOCK;
use crate::numeric::{add_scaled, dot, matrix::Matrix};
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct Moments {
    pub count: usize,
    sums: Vec<f64>,
    /// The lower triangle, by rows.
    products: Vec<f64>,
}

fn place(a: usize, b: usize) -> usize {
    a.max(b) * (a.max(b) + 1) / 2 + a.min(b)
}

impl Moments {
    pub fn new(outputs: usize) -> Self {
        Self { count: 0, sums: vec![0.0; outputs], products: vec![0.0; place(outputs, 0)] }
    }

    /// Of at most a block of deviations for each output.
    pub fn of(deviations: &[Vec<f64>]) -> Self {
        static ONES: [f64; BLOCK] = [1.0; BLOCK];
        let rows = deviations.iter().enumerate();
        Self {
            count: deviations[0].len(),
            sums: deviations.iter().map(|column| dot(column, &ONES)).collect(),
            products: rows
                .flat_map(|(a, column)| deviations[..=a].iter().map(move |other| dot(column, other)))
                .collect(),
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.count += other.count;
        add_scaled(&mut self.sums, 1.0, &other.sums);
        add_scaled(&mut self.products, 1.0, &other.products);
    }

    pub fn is_finite(&self) -> bool {
        self.sums.iter().all(|sum| sum.is_finite())
    }

    pub fn mean(&self, a: usize) -> f64 {
        self.sums[a] / self.count as f64
    }

    /// The sum of products about the means.
    pub fn scatter(&self, a: usize, b: usize) -> f64 {
        self.products[place(a, b)] - self.sums[a] * self.sums[b] / self.count as f64
    }

    /// JCGM 101 7.6
    pub fn deviation(&self, a: usize) -> f64 {
        let scatter = self.scatter(a, a);
        (if scatter < 0.0 { 0.0 } else { scatter } / (self.count as f64 - 1.0)).sqrt()
    }

    /// An output that does not vary has a row of zeros.
    pub fn correlation(&self) -> Matrix {
        let entry = |a: usize, b: usize| match self.deviation(a) * self.deviation(b) {
            0.0 => 0.0,
            _ if a == b => 1.0,
            both => (self.scatter(a, b) / (self.count as f64 - 1.0) / both).clamp(-1.0, 1.0),
        };
        (0..self.sums.len()).map(|a| (0..self.sums.len()).map(|b| entry(a, b)).collect()).collect()
    }
}
