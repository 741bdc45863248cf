//! Coverage regions from the trials (JCGM 102 7.7): distances for the ellipsoid and the rectangle, and a grid for
//! the smallest region.

use super::order::{Axis, quantile, rounded};
use crate::numeric::matrix::{self, Factor, Matrix};
use crate::numeric::{self, add_scaled, dot};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// Some outputs, centred, standardised, and turned so that they are uncorrelated.
#[derive(Clone, Serialize, Deserialize)]
pub struct Metric {
    pub outputs: Vec<usize>,
    /// The mean and the standard deviation of each.
    pub axes: Vec<Axis>,
    whitening: Matrix,
}

impl Metric {
    pub fn new(outputs: Vec<usize>, axes: Vec<Axis>, factor: &Factor) -> Self {
        let usable =
            |axis: Axis| Axis { scale: if axis.scale.is_normal() { axis.scale } else { f64::INFINITY }, ..axis };
        Self { outputs, axes: axes.into_iter().map(usable).collect(), whitening: factor.whitening() }
    }

    /// The axis that both distances are tallied on: from zero to four times a typical one.
    pub fn distance_axis(&self) -> Axis {
        let typical = (self.whitening.len() as f64).sqrt() + 1.0;
        Axis { centre: 2.0 * typical, scale: typical }
    }

    fn standardise(&self, columns: &[Vec<f64>], trials: Range<usize>, standard: &mut Matrix) {
        standard.resize(standard.len().max(self.outputs.len()), Vec::new());
        for ((&output, axis), out) in self.outputs.iter().zip(&self.axes).zip(standard) {
            axis.deviations(&columns[output][trials.clone()], out);
        }
    }

    /// [the Mahalanobis distance (7.7.2), the largest standardised deviation (7.7.3)] of some trials.
    pub fn distances(&self, columns: &[Vec<f64>], trials: Range<usize>, work: &mut Workspace) {
        let Workspace { standard, coordinate, results: [ellipsoid, rectangle] } = work;
        self.standardise(columns, trials.clone(), standard);
        for values in [&mut *ellipsoid, &mut *rectangle] {
            values.clear();
            values.resize(trials.len(), 0.0);
        }
        for row in &self.whitening {
            combine(row, 0.0, standard, coordinate);
            ellipsoid.iter_mut().zip(coordinate.iter()).for_each(|(sum, z)| *sum += z * z);
        }
        ellipsoid.iter_mut().for_each(|sum| *sum = sum.sqrt());
        for column in &standard[..self.outputs.len()] {
            rectangle
                .iter_mut()
                .zip(column)
                .for_each(|(most, z)| *most = if *most < z.abs() { z.abs() } else { *most });
        }
    }
}

/// Buffers that stay in cache from block to block.
#[derive(Default)]
pub struct Workspace {
    standard: Matrix,
    coordinate: Vec<f64>,
    pub results: [Vec<f64>; 2],
}

/// offset + Σ row[j]·columns[j]
fn combine(row: &[f64], offset: f64, columns: &Matrix, out: &mut Vec<f64>) {
    out.clear();
    out.extend(columns[0].iter().map(|x| offset + row[0] * x));
    row.iter()
        .zip(columns)
        .skip(1)
        .filter(|(entry, _)| **entry != 0.0)
        .for_each(|(entry, column)| add_scaled(out, *entry, column));
}

/// Cells along axes that follow the trials' correlation, so that a thin slanted cloud still spans many. A rim of
/// one cell takes whatever lies outside.
#[derive(Clone, Serialize, Deserialize)]
pub struct Grid {
    pub metric: Metric,
    /// Where the cells start, and how far they reach, in each whitened coordinate.
    extents: Vec<[f64; 2]>,
    /// The factor's rows: from whitened coordinates back to standardised outputs.
    rows: Matrix,
    determinant: f64,
    side: usize,
}

/// The cells of the smallest region (7.7.4).
pub struct Region {
    pub volume: f64,
    pub probability: f64,
    /// The first corner of each, in fine cells.
    cells: Vec<[usize; 3]>,
    /// Fine cells to the side of one.
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only the page draws the cells"))]
    merged: usize,
    /// Whether the cells are so full that finer ones would do better.
    pub is_coarse: bool,
}

/// Fewer trials than this in the region's emptiest cell, and chance picks the cells, which makes the volume too small.
const LEAST_COUNT: u32 = 12;

impl Grid {
    /// From a few trials. It needs no variance: the tails are cut before the correlation is taken.
    pub fn fitted(outputs: Vec<usize>, pilot: &[Vec<f64>], p: f64, tolerance: f64) -> Self {
        let count = pilot[0].len();
        let ends = |values: &[f64], tail: f64| {
            Some(values.to_vec()).map_or([0.0; 2], |mut values| [tail, 1.0 - tail].map(|q| quantile(&mut values, q)))
        };
        let cores: Vec<[f64; 2]> = outputs.iter().map(|&output| ends(&pilot[output], 0.004)).collect();
        let is_core = |trial: &usize| {
            outputs.iter().zip(&cores).all(|(&output, [low, high])| (low..=high).contains(&&pilot[output][*trial]))
        };
        let kept: Vec<usize> = (0..count).filter(is_core).collect();
        let mut columns: Matrix =
            outputs.iter().map(|&output| kept.iter().map(|&trial| pilot[output][trial]).collect()).collect();
        let axes: Vec<Axis> = columns
            .iter()
            .map(|values| Axis { centre: numeric::mean(values), scale: numeric::standard_deviation(values) })
            .collect();
        for (values, axis) in columns.iter_mut().zip(&axes) {
            values
                .iter_mut()
                .for_each(|x| *x = if axis.scale.is_normal() { (*x - axis.centre) / axis.scale } else { 0.0 });
        }
        let correlation: Matrix =
            columns.iter().map(|a| columns.iter().map(|b| dot(a, b) / (kept.len() as f64 - 1.0)).collect()).collect();
        let factor = Factor::new(&correlation, tolerance);
        let determinant = axes.iter().fold(factor.determinant(), |volume, axis| volume * axis.scale);
        let metric = Metric::new(outputs, axes, &factor);

        let (mut standard, mut coordinate) = (Matrix::new(), Vec::new());
        metric.standardise(pilot, 0..count, &mut standard);
        let extent = |row: &Vec<f64>| {
            combine(row, 0.0, &standard, &mut coordinate);
            let [low, high] = ends(&coordinate, (1.0 - p) / 16.0);
            let margin = (high - low) * if p > 0.995 { 0.6 } else { 0.15 };
            [low - margin, high - low + 2.0 * margin]
        };
        let extents: Vec<[f64; 2]> = metric.whitening.iter().map(extent).collect();
        Self { side: if extents.len() == 3 { 72 } else { 192 }, metric, extents, rows: factor.rows, determinant }
    }

    pub fn refined(&self) -> Self {
        Self { side: if self.extents.len() == 3 { 2 } else { 4 } * self.side, ..self.clone() }
    }

    pub fn cell_count(&self) -> usize {
        (self.side + 2).pow(self.extents.len() as u32)
    }

    pub fn tally(&self, columns: &[Vec<f64>], trials: Range<usize>, counts: &mut [u32], work: &mut Workspace) {
        use crate::numeric::kernels::ROUNDER;
        let (Workspace { standard, coordinate, results: [cells, _] }, width) = (work, self.side as f64 + 2.0);
        self.metric.standardise(columns, trials.clone(), standard);
        cells.clear();
        cells.resize(trials.len(), 0.0);
        for (row, [start, length]) in self.metric.whitening.iter().zip(&self.extents) {
            let density = self.side as f64 / length;
            combine(
                &row.iter().map(|entry| entry * density).collect::<Vec<f64>>(),
                0.5 - start * density,
                standard,
                coordinate,
            );
            cells
                .iter_mut()
                .zip(coordinate.iter())
                .for_each(|(cell, x)| *cell = *cell * width + (rounded(*x, width - 1.0) - ROUNDER));
        }
        cells.iter().for_each(|cell| counts[(cell + ROUNDER).to_bits() as u32 as usize] += 1);
    }

    /// Takes cells of `merged` fine cells a side, in falling order of count, until they hold p.
    /// Gives the count in the last one too.
    fn take(&self, counts: &[u32], merged: usize, p: f64) -> (Region, u32) {
        let (side, width, rank) = (self.side / merged, self.side + 2, self.extents.len());
        let reach = |axis: usize| if axis + rank < 3 { 0..1 } else { 1..self.side + 1 };
        let coarse = |fine: usize| fine.saturating_sub(1) / merged;
        let mut sums = vec![0; side.pow(rank as u32)];
        for (i, j) in reach(0).flat_map(|i| reach(1).map(move |j| (i, j))) {
            let (row, sums) =
                (&counts[(i * width + j) * width..][reach(2)], &mut sums[(coarse(i) * side + coarse(j)) * side..]);
            sums.iter_mut().zip(row.chunks(merged)).for_each(|(sum, cells)| *sum += cells.iter().sum::<u32>());
        }
        let total: f64 = counts.iter().map(|&count| f64::from(count)).sum();
        // The count of the last cell taken, by bisection: no sort is needed.
        let held_from = |least: u32| f64::from(sums.iter().map(|&sum| if sum >= least { sum } else { 0 }).sum::<u32>());
        let bits = sums.iter().max().map_or(0, |most| u32::BITS - most.leading_zeros());
        let least = (0..bits)
            .rev()
            .fold(0, |least, bit| if held_from(least | 1 << bit) >= p * total { least | 1 << bit } else { least })
            .max(1);
        let (mut held, mut cells) = (held_from(least + 1), Vec::new());
        for (cell, &sum) in sums.iter().enumerate() {
            if sum > least || (sum == least && held < p * total) {
                held += f64::from(if sum == least { sum } else { 0 });
                cells.push([cell / side / side, cell / side % side, cell % side].map(|index| index * merged));
            }
        }
        let volume = self
            .extents
            .iter()
            .fold(self.determinant * cells.len() as f64, |volume, [_, length]| volume * (length / side as f64));
        (Region { volume, probability: held / total, cells, merged, is_coarse: false }, least)
    }

    /// On the finest cells that are still well filled.
    pub fn smallest_region(&self, counts: &[u32], p: f64) -> Region {
        let (mut region, mut least) = self.take(counts, 1, p);
        region.is_coarse = least > 12 * LEAST_COUNT && self.determinant > 0.0;
        for merged in [2, 3, 4, 6, 8, 12] {
            if least < LEAST_COUNT {
                (region, least) = self.take(counts, merged, p);
            }
        }
        region
    }

    /// A plane region as strips of neighbouring cells: the four corners of each, in the outputs' units.
    #[cfg(target_arch = "wasm32")]
    pub fn strips(&self, region: &Region) -> Vec<[[f64; 2]; 4]> {
        let corner = |indexes: [usize; 2]| {
            let z: Vec<f64> = self
                .extents
                .iter()
                .zip(indexes)
                .map(|([start, length], index)| start + length * index as f64 / self.side as f64)
                .collect();
            [0, 1].map(|j| self.metric.axes[j].value(dot(&z, &self.rows[j])))
        };
        let runs = region
            .cells
            .chunk_by(|a, b| a[1] == b[1] && a[2] + region.merged == b[2])
            .filter(|_| self.extents.len() == 2);
        let strip = |run: &[[usize; 3]]| {
            let ([_, i, j], step) = (run[0], region.merged);
            [[i, j], [i + step, j], [i + step, j + step * run.len()], [i, j + step * run.len()]].map(corner)
        };
        runs.map(strip).collect()
    }
}

/// The metric of some outputs, given every output's (mean, standard deviation) and their correlation matrix.
pub fn metric_of(outputs: Vec<usize>, axes: &[Axis], correlation: &Matrix, tolerance: f64) -> (Metric, Factor) {
    let factor = Factor::new(&matrix::select(correlation, &outputs), tolerance);
    let axes = outputs.iter().map(|&output| axes[output]).collect();
    (Metric::new(outputs, axes, &factor), factor)
}

impl Region {
    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }
}
