//! The `[settings]` table.

use crate::diagnostic::Fault;
use crate::document::Table;
use crate::message::message;
use crate::numeric::decimal::Rounding;
use crate::result::Method;

pub const SETTINGS_KEYS: &[&str] =
    &["p", "coverage", "order", "interval", "dof_rounding", "trials", "seed", "digits", "rounding", "units", "pair"];

/// How many Monte Carlo trials to make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trials {
    /// So many; 0 for no Monte Carlo.
    Count(usize),
    /// Until the results are stable (JCGM 101 7.9).
    Adaptive,
}

/// Which Monte Carlo interval is validated and stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interval {
    Symmetric,
    Shortest,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub p: f64,
    pub coverage: Method,
    /// The coverage factor, where `coverage` is `Method::Fixed`.
    pub fixed_k: Option<f64>,
    pub second_order: bool,
    pub interval: Interval,
    pub truncate_dof: bool,
    pub trials: Trials,
    pub seed: Option<u64>,
    pub digits: usize,
    pub rounding: Rounding,
    pub check_units: bool,
    /// The names of the two outputs that are plotted together.
    pub pair: Option<[String; 2]>,
}

impl Settings {
    /// The largest whole number that JavaScript holds exactly.
    pub const LARGEST_SEED: u64 = (1 << 53) - 1;

    pub fn read(table: Table) -> Result<Self, Fault> {
        let table = table.only(SETTINGS_KEYS)?;
        let word = |key| {
            table.get(key).and_then(|value| value.as_str()).filter(|text| text.trim().starts_with(char::is_alphabetic))
        };
        let (coverage, fixed_k) = match word("coverage") {
            Some(_) => (table.choice("coverage", &Method::NAMED.map(|method| (method.key(), method)))?, None),
            None => table.positive("coverage").map(|k| (k.map(|_| Method::Fixed), k))?,
        };
        let trials = match word("trials") {
            Some(word) if word.trim().eq_ignore_ascii_case("adaptive") => Trials::Adaptive,
            _ => {
                let count = table.number_that("trials", "wanted.trials", |x| x >= 0.0 && x.fract() == 0.0)?;
                Trials::Count(count.map_or(1_000_000, |count| count as usize))
            }
        };
        let pair = match table.names("pair")?.as_deref() {
            None => None,
            Some(&[first, second]) if first != second => Some([first.to_owned(), second.to_owned()]),
            Some(_) => return Err(table.bad("pair", message!("wanted.pair"))),
        };
        let is_seed = |x: f64| (0.0..=Self::LARGEST_SEED as f64).contains(&x) && x.fract() == 0.0;
        let is_digits = |x: f64| (1.0..=10.0).contains(&x) && x.fract() == 0.0;
        let roundings = [("nearest", Rounding::Nearest), ("up", Rounding::Up), ("ea", Rounding::Ea)];
        let intervals = [("symmetric", Interval::Symmetric), ("shortest", Interval::Shortest)];
        Ok(Self {
            p: table.probability("p")?.unwrap_or(0.95),
            coverage: coverage.unwrap_or(Method::Student),
            fixed_k,
            second_order: table.number_that("order", "wanted.order", |x| x == 1.0 || x == 2.0)? == Some(2.0),
            interval: table.choice("interval", &intervals)?.unwrap_or(Interval::Symmetric),
            truncate_dof: table.choice("dof_rounding", &[("truncate", true), ("none", false)])?.unwrap_or(true),
            trials,
            seed: table.number_that("seed", "wanted.seed", is_seed)?.map(|seed| seed as u64),
            digits: table.number_that("digits", "wanted.digits", is_digits)?.map_or(2, |digits| digits as usize),
            rounding: table.choice("rounding", &roundings)?.unwrap_or(Rounding::Nearest),
            check_units: table.choice("units", &[("check", true), ("labels", false)])?.unwrap_or(true),
            pair,
        })
    }

    /// The degrees of freedom that Student's factor is taken at (JCGM 100 G.6.4).
    pub fn rounded_dof(&self, dof: f64) -> f64 {
        // 14.999999999999998 is 15; and nothing under 1 may become 0.
        let whole = (dof * (1.0 + 1e-12)).floor();
        if self.truncate_dof && whole >= 1.0 { whole } else { dof }
    }
}
