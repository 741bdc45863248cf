//! What a report says at each level (Benčić 1998, 3; JCGM 100 7.2).

use super::block::{Block, Cell, Document, Stated};
use super::chart::Chart;
use super::{Level, tables};
use crate::analysis::Analysis;
use crate::diagnostic::{Diagnostic, Severity};
use crate::document;
use crate::message::{Language, about, say};
use crate::model::Trials;
use crate::numeric::decimal::{Decimal, Rounding, grouped};
use crate::result::{Method, OutputResult};
use crate::statement::unit_suffix;

fn severity(diagnostic: &Diagnostic, language: Language) -> String {
    language.word(match diagnostic.severity {
        Severity::Error => "term.severity.error",
        Severity::Warning => "term.severity.warning",
        Severity::Note => "term.severity.note",
    })
}

/// The value alone, at the coarsest place where rounding moves it by under a quarter of u.
fn brief(output: &OutputResult, language: Language) -> Block {
    let (value, u) = match output.mcm.as_ref().filter(|_| output.statement.method == Method::Mcm) {
        Some(mcm) => (mcm.value, mcm.u.unwrap_or(output.guf.u)),
        None => (Some(output.guf.value), output.guf.u),
    };
    let half = Decimal::significant(u / 2.0 * (1.0 - 1e-9), 12, Rounding::Nearest);
    let shown = match value {
        Some(value) if !half.is_zero() => Decimal::at_place(value, half.magnitude()).readable(),
        _ => output.statement.value.clone(),
    };
    let text = format!("{} = {}{}", output.name, language.digits(&shown), unit_suffix(&output.unit));
    Block::Statement { text, parts: None }
}

fn stated(output: &OutputResult, digits: usize) -> Option<Stated> {
    let statement = Some(&output.statement).filter(|statement| statement.interval.is_none())?;
    let expanded = Decimal::significant(statement.expanded.parse().ok()?, digits, Rounding::Nearest);
    let value = Decimal::at_place(statement.value.parse().ok()?, expanded.place);
    (!expanded.is_zero()).then(|| Stated { name: output.name.clone(), value, expanded, unit: output.unit.clone() })
}

/// The model file, with what the run chose or was told, so that it gives the same bits again.
fn repeatable_source(analysis: &Analysis, mut file: serde_json::Value) -> String {
    let run = &analysis.result.run;
    if let Some(seed) = run.seed {
        file["settings"]["seed"] = seed.into();
    }
    file["settings"]["trials"] = match analysis.model.settings.trials {
        Trials::Adaptive => "adaptive".into(),
        Trials::Count(count) => count.into(),
    };
    document::write(&analysis.source, &file)
}

struct Outline<'a> {
    analysis: &'a Analysis,
    language: Language,
    blocks: Vec<Block>,
}

impl Outline<'_> {
    fn heading(&mut self, key: &str) {
        self.blocks.push(Block::Heading(self.language.word(key)));
    }

    fn paragraph(&mut self, text: &str) {
        self.blocks.extend((!text.trim().is_empty()).then(|| Block::Paragraph(text.trim().to_owned())));
    }

    fn fact(&self, key: &str, said: String) -> (Cell, String) {
        (Cell::Text(self.language.word(key)), said)
    }

    fn facts(&mut self, facts: Vec<(Cell, String)>) {
        self.blocks.extend((!facts.is_empty()).then_some(Block::Facts(facts)));
    }

    fn result(&mut self, index: usize) {
        let (model, language) = (&self.analysis.model, self.language);
        let output = &self.analysis.result.outputs[index];
        let (statement, digits) = (&output.statement, model.settings.digits);
        self.blocks.push(Block::Statement { text: statement.result.clone(), parts: stated(output, digits) });
        self.paragraph(&statement.conditions);
        self.paragraph(&model.outputs[index].description);
        let percent = |ratio: f64| format!("{} %", Cell::significant(100.0 * ratio, digits).text(language));
        let mut facts = vec![self.fact("report.concise", statement.concise.clone())];
        facts.extend(statement.relative_u.map(|ratio| self.fact("report.relative_u", percent(ratio))));
        facts.extend(statement.relative_expanded.map(|ratio| self.fact("report.relative_expanded", percent(ratio))));
        facts.push(self.fact("report.effective_dof", tables::dof(output.guf.dof).text(language)));
        self.facts(facts);
        output.recommended.iter().for_each(|recommended| self.paragraph(&recommended.reason));
    }

    fn remarks(&mut self, level: Level) {
        let belongs = |remark: &&Diagnostic| match level {
            Level::Brief => remark.severity != Severity::Note,
            // Only a full report compares the coverage methods.
            Level::Standard => remark.code != "methods_absent" || remark.severity != Severity::Note,
            Level::Full => true,
        };
        for remark in self.analysis.result.diagnostics.iter().filter(belongs) {
            let (kind, help) = (severity(remark, self.language), remark.help.as_deref().unwrap_or_default());
            self.paragraph(&say!(self.language, "report.remark", kind = kind, text = &remark.message, help = help));
        }
    }

    fn budget(&mut self, output: usize) {
        let (analysis, language) = (self.analysis, self.language);
        let own = &analysis.result.outputs[output];
        self.blocks.push(Block::Heading(say!(language, "report.budget", name = &own.name)));
        self.blocks.push(Block::Budget { output, table: tables::budget(analysis, output) });
        if own.guf.correlation_share != 0.0 {
            let share = about(100.0 * own.guf.correlation_share);
            self.paragraph(&say!(language, "report.budget.correlated", share = share));
        }
    }

    fn descriptions(&mut self) {
        let (analysis, language) = (self.analysis, self.language);
        let described = analysis.model.inputs.iter().zip(&analysis.result.inputs).filter_map(|(input, result)| {
            let readings = result.readings.as_ref().map(|readings| {
                let shown = |cell: Cell| cell.text(language) + &unit_suffix(&input.unit);
                let (mean, s) = (Cell::estimate(readings.mean, input.u, 3), Cell::significant(readings.s, 3));
                let doubt = Cell::short(100.0 * readings.relative_u_of_u, 2).text(language);
                say!(language, "report.readings", n = readings.n, mean = shown(mean), s = shown(s), doubt = doubt)
            });
            let said = match (input.description.trim(), readings) {
                ("", readings) => readings?,
                (description, None) => description.to_owned(),
                (description, Some(readings)) => format!("{description} ({readings})"),
            };
            Some((Cell::Name(input.name.clone()), said))
        });
        let described: Vec<_> = described.collect();
        if !described.is_empty() {
            self.heading("report.quantities");
        }
        self.facts(described);
    }

    fn inputs(&mut self) {
        let (model, language) = (&self.analysis.model, self.language);
        self.heading("report.evaluation");
        self.blocks.push(Block::Table(tables::components(model, language)));
        for group in &model.groups {
            let names: Vec<&str> = group.members.iter().map(|&index| model.inputs[index].name.as_str()).collect();
            self.paragraph(&match group.simultaneous {
                Some(n) => say!(language, "report.correlations.readings", n = n),
                None => say!(language, "report.correlations.stated"),
            });
            self.blocks.extend(tables::matrix(&names, &group.correlation, |r| Cell::places(r, 3)));
        }
    }

    fn methods(&mut self, index: usize) {
        let (output, language) = (&self.analysis.result.outputs[index], self.language);
        let given = tables::given_sensitivities(&self.analysis.model, &output.name);
        if !given.is_empty() {
            self.paragraph(&say!(language, "report.budget.given", names = given.join(", ")));
        }
        self.blocks.push(Block::Subheading(say!(language, "report.methods", name = &output.name)));
        self.blocks.push(Block::Table(tables::methods(output, language)));
        let (Some(mcm), Some(validation)) = (&output.mcm, &output.validation) else { return };
        let unit = unit_suffix(&output.unit);
        let length = mcm.symmetric[1] / 2.0 - mcm.symmetric[0] / 2.0;
        let value = |x: f64| Cell::estimate(x, length, 3).text(language) + &unit;
        let amount = |x: f64| language.number(x, 3) + &unit;
        let interval = |[low, high]: [f64; 2]| say!(language, "report.interval", low = value(low), high = value(high));
        let none = || language.word("report.no_moment");
        let key = if validation.passed { "report.validation.passed" } else { "report.validation.failed" };
        let [low, high, delta] = [validation.d_low, validation.d_high, validation.delta].map(amount);
        self.facts(vec![
            self.fact("report.mcm.value", mcm.value.map_or_else(none, value)),
            self.fact("report.mcm.u", mcm.u.map_or_else(none, amount)),
            self.fact("report.mcm.symmetric", interval(mcm.symmetric)),
            self.fact("report.mcm.shortest", interval(mcm.shortest)),
            self.fact("report.validation", say!(language, key, low = low, high = high, delta = delta)),
        ]);
        self.blocks.extend(Chart::new(output, mcm, &self.analysis.model.settings, language).map(Block::Chart));
    }

    fn joint(&mut self) {
        let (result, language) = (&self.analysis.result, self.language);
        let Some(joint) = &result.joint else { return };
        self.heading("report.joint");
        let names: Vec<&str> = result.outputs.iter().map(|output| output.name.as_str()).collect();
        let mcm = joint.mcm.as_ref();
        let covariance: fn(f64) -> Cell = |x| Cell::significant(x, 3);
        let correlation: fn(f64) -> Cell = |r| Cell::places(r, 3);
        for (key, matrix, cell) in [
            ("report.covariance.guf", Some(&joint.guf.covariance), covariance),
            ("report.correlation.guf", Some(&joint.guf.correlation), correlation),
            ("report.covariance.mcm", mcm.and_then(|mcm| mcm.covariance.as_ref()), covariance),
            ("report.correlation.mcm", mcm.and_then(|mcm| mcm.correlation.as_ref()), correlation),
        ] {
            if let Some(matrix) = matrix {
                self.blocks.push(Block::Subheading(language.word(key)));
                self.blocks.extend(tables::matrix(&names, matrix, cell));
            }
        }
        self.blocks.push(Block::Subheading(language.word("report.regions")));
        self.blocks.push(Block::Table(tables::regions(joint, language)));
        if let Some(validation) = &joint.validation {
            self.paragraph(&language.word(if validation.passed {
                "report.joint.passed"
            } else {
                "report.joint.failed"
            }));
        }
    }

    fn run(&mut self) {
        let (result, language) = (&self.analysis.result, self.language);
        self.paragraph(&match result.run.seed {
            Some(seed) => {
                let (trials, seed) = (grouped(result.run.trials), seed.to_string());
                say!(language, "report.run", version = &result.version, trials = trials, seed = seed)
            }
            None => say!(language, "report.run.no_trials", version = &result.version),
        });
    }
}

pub fn outline(analysis: &Analysis, level: Level) -> Document {
    let (model, outputs, language) = (&analysis.model, &analysis.result.outputs, analysis.language);
    let mut outline = Outline { analysis, language, blocks: Vec::new() };
    if level == Level::Brief {
        outline.blocks.extend(outputs.iter().map(|output| brief(output, language)));
        outline.remarks(level);
        return Document { title: model.title.trim().to_owned(), language, blocks: outline.blocks };
    }
    let file = document::parse(&analysis.source).ok().filter(|_| level == Level::Full);
    outline.paragraph(&model.description);
    outline.heading("report.result");
    (0..outputs.len()).for_each(|index| outline.result(index));
    outline.remarks(level);
    if let Some(text) = file.as_ref().and_then(|file| file["model"].as_str()).filter(|_| !model.equations.is_empty()) {
        let lines: Vec<&str> = text.lines().collect();
        let typed = model.equations.iter().map(|equation| lines.get(equation.span().line - 1).unwrap_or(&"").trim());
        outline.heading("report.model");
        outline.blocks.push(Block::Equations(typed.map(str::to_owned).zip(model.equations.clone()).collect()));
    }
    outline.descriptions();
    if file.is_some() {
        outline.inputs();
    }
    for index in 0..outputs.len() {
        outline.budget(index);
        if file.is_some() {
            outline.methods(index);
        }
    }
    if let Some(file) = file {
        outline.joint();
        outline.heading("report.repeat");
        outline.run();
        outline.paragraph(&language.word("report.repeat.how"));
        outline.blocks.push(Block::Source(repeatable_source(analysis, file)));
    } else {
        outline.run();
    }
    let title = Some(model.title.trim()).filter(|title| !title.is_empty());
    let title = title.map_or_else(|| language.word("report.untitled"), str::to_owned);
    Document { title, language, blocks: outline.blocks }
}
