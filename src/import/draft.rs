//! A model under construction, from a file that is not one.

use crate::analysis::{Options, Prepared};
use crate::diagnostic::{Fault, Severity};
use crate::document::{self, FORMAT};
use crate::message::Language;
use crate::report::block::{harmless, one_line};
use crate::syntax::is_name;
use serde_json::{Map, Value, json};
use std::collections::HashSet;

#[derive(Default)]
pub struct Draft {
    pub title: String,
    pub description: String,
    pub equations: Vec<String>,
    pub inputs: Map<String, Value>,
    pub outputs: Map<String, Value>,
    pub correlations: Vec<Value>,
    pub settings: Map<String, Value>,
    taken: HashSet<String>,
}

/// A table without its empty texts, so that the file says only what is known.
pub fn tidy(mut table: Value) -> Value {
    if let Some(keys) = table.as_object_mut() {
        keys.retain(|_, value| !value.is_null() && *value != "");
    }
    table
}

impl Draft {
    /// A new name of a quantity, as close to a label as a name can be.
    pub fn name(&mut self, label: &str, otherwise: &str) -> String {
        let is_part = |c: char| c != '_' && is_name(&format!("a{c}"));
        let label: String = label.chars().take(100).collect();
        let words: Vec<&str> = label.split(|c| !is_part(c)).filter(|word| !word.is_empty()).collect();
        let base = match words.join("_").chars().take(40).collect::<String>() {
            _ if is_name(&label) && !label.contains('.') => label,
            joined if joined.is_empty() => otherwise.to_owned(),
            joined if is_name(&joined) => joined,
            joined => format!("{otherwise}_{joined}"),
        };
        let mut numbered = (1..).map(|n| if n == 1 { base.clone() } else { format!("{base}_{n}") });
        numbered.find(|name| self.taken.insert(name.clone())).unwrap_or(base)
    }

    pub fn source(&self) -> String {
        let lines: String = self.equations.iter().map(|line| format!("{line}\n")).collect();
        let mut file = tidy(json!({
            "format": FORMAT, "title": self.title, "description": self.description, "model": lines,
            "inputs": self.inputs, "outputs": self.outputs, "correlations": self.correlations, "settings": self.settings,
        }));
        if let Some(keys) = file.as_object_mut() {
            keys.retain(|_, value| *value != json!({}) && *value != json!([]));
        }
        document::write("", &file)
    }

    /// The model file, headed by the warnings, so that they stay with it. Its faults join the remarks.
    pub fn finish(self, remarks: &mut Vec<Fault>, language: Language) -> String {
        let source = self.source();
        if let Err(error) = Prepared::new(&source, &Options::default()) {
            remarks.extend(error.diagnostics.into_iter().map(|fault| Box::new(fault.without_place())));
        }
        let warnings = remarks.iter().filter(|remark| remark.severity == Severity::Warning).take(200);
        let comment = |remark: &Fault| format!("# {}\n", harmless(&one_line(&remark.clone().worded(language).message)));
        warnings.map(comment).collect::<String>() + &source
    }
}
