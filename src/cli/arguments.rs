//! The commands and their flags. The comments are the help.

use crate::model::Settings;
use crate::{Format, Language, Level, Options, Trials};
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::{num::NonZeroUsize, path::PathBuf};

/// Measurement uncertainty by the GUM framework, exact convolution and Monte Carlo
#[derive(Parser)]
#[command(name = "measurand", version)]
#[command(after_help = "Exit status: 0 with a result, 1 where the input is at fault, 2 for a wrong call.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Evaluate a model, and print its statement and budget
    Eval {
        #[command(flatten)]
        evaluate: Evaluate,
        /// Print the whole result, or the diagnostics, as JSON
        #[arg(long)]
        json: bool,
    },
    /// Evaluate a model, and write its report
    Report {
        #[command(flatten)]
        evaluate: Evaluate,
        /// The file format
        #[arg(long, default_value = "text")]
        format: Format,
        /// How much it says
        #[arg(long, default_value = "standard")]
        level: Level,
        /// Write to this file, not to standard output
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Print the coverage factors of a rectangle convolved with a normal distribution
    PnTable {
        /// The coverage probability
        #[arg(long, default_value = "0.95", value_parser = probability)]
        p: f64,
    },
    /// Rerun the published examples, and compare with their printed figures
    Selfcheck {
        #[command(flatten)]
        common: Common,
        /// The file format of the record
        #[arg(long, default_value = "text")]
        format: RecordFormat,
        /// Write the record to this file, and only its last line to standard output
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum RecordFormat {
    Text,
    Html,
}

#[derive(Args)]
pub struct Common {
    /// Threads for Monte Carlo; the result does not depend on it [default: one a core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// The language of messages and reports: en, pl or hr
    #[arg(long, default_value = "en", value_parser = language)]
    pub lang: Language,
}

#[derive(Args)]
pub struct Evaluate {
    /// A model, readings, a budget table, or a NIST or Suncal file; - is standard input
    pub file: PathBuf,
    /// Monte Carlo trials, in place of the file's: a count such as 1e6, "adaptive", or 0 for none
    #[arg(long, value_name = "N", value_parser = trials)]
    trials: Option<Trials>,
    /// The seed, in place of the file's; it fixes every bit of the result
    #[arg(long, value_name = "S", value_parser = clap::value_parser!(u64).range(..=Settings::LARGEST_SEED))]
    seed: Option<u64>,
    #[command(flatten)]
    pub common: Common,
}

impl Common {
    pub fn options(&self) -> Options {
        Options { language: self.lang, threads: self.threads.map(usize::from), ..Options::default() }
    }
}

impl Evaluate {
    pub fn options(&self) -> Options {
        Options { trials: self.trials, seed: self.seed, ..self.common.options() }
    }
}

fn probability(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|p| *p > 0.0 && *p < 1.0).ok_or("give a number between 0 and 1, such as 0.95")
}

fn language(tag: &str) -> Result<Language, &'static str> {
    Language::from_tag(tag).ok_or("this version has no catalogue for that language")
}

fn trials(text: &str) -> Result<Trials, &'static str> {
    match text.parse::<f64>() {
        Ok(count) if count >= 0.0 && count.fract() == 0.0 => Ok(Trials::Count(count as usize)),
        _ if text == "adaptive" => Ok(Trials::Adaptive),
        _ => Err("give a whole number, or \"adaptive\""),
    }
}
