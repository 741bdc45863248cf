//! What a person at a terminal sees: faults in their place, and progress.

use crate::diagnostic::{Diagnostic, Error, Severity};
use crate::report::block::{harmless, is_unsafe};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

/// The line at fault, with marks under the place.
fn quote(diagnostic: &Diagnostic, source: &str) -> Option<String> {
    // The lines of a JSON model's diagnostics are those of its equations, not of the file.
    let is_json = source.trim_start_matches('\u{feff}').trim_start().starts_with('{');
    let line = source.lines().nth(diagnostic.line?.checked_sub(1)?).filter(|_| !is_json)?;
    let column = diagnostic.column?.saturating_sub(1);
    let skipped = column.saturating_sub(60);
    let shown: String = line.chars().skip(skipped).take(110).collect();
    let marks = "^".repeat(diagnostic.span.map_or(1, |span| span.length).clamp(1, 50));
    Some(format!("    {}\n    {}{marks}\n", shown.replace('\t', " "), " ".repeat(column - skipped)))
}

/// In the form that editors follow: `file:line:column: error: message`.
pub fn explain(error: &Error, file: &Path, source: &str) {
    for diagnostic in &error.diagnostics {
        let place: String = [diagnostic.line, diagnostic.column].iter().flatten().map(|n| format!(":{n}")).collect();
        let kind = match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        };
        let quoted = quote(diagnostic, source).unwrap_or_default();
        let help = diagnostic.help.as_ref().map(|help| format!("  {help}\n")).unwrap_or_default();
        let text = format!("{}{place}: {kind}: {}\n{quoted}{help}", file.display(), diagnostic.message);
        // Where standard error is closed, the exit status is all that is left to tell with.
        let _ = io::stderr().write_all(harmless(&text).as_bytes());
    }
}

/// One line of JSON. Characters that could steer a terminal are escaped, which loses nothing.
pub fn json(value: &impl serde::Serialize) -> String {
    let mut text = String::new();
    for c in serde_json::to_string(value).unwrap_or_default().chars() {
        if is_unsafe(c) { text += &format!("\\u{:04x}", u32::from(c)) } else { text.push(c) }
    }
    text + "\n"
}

/// A bar on standard error, where that is a terminal and the run is long enough to need one.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3} %  {eta}");
        let bar = ProgressBar::no_length().with_finish(ProgressFinish::AndClear);
        Self(bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())))
    }

    pub fn show(&self, done: usize, total: usize) {
        if self.0.elapsed() > Duration::from_millis(300) {
            self.0.update(|state| {
                state.set_len(total as u64);
                state.set_pos(done as u64);
            });
        }
    }
}
