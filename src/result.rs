//! The result document: the same from every entry point. Numbers are unrounded and in the quantity's own unit.
//! An infinite number, such as most degrees of freedom, is `null` in JSON.

use crate::diagnostic::Diagnostic;
use serde::Serialize;
use std::collections::BTreeMap;

macro_rules! document {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[cfg_attr(test, derive(schemars::JsonSchema))]
        #[non_exhaustive]
        $item
    )*};
}

/// A way to find the coverage interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    Normal,
    Student,
    DominantRectangular,
    DominantTrapezoid,
    ThreeDistributions,
    PnTable,
    Pn,
    Analytic,
    Convolution,
    /// Monte Carlo.
    Mcm,
    /// A coverage factor given as a number.
    Fixed,
}

impl Method {
    /// Those that the setting `coverage` can name.
    pub(crate) const NAMED: [Self; 10] = [
        Self::Normal,
        Self::Student,
        Self::DominantRectangular,
        Self::DominantTrapezoid,
        Self::ThreeDistributions,
        Self::PnTable,
        Self::Pn,
        Self::Analytic,
        Self::Convolution,
        Self::Mcm,
    ];

    /// Its key in model files and results.
    pub fn key(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::Student => "student",
            Self::DominantRectangular => "dominant_rectangular",
            Self::DominantTrapezoid => "dominant_trapezoid",
            Self::ThreeDistributions => "three_distributions",
            Self::PnTable => "pn_table",
            Self::Pn => "pn",
            Self::Analytic => "analytic",
            Self::Convolution => "convolution",
            Self::Mcm => "mcm",
            Self::Fixed => "fixed",
        }
    }
}

document! {
    /// The result of evaluating a model.
    pub struct Evaluation {
        /// The version of this document's format.
        pub format: u32,
        /// The version of the program.
        pub version: String,
        /// The coverage probability.
        pub p: f64,
        pub inputs: Vec<InputResult>,
        pub outputs: Vec<OutputResult>,
        /// With two or more outputs.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub joint: Option<Joint>,
        pub run: Run,
        pub diagnostics: Vec<Diagnostic>,
    }

    pub struct InputResult {
        pub name: String,
        pub unit: String,
        pub value: f64,
        pub u: f64,
        #[cfg_attr(test, schemars(with = "Option<f64>"))]
        pub dof: f64,
    /// Its name in model files; `constant`, or `combined` for several components.
    pub distribution: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub readings: Option<Readings>,
    }

    /// The statistics of two or more repeated readings.
    pub struct Readings {
        pub n: usize,
        pub mean: f64,
        pub s: f64,
        /// The relative uncertainty of s itself (JCGM 100 E.4.3).
        pub relative_u_of_u: f64,
    }

    pub struct OutputResult {
        pub name: String,
        pub unit: String,
        pub guf: Guf,
        /// The largest rectangular contribution against the rest; null where it stands alone.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub r_u: Option<f64>,
        /// Each method that can be computed for this budget.
        #[cfg_attr(test, schemars(with = "BTreeMap<String, Coverage>"))]
        pub coverage: BTreeMap<Method, Coverage>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub mcm: Option<Mcm>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub validation: Option<Validation>,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub recommended: Option<Recommendation>,
        pub statement: Statement,
    }

    /// The GUM uncertainty framework (JCGM 100).
    pub struct Guf {
        pub value: f64,
        pub u: f64,
        /// Welch-Satterthwaite, not truncated.
        #[cfg_attr(test, schemars(with = "Option<f64>"))]
        pub dof: f64,
        /// Student's factor.
        pub k: f64,
        #[serde(rename = "U")]
        pub expanded: f64,
        /// The whole u, with second-order terms; null where their series gives a negative variance.
        pub u_second_order: Option<f64>,
        /// A row an input; with `order = 2`, a last row named `(second order)`.
        pub budget: Vec<BudgetRow>,
        /// What correlations add to the variance, against the sum of the squared contributions.
        pub correlation_share: f64,
    }

    pub struct BudgetRow {
        pub name: String,
        /// Null for the second-order row, and for an exact input by which there is no derivative.
        pub sensitivity: Option<f64>,
        /// Signed: c·u.
        pub contribution: f64,
        /// Of the sum of the squared contributions, which is the variance where nothing is correlated.
        pub share: f64,
    }

    /// One method's coverage interval.
    pub struct Coverage {
        pub k: f64,
        #[serde(rename = "U")]
        pub expanded: f64,
        pub low: f64,
        pub high: f64,
        /// Whether its conditions hold for this budget.
        pub holds: bool,
        /// U against the convolution's, less 1.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub error: Option<f64>,
        /// The probability that it really covers: from the convolution, else from the t distribution.
        pub probability: f64,
    }

    /// The Monte Carlo method (JCGM 101).
    pub struct Mcm {
        /// Null where the distribution has no mean.
        pub value: Option<f64>,
        /// Null where the distribution has no variance.
        pub u: Option<f64>,
        pub symmetric: [f64; 2],
        pub shortest: [f64; 2],
        pub histogram: Histogram,
    }

    /// Bins of equal width from `low` to `high`.
    pub struct Histogram {
        pub low: f64,
        pub high: f64,
        pub counts: Vec<u32>,
        /// The trials that lie outside the bins.
        pub below: u32,
        pub above: u32,
    }

    /// The GUF against Monte Carlo (JCGM 101 8).
    pub struct Validation {
        pub delta: f64,
        pub d_low: f64,
        pub d_high: f64,
        pub passed: bool,
        /// False where the noise of this run could change the verdict.
        pub conclusive: bool,
    }

    pub struct Recommendation {
        pub method: Method,
        pub reason: String,
    }

    /// The rounded result. Its numbers are text with a decimal point; its sentences follow the language.
    pub struct Statement {
        pub method: Method,
        pub value: String,
        /// Half the length of the interval.
        #[serde(rename = "U")]
        pub expanded: String,
        /// The ends of an asymmetric interval, which is stated as an interval.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub interval: Option<[String; 2]>,
        /// Null for Monte Carlo where there is no variance.
        pub k: Option<f64>,
        /// The setting p; with a fixed k, the probability that it really covers.
        pub probability: f64,
        /// `result`, then `conditions`.
        pub text: String,
        /// Such as `I = (4.999 ± 0.027) mA`.
        pub result: String,
        /// Such as `k = 2.80, p = 99 %, t distribution with 24 degrees of freedom`.
        pub conditions: String,
        /// Such as `4.9992(96) mA`, with the standard uncertainty.
        pub concise: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub relative_u: Option<f64>,
        #[serde(rename = "relative_U", skip_serializing_if = "Option::is_none")]
        pub relative_expanded: Option<f64>,
    }

    /// The outputs together (JCGM 102).
    pub struct Joint {
        pub guf: JointGuf,
        #[serde(skip_serializing_if = "Option::is_none")]
        pub mcm: Option<JointMcm>,
        /// Null without Monte Carlo, or where it has no variance.
        pub validation: Option<JointValidation>,
    }

    /// A volume is zero where the covariance is singular.
    pub struct JointGuf {
        pub covariance: Vec<Vec<f64>>,
        pub correlation: Vec<Vec<f64>>,
        pub rank: usize,
        pub k_ellipsoid: f64,
        pub k_rectangle: f64,
        pub volume_ellipsoid: f64,
        pub volume_rectangle: f64,
    }

    /// All but the smallest regions are null where there is no variance.
    pub struct JointMcm {
        pub covariance: Option<Vec<Vec<f64>>>,
        pub correlation: Option<Vec<Vec<f64>>>,
        pub k_ellipsoid: Option<f64>,
        pub k_rectangle: Option<f64>,
        pub volume_ellipsoid: Option<f64>,
        pub volume_rectangle: Option<f64>,
        /// Of all the outputs where they are two or three; beyond, of the setting `pair`.
        pub smallest_region: SmallestRegion,
    }

    pub struct SmallestRegion {
        pub outputs: Vec<String>,
        pub volume: f64,
        /// The probability that its cells hold.
        pub probability: f64,
        pub cells: usize,
    }

    /// JCGM 102 8.3.
    pub struct JointValidation {
        pub passed: bool,
        pub value: Vec<Comparison>,
        pub u: Vec<Comparison>,
        pub largest_eigenvalue: Comparison,
        pub k_ellipsoid: Comparison,
    }

    pub struct Comparison {
        pub guf: f64,
        pub mcm: f64,
        pub delta: f64,
        pub passed: bool,
    }

    pub struct Run {
        /// The trials made, invalid ones included; 0 without Monte Carlo.
        pub trials: usize,
        /// Null without Monte Carlo.
        pub seed: Option<u64>,
        pub invalid_trials: usize,
        /// For an adaptive run.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub stabilised: Option<bool>,
    }

    /// A row of the PN table: k holds up to `r_max`, which is infinite in the last row.
    pub struct PnRow {
        pub k: f64,
        #[cfg_attr(test, schemars(with = "Option<f64>"))]
        pub r_max: f64,
    }
}
