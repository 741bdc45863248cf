//! Exact order statistics with no full sort (JCGM 101 7.7 and annex D).
//!
//! Every value is tallied in one of many narrow bins. The counts tell which bins hold the ranks that matter; only
//! the values in those are collected and sorted. A poor axis costs time, never exactness.

use crate::numeric::{self, kernels::ROUNDER};
use crate::result::Histogram;
use serde::{Deserialize, Serialize};

/// The first and the last bin are open-ended.
pub const BINS: usize = 8192;
/// Bins to one scale of an axis: they reach two scales either way.
const DENSITY: f64 = BINS as f64 / 4.0;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Axis {
    pub centre: f64,
    pub scale: f64,
}

impl Axis {
    /// From the sorted values of a few trials; `fallback` stands in where there are none, or they are all equal.
    pub fn fitted(sorted: &[f64], fallback: Self) -> Self {
        let Some(last) = sorted.len().checked_sub(1) else { return fallback };
        let (centre, cut) = (sorted[last / 2], last / 200);
        let reach = |cut: usize| (centre - sorted[cut]).max(sorted[last - cut] - centre);
        let scale = [reach(cut), reach(0)].into_iter().find(|scale| scale.is_normal() && scale.recip().is_normal());
        Self { centre, scale: scale.unwrap_or(fallback.scale) }
    }

    pub fn deviations(self, values: &[f64], out: &mut Vec<f64>) {
        let inverse = self.scale.recip();
        out.clear();
        out.extend(values.iter().map(|x| (x - self.centre) * inverse));
    }

    pub fn value(self, deviation: f64) -> f64 {
        self.centre + self.scale * deviation
    }

    /// The lower edge of a bin.
    fn edge(self, bin: f64) -> f64 {
        self.value((bin - 0.5 - BINS as f64 / 2.0) / DENSITY)
    }
}

/// The nearest whole number to x within 0 to `most`, in the low bits. Unlike a cast, this vectorises.
#[inline(always)]
pub fn rounded(x: f64, most: f64) -> f64 {
    let x = if x > 0.0 { x } else { 0.0 };
    (if x < most { x } else { most }) + ROUNDER
}

/// Counts deviations, which it overwrites, and appends the bin of each to `bins`.
pub fn tally(deviations: &mut [f64], counts: &mut [u32], bins: &mut Vec<u16>) {
    deviations.iter_mut().for_each(|x| *x = rounded(*x * DENSITY + BINS as f64 / 2.0, BINS as f64 - 1.0));
    let (counts, start) = (&mut counts[..BINS], bins.len());
    bins.extend(deviations.iter().map(|x| x.to_bits() as u16));
    bins[start..].iter().for_each(|&bin| counts[usize::from(bin) % BINS] += 1);
}

/// The first and last of a run of bins.
pub type Window = [u16; 2];

/// Calls `found` with the place of each of `bins` that lies in a window.
pub fn find(bins: &[u16], windows: &[Window], mut found: impl FnMut(usize)) {
    use wide::{bytemuck::cast, i16x8};
    let ends: Vec<[i16x8; 2]> =
        windows.iter().map(|&[first, last]| [first as i16 - 1, last as i16 + 1].map(i16x8::splat)).collect();
    let (groups, rest) = bins.as_chunks::<8>();
    for (number, groups) in groups.chunks(8).enumerate() {
        let mut hits = 0u64;
        for (index, group) in groups.iter().enumerate() {
            let group: i16x8 = cast(*group);
            let inside = ends
                .iter()
                .fold(i16x8::ZERO, |inside, [before, after]| inside | (group.simd_gt(*before) & after.simd_gt(group)));
            hits |= u64::from(inside.to_bitmask()) << (8 * index);
        }
        while hits != 0 {
            found(64 * number + hits.trailing_zeros() as usize);
            hits &= hits - 1;
        }
    }
    let is_inside = |bin: &u16| windows.iter().any(|[first, last]| (first..=last).contains(&bin));
    rest.iter().enumerate().filter(|(_, bin)| is_inside(bin)).for_each(|(index, _)| found(8 * groups.len() + index));
}

/// Ascending values, each with how often it occurs: a count, or a constant, fills a bin with equal values.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Sorted(Vec<(f64, u32)>);

impl Sorted {
    pub fn new(values: &mut [f64]) -> Self {
        numeric::sort(values);
        Self(values.chunk_by(|a, b| a == b).map(|run| (run[0] + 0.0, run.len() as u32)).collect())
    }

    pub fn merged(&self, other: &Self) -> Self {
        let (mut merged, mut i, mut j) = (Vec::with_capacity(self.0.len() + other.0.len()), 0, 0);
        while let (Some(&(a, of_a)), Some(&(b, of_b))) = (self.0.get(i), other.0.get(j)) {
            let (take_a, take_b) = (a <= b, b <= a);
            merged.push((if take_a { a } else { b }, u32::from(take_a) * of_a + u32::from(take_b) * of_b));
            (i, j) = (i + usize::from(take_a), j + usize::from(take_b));
        }
        merged.extend(self.0[i..].iter().chain(&other.0[j..]));
        Self(merged)
    }
}

/// The place, counted from 0, of probability q among M sorted values: the r-th has probability (r − ½)/M.
pub fn position(q: f64, count: usize) -> f64 {
    (q * count as f64 - 0.5).clamp(0.0, count as f64 - 1.0)
}

/// The q-quantile of values in any order, which it rearranges.
pub fn quantile(values: &mut [f64], q: f64) -> f64 {
    let place = position(q, values.len());
    let (_, &mut low, above) = values.select_nth_unstable_by(place as usize, f64::total_cmp);
    low + place.fract() * (above.iter().copied().reduce(f64::min).unwrap_or(low) - low)
}

/// One column's counts.
pub struct Tally {
    /// How many values lie below each bin, and then their total.
    below: Vec<usize>,
    windows: Vec<Window>,
}

impl Tally {
    pub fn new(counts: &[u32]) -> Self {
        let mut total = 0;
        let sums = counts.iter().map(|&count| (total += count as usize, total).1);
        Self { below: [0].into_iter().chain(sums).collect(), windows: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.below[BINS]
    }

    fn bin_of(&self, rank: usize) -> usize {
        self.below.partition_point(|&below| below <= rank.min(self.count() - 1)) - 1
    }

    /// Asks for the values between two places.
    fn want(&mut self, first: f64, last: f64) {
        let mut window = [self.bin_of(first as usize) as u16, self.bin_of(last as usize + 1) as u16];
        self.windows.retain(|other| {
            let is_apart = other[1] < window[0] || window[1] < other[0];
            window = if is_apart { window } else { [window[0].min(other[0]), window[1].max(other[1])] };
            is_apart
        });
        self.windows.insert(self.windows.partition_point(|other| other[0] < window[0]), window);
    }

    pub fn want_quantile(&mut self, q: f64) {
        self.want(position(q, self.count()), position(q, self.count()));
    }

    /// The number of places that an interval of probability p spans.
    fn span(&self, p: f64) -> f64 {
        (p * self.count() as f64).min(self.count() as f64 - 1.0)
    }

    /// Asks for both ends of every interval that could be the shortest; gives the places where it may start.
    pub fn want_shortest(&mut self, p: f64) -> [f64; 2] {
        let (span, last) = (self.span(p), self.count() as f64 - 1.0);
        let starts =
            (0..BINS).filter(|&bin| self.below[bin + 1] > self.below[bin] && self.below[bin] as f64 <= last - span);
        // In bins: how long at most, and at least, an interval is that starts in a bin or in the gap after it.
        let bounds = starts.map(|bin| {
            let first = self.below[bin] as f64;
            let end = self.bin_of((first + span).ceil() as usize);
            let most = if bin == 0 || end == BINS - 1 { f64::INFINITY } else { (end + 1 - bin) as f64 };
            (bin, most, self.bin_of((first + span) as usize) as f64 - self.bin_of(self.below[bin + 1]) as f64 - 1.0)
        });
        let bounds: Vec<(usize, f64, f64)> = bounds.collect();
        let best = bounds.iter().map(|(_, most, _)| *most).fold(f64::INFINITY, f64::min);
        let mut candidates = bounds.iter().filter(|(.., least)| *least <= best).map(|(bin, ..)| *bin);
        let first = candidates.next().unwrap_or(0);
        let starts = [
            self.below[first] as f64,
            (self.below[candidates.next_back().unwrap_or(first) + 1] as f64).min(last - span),
        ];
        self.want(starts[0], starts[1]);
        self.want(starts[0] + span, starts[1] + span);
        starts
    }

    pub fn windows(&self) -> Vec<Window> {
        self.windows.clone()
    }

    /// The collected values, by rank.
    pub fn ranked(&self, collected: &Sorted) -> Ranked {
        let ranks = |&[first, last]: &Window| self.below[usize::from(first)]..self.below[usize::from(last) + 1];
        let (mut windows, mut rest) = (self.windows.iter().map(ranks), 0..0);
        let run = |&(value, count): &(f64, u32)| {
            if rest.is_empty() {
                rest = windows.next().unwrap_or(0..0);
            }
            rest.start += count as usize;
            (rest.start, value)
        };
        Ranked { runs: collected.0.iter().map(run).collect(), count: self.count() }
    }

    /// A quantile read off the counts; good enough to judge noise by.
    pub fn rough_quantile(&self, axis: Axis, q: f64) -> f64 {
        let place = position(q, self.count());
        let bin = self.bin_of(place as usize);
        axis.edge(bin as f64 + (place + 0.5 - self.below[bin] as f64) / (self.below[bin + 1] - self.below[bin]) as f64)
    }

    /// About a hundred bins over all but the far tails.
    pub fn histogram(&self, axis: Axis, p: f64) -> Histogram {
        let bin_at = |q: f64| self.bin_of(position(q, self.count()) as usize).clamp(1, BINS - 2);
        let (tail, p) = ((1.0 - p.max(0.95)) / 2.0, p.max(0.95));
        let [low, high] = [tail, tail + p].map(bin_at);
        let margin = (high - low) / 2;
        let (first, last) =
            (bin_at(tail / 100.0).max(low.saturating_sub(margin)), bin_at(1.0 - tail / 100.0).min(high + margin));
        let wanted = (self.count() as f64).sqrt().clamp(10.0, 100.0) as usize;
        let width = (last + 1 - first).div_ceil(wanted);
        let bars = (last + 1 - first).div_ceil(width).min((BINS - 1 - first) / width);
        let edge = |bar: usize| first + bar * width;
        Histogram {
            low: axis.edge(first as f64),
            high: axis.edge(edge(bars) as f64),
            counts: (0..bars).map(|bar| (self.below[edge(bar + 1)] - self.below[edge(bar)]) as u32).collect(),
            below: self.below[first] as u32,
            above: (self.count() - self.below[edge(bars)]) as u32,
        }
    }
}

/// Runs of equal values: (the rank after the run, its value).
pub struct Ranked {
    runs: Vec<(usize, f64)>,
    count: usize,
}

impl Ranked {
    /// The value at a place, linearly interpolated. `cursor` only moves forward, from call to call.
    fn at(&self, place: f64, cursor: &mut usize) -> f64 {
        let rank = place as usize;
        while self.runs[*cursor].0 <= rank && *cursor + 1 < self.runs.len() {
            *cursor += 1;
        }
        let (end, low) = self.runs[*cursor];
        let high = self.runs.get(*cursor + 1).filter(|_| end == rank + 1).map_or(low, |next| next.1);
        low + (place - rank as f64) * (high - low)
    }

    pub fn quantile(&self, q: f64) -> f64 {
        self.at(position(q, self.count), &mut 0)
    }

    /// The length is linear between starts at which either end falls on a value, so the least is at one of those.
    pub fn shortest(&self, p: f64, [first, last]: [f64; 2]) -> [f64; 2] {
        let span = (p * self.count as f64).min(self.count as f64 - 1.0);
        let (mut best, mut low, mut high) = ([f64::NEG_INFINITY, f64::INFINITY], 0, 0);
        let between = span.ceil() - span;
        for start in (first as usize..=last as usize)
            .flat_map(|rank| [rank as f64, rank as f64 + between])
            .filter(|start| *start <= last)
        {
            let interval = [self.at(start, &mut low), self.at(start + span, &mut high)];
            if interval[1] - interval[0] < best[1] - best[0] {
                best = interval;
            }
        }
        best
    }
}
