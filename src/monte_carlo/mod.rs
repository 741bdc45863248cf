//! The Monte Carlo method (JCGM 101 7; JCGM 102 7), shared between any number of workers.
//!
//! A [`Coordinator`] sends one [`Request`] to every [`Shard`] and merges their [`Reply`]s, a few times over. Shards
//! keep their trials; only counts, sums, and the few values near an interval's ends travel. Trials belong to fixed
//! blocks with their own random streams, and sums to fixed units added in order, so a seed gives the same bits
//! however the work is shared.

mod adaptive;
mod coordinator;
mod copula;
mod moments;
mod order;
mod program;
mod region;
mod shard;
mod source;
mod summary;
mod threads;

#[cfg(test)]
mod tests;

pub use coordinator::{Coordinator, Step};
use moments::Moments;
use order::{Axis, Sorted, Window};
#[cfg(target_arch = "wasm32")]
pub use program::draw_only;
use region::{Grid, Metric};
use serde::{Deserialize, Serialize};
pub use shard::Shard;
use std::ops::Range;
pub use summary::{Outcome, Spread};
pub use threads::run_on_threads;

/// Trials that run through the tape together: a few registers of them stay in the first-level cache.
const BLOCK: usize = 1000;
/// Trials that are stored and summed together.
const UNIT: usize = 10 * BLOCK;

#[derive(Clone, Serialize, Deserialize)]
pub struct Request(Task);

#[derive(Clone, Serialize, Deserialize)]
enum Task {
    Run(Run),
    Survey(Survey),
}

/// Make these trials, and tally them.
#[derive(Clone, Serialize, Deserialize)]
struct Run {
    seed: u64,
    trials: Range<usize>,
    /// The trials that one shard takes at a time: a whole number of units.
    batch: usize,
    axes: Vec<Axis>,
    /// Whether each batch's own results are wanted (JCGM 101 7.9.4).
    adaptive: bool,
}

/// Go over the stored trials again.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Survey {
    /// For each column, the bins whose values are wanted. The outputs come first; then two distances a metric.
    windows: Vec<Vec<Window>>,
    /// Tally the distances by these.
    metrics: Vec<Metric>,
    grids: Vec<Grid>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Reply {
    /// The counts in each column's bins, of this request's trials or distances.
    tallies: Vec<Vec<u32>>,
    /// Each unit's first trial, and its sums.
    units: Vec<(usize, Moments)>,
    /// Each batch's first trial, and its results.
    batches: Vec<(usize, Vec<f64>)>,
    /// For each phase in the model, whether it came near −π and near π.
    phases: Vec<[bool; 2]>,
    collected: Vec<Sorted>,
    /// The counts in each grid's cells.
    cells: Vec<Vec<u32>>,
}

impl Reply {
    fn merge(&mut self, other: Self) {
        fn each<T>(own: &mut Vec<T>, other: Vec<T>, merge: impl Fn(&mut T, T)) {
            for (index, item) in other.into_iter().enumerate() {
                match own.get_mut(index) {
                    Some(own) => merge(own, item),
                    None => own.push(item),
                }
            }
        }
        let add =
            |own: &mut Vec<u32>, other: Vec<u32>| own.iter_mut().zip(other).for_each(|(own, other)| *own += other);
        each(&mut self.tallies, other.tallies, add);
        each(&mut self.cells, other.cells, add);
        each(&mut self.phases, other.phases, |own, other| *own = [own[0] | other[0], own[1] | other[1]]);
        each(&mut self.collected, other.collected, |own, other| *own = own.merged(&other));
        self.units.extend(other.units);
        self.batches.extend(other.batches);
    }
}
