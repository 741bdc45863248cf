//! One worker's share of the trials. It works a small piece at a time, so that its caller can report progress or
//! give up between any two.

use super::moments::Moments;
use super::order::{self, BINS, Sorted};
use super::program::Program;
use super::region::{Metric, Workspace};
use super::{BLOCK, Reply, Request, Run, Survey, Task, UNIT, adaptive};
use crate::model::Model;
use crate::numeric::matrix::Matrix;
use std::ops::Range;

/// The valid trials of one unit.
struct Unit {
    first_trial: usize,
    columns: Matrix,
    /// The bin of each value, and then of each distance.
    bins: Vec<Vec<u16>>,
    moments: Moments,
}

pub struct Shard {
    program: Program,
    outputs: usize,
    p: f64,
    index: usize,
    shards: usize,
    units: Vec<Unit>,
    metrics: Vec<Metric>,
    task: Option<Task>,
    /// The next trial of a run, or the next unit of a survey.
    next: usize,
    /// The trials that it has made.
    pub made: usize,
    reply: Reply,
    /// Values collected and not yet sorted.
    unsorted: Matrix,
    deviations: Matrix,
    work: Workspace,
}

/// Drops, from `start` on, every trial in which some output is not finite.
pub fn drop_invalid(columns: &mut Matrix, start: usize) {
    let is_valid: Vec<bool> =
        (start..columns[0].len()).map(|trial| columns.iter().all(|column| column[trial].is_finite())).collect();
    for column in columns {
        let mut kept = start;
        for (offset, is_valid) in is_valid.iter().enumerate() {
            column[kept] = column[start + offset];
            kept += usize::from(*is_valid);
        }
        column.truncate(kept);
    }
}

fn blocks(count: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(BLOCK).map(move |start| start..count.min(start + BLOCK))
}

impl Shard {
    /// The shard numbered `index` of so many `shards`.
    pub fn new(model: &Model, index: usize, shards: usize) -> Self {
        let outputs = model.outputs.len();
        Self {
            program: Program::new(model, &mut Vec::new()),
            outputs,
            p: model.settings.p,
            index,
            shards,
            units: Vec::new(),
            metrics: Vec::new(),
            task: None,
            next: 0,
            made: 0,
            reply: Reply::default(),
            unsorted: Matrix::new(),
            deviations: vec![Vec::new(); outputs],
            work: Workspace::default(),
        }
    }

    pub fn accept(&mut self, Request(task): Request) {
        self.reply = Reply::default();
        match &task {
            Task::Run(run) => {
                self.next = run.trials.start + self.index * run.batch;
                self.reply.tallies = vec![vec![0; BINS]; self.outputs];
                // Growing wasm's memory unit by unit is slow; the allocator keeps what is freed here.
                let bytes =
                    (run.trials.len() / self.shards + UNIT) * self.outputs * (size_of::<f64>() + size_of::<u16>());
                drop(std::hint::black_box(Vec::<u8>::with_capacity(bytes)));
            }
            Task::Survey(survey) => {
                self.next = 0;
                self.reply.tallies = vec![vec![0; BINS]; 2 * survey.metrics.len()];
                self.reply.cells = survey.grids.iter().map(|grid| vec![0; grid.cell_count()]).collect();
                self.reply.collected = vec![Sorted::default(); survey.windows.len()];
                self.unsorted = vec![Vec::new(); survey.windows.len()];
                self.metrics.extend(survey.metrics.iter().cloned());
            }
        }
        self.task = Some(task);
    }

    /// Does one piece of the request; gives the reply after the last.
    pub fn advance(&mut self) -> Option<Reply> {
        let task = self.task.take();
        match &task {
            Some(Task::Run(run)) if self.next < run.trials.end => self.run_block(run),
            Some(Task::Survey(survey)) if self.next < self.units.len() => self.survey_unit(survey),
            _ => {
                self.sort_collected(0);
                self.reply.phases.clone_from(&self.program.phases);
                return Some(std::mem::take(&mut self.reply));
            }
        }
        self.task = task;
        None
    }

    fn run_block(&mut self, run: &Run) {
        let (first, count) = (self.next, BLOCK.min(run.trials.end - self.next));
        if first.is_multiple_of(UNIT) {
            let columns = (0..self.outputs).map(|_| Vec::with_capacity(UNIT)).collect();
            let bins = (0..self.outputs).map(|_| Vec::with_capacity(UNIT)).collect();
            self.units.push(Unit { first_trial: first, columns, bins, moments: Moments::new(self.outputs) });
        }
        let Some(unit) = self.units.last_mut() else { return };
        let start = unit.columns[0].len();
        self.program.run(run.seed, first / BLOCK, count, &mut unit.columns);
        let mut measure = |columns: &Matrix| {
            for ((axis, column), out) in run.axes.iter().zip(columns).zip(&mut self.deviations) {
                axis.deviations(&column[start..], out);
            }
            Moments::of(&self.deviations)
        };
        // The sums show an invalid trial at no cost.
        let moments = Some(measure(&unit.columns)).filter(Moments::is_finite).unwrap_or_else(|| {
            drop_invalid(&mut unit.columns, start);
            measure(&unit.columns)
        });
        unit.moments.add(&moments);
        for ((deviations, counts), bins) in self.deviations.iter_mut().zip(&mut self.reply.tallies).zip(&mut unit.bins)
        {
            order::tally(deviations, counts, bins);
        }

        (self.next, self.made) = (first + count, self.made + count);
        if self.next.is_multiple_of(UNIT) || self.next == run.trials.end {
            self.reply.units.push((unit.first_trial, unit.moments.clone()));
        }
        if (self.next - run.trials.start).is_multiple_of(run.batch) {
            if run.adaptive {
                let (units, mut moments) =
                    (&self.units[self.units.len() - run.batch / UNIT..], Moments::new(self.outputs));
                units.iter().for_each(|unit| moments.add(&unit.moments));
                let columns = (0..self.outputs)
                    .map(|j| units.iter().flat_map(|unit| &unit.columns[j]).copied().collect())
                    .collect();
                self.reply.batches.push((first, adaptive::batch_results(columns, &moments, &run.axes, self.p)));
            }
            self.next += (self.shards - 1) * run.batch;
        }
    }

    fn survey_unit(&mut self, survey: &Survey) {
        let (unit, work) = (&mut self.units[self.next], &mut self.work);
        for (column, windows) in survey.windows.iter().enumerate().filter(|(_, windows)| !windows.is_empty()) {
            let out = &mut self.unsorted[column];
            let Some(distance) = column.checked_sub(self.outputs) else {
                order::find(&unit.bins[column], windows, |trial| out.push(unit.columns[column][trial]));
                continue;
            };
            // Distances are not stored: the few that are wanted are computed again.
            let mut trials = Vec::new();
            order::find(&unit.bins[column], windows, |trial| trials.push(trial));
            let chosen: Matrix =
                unit.columns.iter().map(|values| trials.iter().map(|&trial| values[trial]).collect()).collect();
            self.metrics[distance / 2].distances(&chosen, 0..trials.len(), work);
            out.extend(&work.results[distance % 2]);
        }
        let (count, first_distance) = (unit.moments.count, unit.bins.len());
        unit.bins.extend((0..2 * survey.metrics.len()).map(|_| Vec::with_capacity(count)));
        for trials in blocks(count) {
            for (number, metric) in survey.metrics.iter().enumerate() {
                metric.distances(&unit.columns, trials.clone(), work);
                for (column, distances) in (2 * number..).zip(&work.results) {
                    metric.distance_axis().deviations(distances, &mut self.deviations[0]);
                    order::tally(
                        &mut self.deviations[0],
                        &mut self.reply.tallies[column],
                        &mut unit.bins[first_distance + column],
                    );
                }
            }
            survey
                .grids
                .iter()
                .zip(&mut self.reply.cells)
                .for_each(|(grid, counts)| grid.tally(&unit.columns, trials.clone(), counts, work));
        }
        self.next += 1;
        self.sort_collected(1 << 19);
    }

    /// Sorting as it goes keeps the memory small where many values are equal.
    fn sort_collected(&mut self, least: usize) {
        for (values, sorted) in
            self.unsorted.iter_mut().zip(&mut self.reply.collected).filter(|(values, _)| values.len() > least)
        {
            *sorted = sorted.merged(&Sorted::new(values));
            values.clear();
        }
    }
}
