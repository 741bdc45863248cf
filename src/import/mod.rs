//! Makes a model file of what people already have. The kind of a file is told by its content.

mod draft;
mod encoding;
mod formula;
mod nist;
mod suncal;
mod table;
mod yaml;

use crate::diagnostic::{Diagnostic, Error, Fault, Severity, error};
use crate::message::Language;
use crate::numeric::typed::DecimalSign;
use crate::{document, limits};
use draft::Draft;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use table::{Preview, Role, Separator};

/// A user's corrections to how a table was understood.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Choices {
    sheet: Option<usize>,
    separator: Option<Separator>,
    decimal: Option<DecimalSign>,
    /// By the index of the column.
    roles: BTreeMap<usize, Role>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Model,
    Readings,
    Budget,
    Nist,
    Suncal,
}

/// All that was understood of a file, even where that makes no model.
#[derive(Serialize)]
pub struct Import {
    kind: Kind,
    source: Option<String>,
    preview: Option<Preview>,
    diagnostics: Vec<Diagnostic>,
}

/// A file, as a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opened {
    /// The text of a model file.
    pub source: String,
    /// How the file was read, and what was left out.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the file was a model file itself, so that lines of the source are lines of the file.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command quotes lines"))]
    pub(crate) is_own: bool,
}

/// Makes a model of a file: a model file, a full HTML report, readings, a budget table, or a file of the NIST
/// Uncertainty Machine or of Suncal.
pub fn open(bytes: &[u8], language: Language) -> Result<Opened, Error> {
    let Import { kind, source, diagnostics, .. } = read(bytes, &Choices::default(), language);
    match source {
        Some(source) => Ok(Opened { source, diagnostics, is_own: kind == Kind::Model }),
        None => Err(Error { diagnostics }),
    }
}

/// What the readers have found so far.
struct Findings {
    kind: Kind,
    preview: Option<Preview>,
    remarks: Vec<Fault>,
}

pub fn read(bytes: &[u8], choices: &Choices, language: Language) -> Import {
    let mut findings = Findings { kind: Kind::Model, preview: None, remarks: Vec::new() };
    let source = source_of(bytes, choices, &mut findings, language);
    let Findings { kind, preview, mut remarks } = findings;
    let source = source.map_err(|fault| remarks.push(fault)).ok();
    remarks.sort_by_key(|remark| remark.severity);
    let source = source.filter(|_| remarks.iter().all(|remark| remark.severity != Severity::Error));
    Import { kind, source, preview, diagnostics: Error::new(remarks.into_iter().take(200), language).diagnostics }
}

fn source_of(bytes: &[u8], choices: &Choices, findings: &mut Findings, language: Language) -> Result<String, Fault> {
    limits::FILE_BYTES.check(bytes.len())?;
    let draft = if bytes.starts_with(b"PK\x03\x04") {
        findings.kind = Kind::Readings;
        table::from_workbook(bytes, choices, findings)?
    } else {
        let text = encoding::decode(bytes, &mut findings.remarks)?;
        findings.kind = kind_of(&text);
        match findings.kind {
            Kind::Model => return model_in(text),
            Kind::Nist => nist::read(&text, &mut findings.remarks)?,
            Kind::Suncal => suncal::read(&text, &mut findings.remarks)?,
            Kind::Readings | Kind::Budget => table::from_text(&text, choices, findings)?,
        }
    };
    Ok(Draft::finish(draft, &mut findings.remarks, language))
}

fn kind_of(text: &str) -> Kind {
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let has_key = |sign: char, keys: &[&str]| {
        let mut found = lines().filter_map(|line| Some(line.trim_start_matches("- ").split_once(sign)?.0.trim()));
        found.any(|key| keys.iter().any(|known| known.eq_ignore_ascii_case(key)))
    };
    let is_own_table = |line: &str| {
        let line = line.get(..16).unwrap_or(line).to_ascii_lowercase();
        ["[input", "[output", "[[correlations", "inputs.", "outputs."].iter().any(|start| line.starts_with(start))
    };
    let is_toml = |line: &str| {
        let (key, value) = line.split_once('=').unwrap_or_default();
        let is = |known: &[&str]| known.iter().any(|known| known.eq_ignore_ascii_case(key.trim()));
        // An instrument's log may say Model=34401A too.
        (is(&["model", "inputs"]) && value.contains(['=', '{'])) || (is(&["model"]) && value.contains("\"\"\""))
    };
    if has_key('=', &["nbVar"]) && has_key('=', &["nbReal", "variable0"]) {
        Kind::Nist
    } else if text.trim_start().starts_with(['{', '<']) || lines().any(|line| is_own_table(line) || is_toml(line)) {
        Kind::Model
    } else if has_key(':', &["functions", "quantities", "uncerts"]) || suncal::has_mode(text) {
        Kind::Suncal
    } else if lines().take(1).any(|line| line.contains('=')) && document::parse(text).is_ok() {
        Kind::Model
    } else {
        Kind::Readings
    }
}

/// A model file as it is, or the one that a full report holds.
fn model_in(text: String) -> Result<String, Fault> {
    if !text.trim_start().starts_with('<') {
        return Ok(text);
    }
    let held = text.split_once(r#"<pre id="measurand-model">"#).and_then(|(_, rest)| rest.split_once("</pre>"));
    let (escaped, _) = held.ok_or_else(|| error!("file_kind.html"))?;
    Ok(formula::without_entities(escaped))
}
