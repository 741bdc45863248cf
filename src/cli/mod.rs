//! The command line: the only module that touches files. It is not part of the library's interface.

mod arguments;
mod files;
mod terminal;

use crate::analysis::{self, Analysis, Options};
use crate::diagnostic::Error;
use crate::report::block::{Block, Cell, Document, Table};
use crate::report::{self, Format, Level};
use crate::{Language, Opened, selfcheck};
use arguments::{Arguments, Command, Evaluate, RecordFormat};
use clap::{CommandFactory, Parser, error::ErrorKind};
use std::io::{self, IsTerminal};
use std::process::ExitCode;
use std::time::SystemTime;

/// Says on standard error why there is no result.
fn evaluate(arguments: &Evaluate) -> Result<Analysis, Error> {
    let (file, options) = (&arguments.file, arguments.options());
    let opened = files::read(file, options.language).and_then(|bytes| crate::open(&bytes, options.language));
    let Opened { source, diagnostics, is_own } = opened.inspect_err(|error| terminal::explain(error, file, ""))?;
    let bar = terminal::Progress::new();
    let analysis = analysis::run(&source, &options, &|done, total| bar.show(done, total));
    drop(bar);
    let mut analysis = analysis.inspect_err(|error| terminal::explain(error, file, &source))?;
    let own = analysis.result.diagnostics.drain(..).map(|remark| if is_own { remark } else { remark.without_place() });
    analysis.result.diagnostics = diagnostics.into_iter().chain(own).collect();
    Ok(analysis)
}

fn pn_table(p: f64, language: Language) -> Result<String, Error> {
    let row = |row: crate::result::PnRow| vec![Cell::places(row.k, 2), Cell::places(row.r_max, 4)];
    let rows = crate::pn_table(p)?.into_iter().map(row).collect();
    let table = Table { head: report::tables::head(&["k", "r_max"], language), rows };
    let title = crate::message::say!(language, "report.pn_table", p = 100.0 * p);
    Ok(report::text::write(&Document { title, language, blocks: vec![Block::Table(table)] }))
}

/// The Gregorian date and time, in UTC, so many seconds after 1970 began.
fn date(seconds: u64) -> String {
    let (mut year, mut month, mut day) = (1970u64, 1, seconds / 86_400);
    loop {
        let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let length = [31, 28 + u64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1];
        if day < length {
            return format!("{year}-{month:02}-{:02} {:02}:{:02} UTC", day + 1, seconds / 3600 % 24, seconds / 60 % 60);
        }
        (year, month, day) = (year + u64::from(month == 12), month % 12 + 1, day - length);
    }
}

fn check(examples: &[(&str, &str)], options: &Options) -> selfcheck::Record {
    let now = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs());
    let bar = terminal::Progress::new();
    let evaluate = |index: usize| {
        bar.show(index, examples.len());
        crate::evaluate(examples[index].1, options)
            .map(|result| serde_json::json!(result))
            .map_err(|error| error.to_string())
    };
    let platform = format!("{} {}", std::env::consts::OS, std::env::consts::ARCH);
    selfcheck::run(examples, options.language, [&date(now), &platform], &evaluate)
}

/// Whether all went well.
fn run(command: Command) -> bool {
    let (output, destination, language, is_sound) = match command {
        Command::Eval { evaluate: own, json: true } => {
            let result = evaluate(&own).map(|analysis| analysis.result);
            let json = result.as_ref().map_or_else(terminal::json, terminal::json);
            (Ok(json.into_bytes()), None, own.common.lang, result.is_ok())
        }
        Command::Eval { evaluate, .. } => {
            return run(Command::Report { evaluate, format: Format::Text, level: Level::Standard, output: None });
        }
        Command::Report { format: Format::Xlsx, output: None, .. } if io::stdout().is_terminal() => {
            let words = "a workbook cannot be shown on a terminal: give -o OUT";
            Arguments::command().error(ErrorKind::MissingRequiredArgument, words).exit()
        }
        Command::Report { evaluate: own, output: Some(output), .. } if files::is_same(&own.file, &output) => {
            Arguments::command().error(ErrorKind::ArgumentConflict, "the report would overwrite FILE").exit()
        }
        Command::Report { evaluate: own, format, level, output } => {
            let Ok(analysis) = evaluate(&own) else { return false };
            (report::write(&analysis, format, level), output, own.common.lang, true)
        }
        Command::PnTable { p } => {
            (pn_table(p, Language::default()).map(String::into_bytes), None, Language::default(), true)
        }
        Command::Selfcheck { common, format, output } => {
            let record = check(&selfcheck::published(), &common.options());
            let text = match format {
                RecordFormat::Text => report::text::write(&record.document),
                RecordFormat::Html => report::html(&record.document),
            };
            if output.is_some() {
                // The record is in the file; a lost summary changes nothing.
                let _ = files::write(None, format!("{}\n", record.summary).as_bytes(), common.lang);
            }
            (Ok(text.into_bytes()), output, common.lang, record.passed)
        }
    };
    let written = output.and_then(|bytes| files::write(destination.as_deref(), &bytes, language));
    written.inspect_err(|error| terminal::explain(error, "measurand".as_ref(), "")).is_ok() && is_sound
}

/// Exits with 0 for a result, 1 where the input is at fault, and 2 for a wrong call.
pub fn main() -> ExitCode {
    if run(Arguments::parse().command) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[cfg(test)]
mod tests {
    #[test]
    fn dates_follow_the_calendar() {
        assert_eq!(super::date(0), "1970-01-01 00:00 UTC");
        assert_eq!(super::date(951_782_400), "2000-02-29 00:00 UTC");
        assert_eq!(super::date(2_147_483_647), "2038-01-19 03:14 UTC");
    }
}
