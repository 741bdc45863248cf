//! Measurement uncertainty by the GUM framework, exact convolution and Monte Carlo (JCGM 100, 101 and 102).
//!
//! A model file is read and checked, and its equations, units and complex numbers are lowered to one tape of real
//! operations. Exact derivatives of that tape give the budget; the budget gives every coverage method; blocks of
//! trials run through the same tape and validate them. The result is one document, [`Evaluation`].
//!
//! ```
//! let model = r#"
//!     model = "P = V^2 / R"
//!     inputs.V = { value = 10, unit = "V", expanded = "20 mV", k = 2 }
//!     inputs.R = { value = 50, unit = "Ω", distribution = "rectangular", half_width = "0.1 %" }
//!     outputs.P = { unit = "W" }
//! "#;
//! let result = measurand::evaluate(model, &measurand::Options::default())?;
//! assert_eq!(result.outputs[0].statement.result, "P = (2.0000 ± 0.0082) W");
//! # Ok::<(), measurand::Error>(())
//! ```

mod analysis;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod coverage;
mod diagnostic;
mod distribution;
mod document;
mod guf;
#[cfg(feature = "files")]
mod import;
mod limits;
mod message;
mod model;
mod monte_carlo;
mod numeric;
#[cfg(target_arch = "wasm32")]
mod plots;
#[cfg(target_arch = "wasm32")]
mod pn_explorer;
mod readings;
#[cfg(feature = "files")]
mod report;
pub mod result;
#[cfg(any(feature = "cli", all(feature = "files", target_arch = "wasm32")))]
mod selfcheck;
mod statement;
mod syntax;
mod tape;
#[cfg(any(feature = "files", target_arch = "wasm32"))]
mod typeset;
mod units;
mod verdict;
#[cfg(target_arch = "wasm32")]
mod wasm;
#[cfg(any(target_arch = "wasm32", test))]
mod working;

pub use analysis::Options;
pub use diagnostic::{Diagnostic, Error, Severity, Span};
#[cfg(feature = "files")]
pub use import::{Opened, open};
pub use message::Language;
pub use model::Trials;
#[cfg(feature = "files")]
pub use report::{Format, Level, report};
pub use result::Evaluation;

use diagnostic::error;

/// Evaluates a model, given as TOML or JSON, by every method.
pub fn evaluate(source: &str, options: &Options) -> Result<Evaluation, Error> {
    evaluate_with_progress(source, options, &|_, _| {})
}

/// As [`evaluate`]. `progress` hears (trials done, trials planned so far), from any thread.
pub fn evaluate_with_progress(
    source: &str,
    options: &Options,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Evaluation, Error> {
    analysis::run(source, options, progress).map(|analysis| analysis.result)
}

/// The same document as [`evaluate`] gives, without Monte Carlo.
pub fn guf(source: &str, options: &Options) -> Result<Evaluation, Error> {
    analysis::Prepared::new(source, options).map(|prepared| prepared.analysis(None).result)
}

fn check_pn(r: f64, p: f64) -> Result<(), Error> {
    let fault = match (r >= 0.0, p > 0.0 && p < 1.0) {
        (true, true) => return Ok(()),
        (false, _) => error!("bad_argument", name = "r", wanted = message::message!("wanted.non_negative"), found = r),
        (_, false) => error!("bad_argument", name = "p", wanted = message::message!("wanted.probability"), found = p),
    };
    Err(Error::new([fault], Language::default()))
}

/// The exact coverage factor, at probability `p`, of a rectangle convolved with a normal distribution, where `r` is
/// the ratio of their standard deviations. `r` may be infinite.
pub fn pn_factor(r: f64, p: f64) -> Result<f64, Error> {
    check_pn(r, p).map(|()| coverage::pn::factor(r, p))
}

/// [`pn_factor`] to two decimals, with the ratio up to which each value holds.
pub fn pn_table(p: f64) -> Result<Vec<result::PnRow>, Error> {
    check_pn(0.0, p).map(|()| coverage::pn::table(p))
}
