//! An output's Monte Carlo histogram under the GUM framework's curve, as SVG.

use super::tables::over_unit;
use crate::message::{Language, say};
use crate::model::{Interval, Settings};
use crate::numeric::decimal::{Decimal, common_power, power_of_ten, times_ten};
use crate::numeric::special::t_tail;
use crate::result::{Mcm, OutputResult};
use crate::typeset::mathml::escape;

const WIDTH: f64 = 640.0;
const MARGIN: f64 = 40.0;
/// The axis, from the top.
const BASE: f64 = 150.0;

pub struct Chart {
    pub svg: String,
    pub caption: String,
}

/// Round values, about six, with the place of their last digit.
fn ticks(low: f64, high: f64) -> (Vec<f64>, i32) {
    let place = libm::log10((high - low) / 8.0).floor() as i32;
    let steps = [(1.0, place), (2.0, place), (5.0, place)];
    let fitting = steps.into_iter().find(|(times, place)| (high - low) / (times * power_of_ten(*place)) <= 8.0);
    let (times, place) = fitting.unwrap_or((1.0, place + 1));
    let step = times * power_of_ten(place);
    let all = (0..=8).map(|index| ((low / step).ceil() + f64::from(index)) * step);
    (all.filter(|tick| *tick <= high).collect(), place)
}

impl Chart {
    /// None where every trial gave the same value.
    pub fn new(output: &OutputResult, mcm: &Mcm, settings: &Settings, language: Language) -> Option<Self> {
        let (histogram, guf) = (&mcm.histogram, &output.guf);
        let (low, high, counts) = (histogram.low, histogram.high, &histogram.counts);
        let bin = Some((high - low) / counts.len() as f64).filter(|bin| bin.is_normal())?;
        let edge = |index: usize| low + bin * index as f64;
        let total: f64 = counts.iter().chain([&histogram.below, &histogram.above]).copied().map(f64::from).sum();
        let below = |value: f64| t_tail((guf.value - value) / guf.u, guf.dof);
        let curve = (0..counts.len()).filter(|_| guf.u > 0.0).map(|i| total * (below(edge(i + 1)) - below(edge(i))));
        let curve: Vec<f64> = curve.collect();
        let tallest = f64::from(*counts.iter().max()?).max(1.0);
        let top = curve.iter().copied().fold(tallest, f64::max).min(2.0 * tallest);
        let x = |value: f64| MARGIN + (value - low) / (high - low) * (WIDTH - 2.0 * MARGIN);
        let y = |count: f64| BASE - count / top * (BASE - 6.0);

        let [from, to] = if settings.interval == Interval::Shortest { mcm.shortest } else { mcm.symmetric };
        let bars = |is_inside: bool| -> String {
            let own = (0..counts.len()).filter(|&i| (from..=to).contains(&(edge(i) + bin / 2.0)) == is_inside);
            own.map(|i| format!("M{:.1} {BASE}V{:.1}H{:.1}V{BASE}", x(edge(i)), y(counts[i].into()), x(edge(i + 1))))
                .collect()
        };
        let mut body = format!(r#"<path class="tails" d="{}"/><path class="bars" d="{}"/>"#, bars(false), bars(true));
        let mut caption = say!(language, "report.chart", name = &output.name);
        if !curve.is_empty() {
            let points =
                curve.iter().enumerate().map(|(i, &count)| format!("{:.1},{:.1} ", x(edge(i) + bin / 2.0), y(count)));
            let ends = [guf.value - guf.expanded, guf.value + guf.expanded]
                .into_iter()
                .filter(|end| (low..=high).contains(end));
            let (points, ends): (String, String) =
                (points.collect(), ends.map(|end| format!("M{:.1} 0V{BASE}", x(end))).collect());
            body += &format!(r#"<polyline class="line" points="{points}"/><path class="line ends" d="{ends}"/>"#);
            caption = format!("{caption} {}", language.word("report.chart.curve"));
        }

        let (ticks, place) = ticks(low, high);
        let labels: Vec<Decimal> = ticks.iter().map(|&tick| Decimal::at_place(tick, place)).collect();
        let power = common_power(&labels);
        for (&tick, label) in ticks.iter().zip(labels) {
            let (at, label) = (x(tick), language.digits(&label.over(power)));
            body += &format!(
                r#"<path class="line" d="M{at:.1} {BASE}v5"/><text x="{at:.1}" y="{}">{label}</text>"#,
                BASE + 18.0
            );
        }
        let scale = format!("{} {}", times_ten(power).trim_start_matches([' ', '×']), output.unit);
        let title = over_unit(&output.name, &scale);
        let axis = format!(r#"<path class="line" d="M{MARGIN} {BASE}H{}"/>"#, WIDTH - MARGIN);
        let title = format!(r#"<text x="{}" y="{}">{}</text>"#, WIDTH / 2.0, BASE + 36.0, escape(&title));
        let (height, label) = (BASE + 42.0, escape(&caption));
        let svg =
            format!(r#"<svg viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{label}">{body}{axis}{title}</svg>"#);
        Some(Self { svg, caption })
    }
}
