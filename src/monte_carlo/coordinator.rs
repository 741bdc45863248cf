//! Leads a run: a pilot to place the axes, rounds of trials, and then one or two surveys of them.

use super::adaptive::{self, LEAST_BATCHES};
use super::moments::Moments;
use super::order::{Axis, Sorted, Tally};
use super::program::Program;
use super::region::{Grid, Metric, Region, metric_of};
use super::shard::drop_invalid;
use super::source::least_dof;
use super::{BLOCK, Reply, Request, Run, Survey, Task, UNIT};
use crate::diagnostic::Fault;
use crate::guf::{Propagation, singular_tolerance};
use crate::limits;
use crate::model::{Model, Trials};
use crate::numeric::matrix::{Factor, Matrix, largest_eigenvalue};
use crate::numeric::{self, decimal::tolerance};

pub enum Step {
    /// Send this to every shard, and come back with their replies.
    Ask(Request),
    Done,
}

/// What is known of one output.
pub(super) struct Column {
    /// The least degrees of freedom among its t inputs, and the input that has them.
    pub least_dof: (f64, usize),
    pub guf_u: f64,
    pub noise: f64,
}

pub struct Coordinator {
    pub(super) run: Run,
    pub(super) p: f64,
    digits: usize,
    limit: usize,
    pub(super) columns: Vec<Column>,
    pub(super) outputs_of_phase: Vec<Vec<usize>>,
    /// The first valid trials.
    pub(super) pilot: Matrix,
    pub(super) pair: Option<[usize; 2]>,
    /// Whether to find the pair's own regions for a plot, where there are more outputs than two.
    plots: bool,
    /// All the replies to runs, with units and batches in order.
    pub(super) made: Reply,
    pub(super) moments: Moments,
    pub(super) stabilised: Option<bool>,
    surveys: usize,
    /// The outputs', and then the distances'.
    pub(super) tallies: Vec<Tally>,
    pub(super) collected: Vec<Sorted>,
    /// Where each output's shortest interval may start.
    pub(super) shortest_starts: Vec<[f64; 2]>,
    /// All the outputs', and then the pair's if that differs.
    pub(super) metrics: Vec<(Metric, Factor)>,
    /// The result's, and then the pair's if that differs.
    pub(super) grids: Vec<Grid>,
    pub(super) regions: Vec<Region>,
}

impl Coordinator {
    pub fn new(
        model: &Model,
        propagation: &Propagation,
        seed: u64,
        pair: Option<[usize; 2]>,
        plots: bool,
        remarks: &mut Vec<Fault>,
    ) -> Self {
        let (settings, m) = (&model.settings, model.outputs.len());
        let limit = limits::VALUES.most / m;
        let (batch, trials) = match settings.trials {
            Trials::Count(count) => (UNIT, count),
            Trials::Adaptive => {
                (adaptive::batch_size(settings.p, limit), LEAST_BATCHES * adaptive::batch_size(settings.p, limit))
            }
        };
        let (mut program, mut pilot) = (Program::new(model, remarks), vec![Vec::new(); m]);
        // More blocks are tried where most trials are invalid.
        for (block, first) in (0..trials).step_by(BLOCK).enumerate().take(50) {
            if pilot[0].len() < if m == 1 { BLOCK / 2 } else { 5 * BLOCK / 2 } {
                program.run(seed, block, BLOCK.min(trials - first), &mut pilot);
                drop_invalid(&mut pilot, 0);
            }
        }
        let axis = |(values, output): (&Vec<f64>, &crate::guf::Linearised)| {
            let mut sorted = values[..values.len().min(BLOCK)].to_vec();
            numeric::sort(&mut sorted);
            let scale = [output.guf.u, 1e-9 * output.guf.value.abs(), 1.0]
                .into_iter()
                .find(|scale| *scale > 1e-300)
                .unwrap_or(1.0);
            Axis::fitted(&sorted, Axis { centre: output.guf.value, scale })
        };
        let axes = pilot.iter().zip(&propagation.outputs).map(axis).collect();
        let column = |(inputs, output): (&Vec<usize>, &crate::guf::Linearised)| {
            let dofs = inputs.iter().map(|&input| (least_dof(model, input), input));
            let least_dof = dofs.fold((f64::INFINITY, 0), |least, own| if own.0 < least.0 { own } else { least });
            Column { least_dof, guf_u: output.guf.u, noise: output.noise }
        };
        Self {
            run: Run { seed, trials: 0..trials, batch, axes, adaptive: settings.trials == Trials::Adaptive },
            p: settings.p,
            digits: settings.digits,
            limit,
            columns: program.inputs_of.iter().zip(&propagation.outputs).map(column).collect(),
            outputs_of_phase: program.outputs_of_phase,
            pilot,
            pair,
            plots,
            made: Reply::default(),
            moments: Moments::new(m),
            stabilised: None,
            surveys: 0,
            tallies: Vec::new(),
            collected: Vec::new(),
            shortest_starts: Vec::new(),
            metrics: Vec::new(),
            grids: Vec::new(),
            regions: Vec::new(),
        }
    }

    pub fn first_request(&self) -> Request {
        Request(Task::Run(self.run.clone()))
    }

    /// The trials asked for so far.
    pub fn trials(&self) -> usize {
        self.run.trials.end
    }

    pub fn step(&mut self, replies: Vec<Reply>) -> Step {
        let mut merged = Reply::default();
        replies.into_iter().for_each(|reply| merged.merge(reply));
        let task = match self.surveys {
            0 => self.after_run(merged),
            _ => self.after_survey(merged).map(Task::Survey),
        };
        self.surveys += usize::from(matches!(task, Some(Task::Survey(_))));
        task.map_or(Step::Done, |task| Step::Ask(Request(task)))
    }

    /// An output's Monte Carlo (mean, standard deviation), each where it exists (JCGM 101 6.4.9.4).
    pub(super) fn estimate(&self, moments: &Moments, output: usize) -> (Option<f64>, Option<f64>) {
        let (axis, dof) = (self.run.axes[output], self.columns[output].least_dof.0);
        let (value, u) = (axis.value(moments.mean(output)), axis.scale * moments.deviation(output));
        ((dof > 1.0 && value.is_finite()).then_some(value), (dof > 2.0 && u.is_finite()).then_some(u))
    }

    pub(super) fn has_covariance(&self) -> bool {
        self.columns.len() > 1 && (0..self.columns.len()).all(|output| self.estimate(&self.moments, output).1.is_some())
    }

    /// The numerical tolerance of an output.
    pub(super) fn delta(&self, output: usize) -> f64 {
        tolerance(self.estimate(&self.moments, output).1.unwrap_or(self.columns[output].guf_u), self.digits)
    }

    fn batches_needed(&self) -> f64 {
        let batches: Vec<&[f64]> = self
            .made
            .batches
            .iter()
            .map(|(_, results)| results.as_slice())
            .filter(|results| !results.is_empty())
            .collect();
        if batches.len() < 2 {
            return f64::INFINITY;
        }
        let mut tolerances = Vec::new();
        for (output, column) in self.columns.iter().enumerate() {
            let (value, u) = self.estimate(&self.moments, output);
            let delta = Some(self.delta(output).max(40.0 * column.noise)).filter(|delta| *delta > 0.0);
            // With no variance, the batches' means have no standard deviation to be judged by either.
            tolerances.extend([value.and(u).and(delta), u.and(delta), delta, delta]);
        }
        if self.has_covariance() {
            let k = numeric::mean(&batches.iter().map(|results| results[tolerances.len() + 1]).collect::<Vec<f64>>());
            tolerances
                .extend([largest_eigenvalue(&self.moments.correlation()), k].map(|x| Some(tolerance(x, self.digits))));
        }
        adaptive::batches_needed(&batches, &tolerances) * self.made.batches.len() as f64 / batches.len() as f64
    }

    fn after_run(&mut self, mut reply: Reply) -> Option<Task> {
        reply.units.sort_unstable_by_key(|(first, _)| *first);
        reply.batches.sort_unstable_by_key(|(first, _)| *first);
        reply.units.iter().for_each(|(_, moments)| self.moments.add(moments));
        self.made.merge(reply);
        if self.run.adaptive {
            let (batch, needed) = (self.run.batch, self.batches_needed());
            let done = self.trials() / batch;
            self.stabilised = Some(needed <= done as f64);
            // Rounds, not single batches, so that workers have something to share; their sizes depend on nothing else.
            let next = (needed.ceil() as usize).clamp(done + 1, 2 * done).min(self.limit / batch);
            if needed > done as f64 && next > done && self.moments.count > 0 {
                self.run.trials = done * batch..next * batch;
                return Some(Task::Run(self.run.clone()));
            }
        }
        (self.moments.count > 1).then(|| Task::Survey(self.first_survey()))
    }

    fn first_survey(&mut self) -> Survey {
        let (p, m) = (self.p, self.columns.len());
        self.tallies = self.made.tallies.iter().map(|counts| Tally::new(counts)).collect();
        for output in 0..m {
            let needs_median = self.estimate(&self.moments, output).0.is_none();
            let tally = &mut self.tallies[output];
            [(1.0 - p) / 2.0, (1.0 + p) / 2.0]
                .into_iter()
                .chain(needs_median.then_some(0.5))
                .for_each(|q| tally.want_quantile(q));
            self.shortest_starts.push(tally.want_shortest(p));
        }
        if let Some(pair) = self.pair {
            let axes = adaptive::standardising(&self.moments, &self.run.axes);
            let tolerance =
                singular_tolerance(self.columns.iter().zip(&axes).map(|(column, axis)| (column.noise, axis.scale)));
            let all: Vec<usize> = if m == 2 { pair.to_vec() } else { (0..m).collect() };
            if self.has_covariance() {
                let sets = [all.clone()].into_iter().chain((self.plots && m > 2).then(|| pair.to_vec()));
                self.metrics =
                    sets.map(|outputs| metric_of(outputs, &axes, &self.moments.correlation(), tolerance)).collect();
            }
            let sets = [if m > 3 { pair.to_vec() } else { all }]
                .into_iter()
                .chain((self.plots && m == 3).then(|| pair.to_vec()));
            if self.pilot[0].len() > 1 {
                self.grids = sets.map(|outputs| Grid::fitted(outputs, &self.pilot, p, tolerance)).collect();
            }
        }
        let metrics = self.metrics.iter().map(|(metric, _)| metric.clone()).collect();
        Survey { windows: self.tallies.iter().map(Tally::windows).collect(), metrics, grids: self.grids.clone() }
    }

    fn after_survey(&mut self, reply: Reply) -> Option<Survey> {
        let (m, p) = (self.columns.len(), self.p);
        if !reply.cells.is_empty() {
            self.regions =
                self.grids.iter().zip(&reply.cells).map(|(grid, counts)| grid.smallest_region(counts, p)).collect();
        }
        if self.surveys > 1 {
            self.collected.extend(reply.collected.into_iter().skip(m));
            return None;
        }
        self.collected = reply.collected;
        let mut survey = Survey { windows: vec![Vec::new(); m], ..Survey::default() };
        for mut tally in reply.tallies.iter().map(|counts| Tally::new(counts)) {
            tally.want_quantile(p);
            survey.windows.push(tally.windows());
            self.tallies.push(tally);
        }
        if self.regions.iter().any(|region| region.is_coarse) {
            self.grids = self.grids.iter().map(Grid::refined).collect();
            survey.grids.clone_from(&self.grids);
        }
        (survey.windows.len() > m || !survey.grids.is_empty()).then_some(survey)
    }
}
