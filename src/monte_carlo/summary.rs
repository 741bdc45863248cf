//! What a finished run says.

use super::coordinator::Coordinator;
use crate::diagnostic::{Fault, warning};
use crate::guf::{ellipsoid_volume, rectangle_volume};
use crate::message::{about, list};
use crate::model::{Interval, Model};
use crate::numeric::matrix::Matrix;
use crate::result::{JointMcm, Mcm, Run, SmallestRegion};

/// One output's trials, in brief.
pub struct Spread {
    pub mcm: Mcm,
    /// The mean or, where there is none, the median.
    pub centre: f64,
    /// The interval that the settings choose.
    pub interval: [f64; 2],
    /// The standard deviation of each of its ends, from run to run.
    pub noise: [f64; 2],
    pub delta: f64,
}

pub struct Outcome {
    pub run: Run,
    /// Empty where too few trials were valid.
    pub outputs: Vec<Spread>,
    pub joint: Option<JointMcm>,
}

impl Coordinator {
    fn spread(&self, output: usize, kind: Interval) -> Spread {
        let (p, tally, axis) = (self.p, &self.tallies[output], self.run.axes[output]);
        let (ranked, count) = (tally.ranked(&self.collected[output]), tally.count() as f64);
        let tails = [(1.0 - p) / 2.0, (1.0 + p) / 2.0];
        let (symmetric, shortest) =
            (tails.map(|q| ranked.quantile(q)), ranked.shortest(p, self.shortest_starts[output]));
        // The rank of a quantile is binomial. The shortest interval also slides, and settles only as M^(−1/3).
        let slide = if kind == Interval::Shortest { 0.45 * libm::pow(count, 1.0 / 6.0) } else { 1.0 };
        let noise = tails.map(|q| {
            let step = 4.0 * (q * (1.0 - q) / count).sqrt();
            slide * (tally.rough_quantile(axis, q + step) - tally.rough_quantile(axis, q - step)) / 8.0
        });
        let (value, u) = self.estimate(&self.moments, output);
        Spread {
            mcm: Mcm { value, u, symmetric, shortest, histogram: tally.histogram(axis, p) },
            centre: value.unwrap_or_else(|| ranked.quantile(0.5)),
            interval: if kind == Interval::Shortest { shortest } else { symmetric },
            noise,
            delta: self.delta(output),
        }
    }

    /// (k_ellipsoid, k_rectangle) by one of the metrics.
    fn factors(&self, metric: usize) -> (f64, f64) {
        let k = |column: usize| self.tallies[column].ranked(&self.collected[column]).quantile(self.p);
        (k(self.columns.len() + 2 * metric), k(self.columns.len() + 2 * metric + 1))
    }

    fn joint(&self, model: &Model, spreads: &[Spread]) -> Option<JointMcm> {
        let (grid, region) = self.grids.first().zip(self.regions.first())?;
        let u: Vec<f64> = spreads.iter().filter_map(|spread| spread.mcm.u).collect();
        let factors = self.metrics.first().map(|_| self.factors(0));
        let mut correlation = factors.map(|_| self.moments.correlation());
        correlation.iter_mut().flatten().enumerate().for_each(|(a, row)| row[a] = 1.0);
        let covariance = |r: &Matrix| {
            r.iter().zip(&u).map(|(row, a)| row.iter().zip(&u).map(|(r, b)| r * (a * b)).collect()).collect()
        };
        let outputs = grid.metric.outputs.iter().map(|&output| model.outputs[output].name.clone()).collect();
        Some(JointMcm {
            covariance: correlation.as_ref().map(covariance),
            correlation,
            k_ellipsoid: factors.map(|k| k.0),
            k_rectangle: factors.map(|k| k.1),
            volume_ellipsoid: factors.map(|k| ellipsoid_volume(k.0, &u, &self.metrics[0].1)),
            volume_rectangle: factors.map(|k| rectangle_volume(k.1, &u)),
            smallest_region: SmallestRegion {
                outputs,
                volume: region.volume,
                probability: region.probability,
                cells: region.cell_count(),
            },
        })
    }

    #[cfg(target_arch = "wasm32")]
    pub fn convergence(&self) -> Vec<Vec<[f64; 3]>> {
        let (mut so_far, mut all) =
            (super::moments::Moments::new(self.columns.len()), vec![Vec::new(); self.columns.len()]);
        for units in self.made.units.chunks(self.made.units.len().div_ceil(200).max(1)) {
            units.iter().for_each(|(_, moments)| so_far.add(moments));
            for (output, own) in all.iter_mut().enumerate() {
                let (value, u) = self.estimate(&so_far, output);
                own.extend(value.zip(u).map(|(value, u)| [so_far.count as f64, value, u]));
            }
        }
        all
    }

    #[cfg(target_arch = "wasm32")]
    pub fn pair_plot(&self) -> Option<crate::plots::PairPlot> {
        let plane = self
            .pair
            .zip(self.grids.last().zip(self.regions.last()))
            .filter(|(_, (grid, _))| grid.metric.outputs.len() == 2);
        plane.map(|(outputs, (grid, region))| crate::plots::PairPlot {
            outputs,
            sample: self.pilot[outputs[0]]
                .iter()
                .zip(&self.pilot[outputs[1]])
                .map(|(&x, &y)| [x, y])
                .take(2000)
                .collect(),
            factors: self.metrics.len().checked_sub(1).map(|last| self.factors(last)),
            strips: grid.strips(region),
            area: region.volume,
        })
    }

    fn warn(&self, model: &Model, run: &Run, remarks: &mut Vec<Fault>) {
        if run.invalid_trials > 0 {
            let percent = about(100.0 * run.invalid_trials as f64 / run.trials as f64);
            remarks.push(match model.blocks.is_empty() {
                true => warning!("invalid_trials", count = run.invalid_trials, trials = run.trials, percent = percent),
                false => warning!(
                    "invalid_trials.implicit",
                    count = run.invalid_trials,
                    trials = run.trials,
                    percent = percent
                ),
            });
        }
        if run.stabilised == Some(false) {
            remarks.push(warning!("not_stabilised", trials = run.trials).at_key(&["settings", "trials"]));
        }
        if (self.moments.count as f64) < 100.0 / (1.0 - self.p) - 0.5 {
            remarks.push(
                warning!("few_trials", count = self.moments.count, least = about(100.0 / (1.0 - self.p)))
                    .at_key(&["settings", "trials"]),
            );
        }
        for (output, column) in self.columns.iter().enumerate().filter(|_| self.moments.count > 1) {
            let (name, (dof, input)) = (&model.outputs[output].name, column.least_dof);
            // With no variance, one unit in a hundred holds most of the scatter; with one, never.
            let largest =
                self.made.units.iter().map(|(_, moments)| moments.scatter(output, output)).fold(0.0, f64::max);
            let is_wild = self.made.units.len() >= 20 && largest > 0.3 * self.moments.scatter(output, output);
            remarks.extend(match (self.estimate(&self.moments, output), model.inputs.get(input)) {
                ((value, _), Some(input)) if dof <= 2.0 => Some(input.at(match value {
                    Some(_) => warning!("moments_undefined", name = name, input = &input.name, dof = about(dof)),
                    None => warning!("moments_undefined.mean", name = name, input = &input.name, dof = about(dof)),
                })),
                ((_, None), _) => Some(warning!("moments_undefined.overflow", name = name)),
                ((_, Some(u)), _) => (is_wild && u > 4.0 * column.noise).then(|| warning!("heavy_tails", name = name)),
            });
        }
        let straddling = self.outputs_of_phase.iter().zip(&self.made.phases).filter(|(_, near)| near[0] && near[1]);
        let mut outputs: Vec<usize> = straddling.flat_map(|(outputs, _)| outputs.iter().copied()).collect();
        outputs.sort_unstable();
        outputs.dedup();
        if !outputs.is_empty() {
            remarks
                .push(warning!("phase_wraps", names = list(outputs.iter().map(|&output| &model.outputs[output].name))));
        }
    }

    pub fn outcome(&self, model: &Model, remarks: &mut Vec<Fault>) -> Outcome {
        let trials = self.trials();
        let run = Run {
            trials,
            seed: Some(self.run.seed),
            invalid_trials: trials - self.moments.count,
            stabilised: self.stabilised,
        };
        self.warn(model, &run, remarks);
        if self.tallies.is_empty() {
            return Outcome { run, outputs: Vec::new(), joint: None };
        }
        let outputs: Vec<Spread> =
            (0..self.columns.len()).map(|output| self.spread(output, model.settings.interval)).collect();
        Outcome { run, joint: self.joint(model, &outputs), outputs }
    }
}
