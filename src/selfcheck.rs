//! Reruns the examples, and holds them to the figures that their sources print.
//!
//! A figure is a comment in the example: `#= path = value ± tolerance | published: source`. Without a tolerance, the
//! value is JSON and must be met exactly.

use crate::message::{Language, say};
use crate::report::block::{Block, Cell, Document, Table};
use crate::report::tables::head;
use serde_json::Value;

/// (file name, text)
const EXAMPLES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

/// One published figure against ours.
struct Figure<'a> {
    path: &'a str,
    published: &'a str,
    tolerance: Option<&'a str>,
    source: &'a str,
    ours: Option<Value>,
}

impl Figure<'_> {
    /// A figure that cannot be read, or that the result lacks, fails.
    fn holds(&self) -> bool {
        let Some(ours) = &self.ours else { return false };
        match (self.tolerance.map(str::parse::<f64>), self.published.parse::<f64>(), ours.as_f64()) {
            (None, ..) => serde_json::from_str::<Value>(self.published).is_ok_and(|published| published == *ours),
            (Some(Ok(tolerance)), Ok(published), Some(ours)) => (ours - published).abs() <= tolerance,
            _ => false,
        }
    }

    fn row(&self, language: Language) -> Vec<Cell> {
        let printed = |text: &str| Cell::Text(language.digits(text.trim_matches('"')));
        let tolerance = self.tolerance.and_then(|text| text.parse::<f64>().ok());
        let ours = match &self.ours {
            Some(Value::Number(ours)) => Cell::estimate(ours.as_f64().unwrap_or(f64::NAN), tolerance.unwrap_or(0.0), 2),
            Some(other) => printed(&other.to_string()),
            None => Cell::Text("–".into()),
        };
        vec![
            Cell::Text(self.path.to_owned()),
            printed(self.published),
            ours,
            Cell::short(tolerance.unwrap_or(0.0), 3),
            Cell::Text(language.word(if self.holds() { "selfcheck.passed" } else { "selfcheck.failed" })),
            Cell::Text(self.source.to_owned()),
        ]
    }
}

/// Follows a dotted path. Lists are indexed by position or by name, and a name may itself hold dots.
fn look_up<'a>(node: &'a Value, path: &str) -> Option<&'a Value> {
    let child = |key: &str| match node {
        Value::Array(list) => {
            list.iter().find(|item| item["name"] == key).or_else(|| list.get(key.parse::<usize>().ok()?))
        }
        _ => node.get(key),
    };
    child(path).or_else(|| path.match_indices('.').find_map(|(at, _)| look_up(child(&path[..at])?, &path[at + 1..])))
}

fn figures<'a>(example: &'a str, result: &Value) -> Vec<Figure<'a>> {
    let published = example.lines().filter_map(|line| line.strip_prefix("#=")?.split_once("| published:"));
    let figure = |(claim, source): (&'a str, &'a str)| {
        let (path, rest) = claim.split_once('=').unwrap_or((claim, ""));
        let (published, tolerance) =
            rest.split_once('±').map_or((rest, None), |(value, most)| (value, Some(most.trim())));
        let path = path.trim();
        Figure {
            path,
            published: published.trim(),
            tolerance,
            source: source.trim(),
            ours: look_up(result, path).cloned(),
        }
    };
    published.map(figure).collect()
}

/// The examples that have published figures.
pub fn published() -> Vec<(&'static str, &'static str)> {
    EXAMPLES.iter().copied().filter(|(_, text)| !figures(text, &Value::Null).is_empty()).collect()
}

pub struct Record {
    pub document: Document,
    pub summary: String,
    pub passed: bool,
}

/// `evaluate` gives the result of the example of an index, from the engine that is being checked.
pub fn run(
    examples: &[(&str, &str)],
    language: Language,
    [date, platform]: [&str; 2],
    evaluate: &dyn Fn(usize) -> Result<Value, String>,
) -> Record {
    let fact = |key: &str, said: &str| (Cell::Text(language.word(key)), said.to_owned());
    let mut blocks = vec![
        Block::Facts(vec![
            fact("selfcheck.version", env!("CARGO_PKG_VERSION")),
            fact("selfcheck.date", date),
            fact("selfcheck.platform", platform),
        ]),
        Block::Paragraph(language.word("selfcheck.about")),
        Block::Paragraph(language.word("selfcheck.provenance")),
    ];
    let (mut passed, mut failed) = (0, 0);
    for (index, (name, text)) in examples.iter().enumerate() {
        let result = evaluate(index);
        let own = figures(text, result.as_ref().unwrap_or(&Value::Null));
        let held = own.iter().filter(|figure| figure.holds()).count();
        (passed, failed) = (passed + held, failed + own.len() - held);
        let source = text.lines().find_map(|line| line.strip_prefix("#: source =")).unwrap_or_default().trim();
        blocks.push(Block::Subheading(format!("{name}: {source}")));
        blocks.extend(result.err().map(Block::Paragraph));
        let head = head(&["figure", "published", "ours", "tolerance", "verdict", "source"], language);
        blocks.push(Block::Table(Table { head, rows: own.iter().map(|figure| figure.row(language)).collect() }));
    }
    let summary = say!(language, "selfcheck.total", passed = passed.to_string(), failed = failed.to_string());
    blocks.push(Block::Statement { text: summary.clone(), parts: None });
    let document = Document { title: language.word("selfcheck.title"), language, blocks };
    Record { document, summary, passed: failed == 0 && passed > 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// u is 5, by Pythagoras.
    const MODEL: &str =
        "model = 'y = a + b'\ninputs.a = { value = 1, u = 3 }\ninputs.b = { value = 2, u = 4 }\nsettings.trials = 0\n";

    fn check(text: &str) -> (bool, String) {
        let result = crate::evaluate(text, &crate::Options::default()).map_err(|error| error.to_string());
        let record = run(&[("sum.toml", text)], Language::default(), ["", ""], &|_| {
            result.clone().map(|own| serde_json::json!(own))
        });
        let text = crate::report::text::write(&record.document);
        (record.passed, text.lines().last().unwrap().to_owned())
    }

    #[test]
    fn a_wrong_missing_or_unreadable_figure_fails() {
        let right = format!("{MODEL}#= outputs.y.guf.u = 5 ± 1e-9 | published: a book\n");
        assert_eq!(check(&right), (true, "1 passed, 0 failed".into()));
        for wrong in
            ["y.guf.u = 5.1 ± 0.05", "y.statement.U = \"9.9\"", "y.mcm.u = 5 ± 1", "y.guf.u = 5 ± much", "y.guf.u"]
        {
            let text = format!("{right}#= outputs.{wrong} | published: a book\n");
            assert_eq!(check(&text), (false, "1 passed, 1 failed".into()), "{wrong}");
        }
        assert_eq!(check(&right.replace("a + b", "a + c")), (false, "0 passed, 1 failed".into()));
    }

    #[test]
    fn only_published_figures_count() {
        let text = format!("{MODEL}#= outputs.y.guf.u = 5 ± 1e-9 | computed\n");
        assert_eq!(check(&text), (false, "0 passed, 0 failed".into()));
    }

    #[test]
    fn a_name_may_hold_dots() {
        let result = serde_json::json!({ "outputs": [{ "name": "Z.re", "ends": [1, 2] }] });
        assert_eq!(look_up(&result, "outputs.Z.re.ends.1"), Some(&2.into()));
        assert_eq!(look_up(&result, "outputs.Z.ends.1"), None);
    }
}
