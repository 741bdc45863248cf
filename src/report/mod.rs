//! Reports: an evaluation is made into one outline of blocks, which each format then writes.

pub(crate) mod block;
mod chart;
mod html;
mod latex;
mod markdown;
mod outline;
mod sheet;
pub(crate) mod tables;
pub(crate) mod text;

use crate::analysis::{self, Analysis, Options};
use crate::diagnostic::Error;
#[cfg(any(feature = "cli", target_arch = "wasm32"))]
pub(crate) use html::write as html;

/// The file format of a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// Plain text with aligned tables.
    Text,
    /// Markdown with GitHub's tables.
    Markdown,
    /// A document for pdflatex, with siunitx.
    Latex,
    /// One file that prints on A4.
    Html,
    /// Comma-separated values, unrounded.
    Csv,
    /// A workbook, with numbers as numbers.
    Xlsx,
}

/// How much a report says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Level {
    /// The value alone.
    Brief,
    /// The statement and the budget.
    Standard,
    /// All that is needed to repeat the evaluation.
    Full,
}

/// Evaluates a model, given as TOML or JSON, and writes its report. Every format but xlsx is UTF-8 text.
pub fn report(source: &str, options: &Options, format: Format, level: Level) -> Result<Vec<u8>, Error> {
    write(&analysis::run(source, options, &|_, _| {})?, format, level)
}

pub(crate) fn write(analysis: &Analysis, format: Format, level: Level) -> Result<Vec<u8>, Error> {
    let document = outline::outline(analysis, level);
    let text = match format {
        Format::Text => text::write(&document),
        Format::Markdown => markdown::write(&document),
        Format::Latex => latex::write(&document),
        Format::Html => html::write(&document),
        Format::Csv => sheet::csv(&document, analysis)?,
        Format::Xlsx => return sheet::xlsx(&document, analysis),
    };
    Ok(block::harmless(&text).into_bytes())
}
