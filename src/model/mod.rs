//! The checked model: a document's inputs, correlations, equations and settings, lowered to a tape and solved at
//! the estimates.

mod complex;
mod component;
mod correlation;
mod equations;
mod implicit;
mod input;
mod lower;
#[cfg(test)]
mod schema;
mod settings;
mod temperature;

use crate::diagnostic::{Fault, error, warning};
use crate::document::{self, FORMAT, Table};
use crate::limits;
use crate::syntax::{self, Equation};
use crate::tape::{Id, Tape};
pub use component::Basis;
#[cfg(any(target_arch = "wasm32", test))]
pub use component::Component;
pub use correlation::Group;
pub use implicit::Block;
pub use input::Input;
pub use settings::{Interval, Settings, Trials};

pub const MODEL_KEYS: &[&str] =
    &["format", "title", "description", "model", "inputs", "outputs", "correlations", "settings"];
pub const OUTPUT_KEYS: &[&str] = &["unit", "description", "guess"];

pub struct Output {
    pub name: String,
    pub unit: String,
    #[cfg_attr(not(feature = "files"), expect(dead_code, reason = "only reports read it"))]
    pub description: String,
    /// Its place on the tape, in its own unit, as a function of the inputs and the unknowns.
    pub node: Id,
    /// The same as a function of the inputs alone, exact to third order about the estimates.
    pub explicit: Id,
    pub value: f64,
}

pub struct Model {
    #[cfg_attr(not(feature = "files"), expect(dead_code, reason = "only reports read it"))]
    pub title: String,
    #[cfg_attr(not(feature = "files"), expect(dead_code, reason = "only reports read it"))]
    pub description: String,
    pub equations: Vec<Equation>,
    pub inputs: Vec<Input>,
    /// Sets of correlated inputs; any other input is independent.
    pub groups: Vec<Group>,
    pub outputs: Vec<Output>,
    pub settings: Settings,
    pub tape: Tape,
    /// The place of each input on the tape.
    pub input_nodes: Vec<Id>,
    /// The implicit equations, in the order in which they are solved.
    pub blocks: Vec<Block>,
    /// Warnings and notes.
    pub remarks: Vec<Fault>,
}

/// Keeps a part's fault and goes on, so that the user sees every fault at once.
fn gather<T>(part: Result<T, Fault>, faults: &mut Vec<Fault>) -> Option<T> {
    part.map_err(|fault| faults.push(fault)).ok()
}

impl Model {
    pub fn read(source: &str) -> Result<Self, Vec<Fault>> {
        let one = |fault| vec![fault];
        let document = document::parse(source).map_err(one)?;
        let root = Self::root(&document).map_err(one)?;
        let text = |key| root.text(key).map(|text| text.unwrap_or_default().to_owned()).map_err(one);
        let quantities = |key, limit: limits::Limit| {
            let quantities = root.table(key)?.quantities()?;
            limit.check(quantities.len()).map_err(|fault| root.at(key, fault))?;
            Ok(quantities)
        };
        let input_tables = quantities("inputs", limits::INPUTS).map_err(one)?;
        let output_tables = quantities("outputs", limits::OUTPUTS).map_err(one)?;
        input::check_size(&input_tables).map_err(one)?;

        let (mut faults, mut remarks) = (Vec::new(), Vec::new());
        let equations: Vec<Equation> =
            syntax::parse(&text("model")?).into_iter().filter_map(|line| gather(line, &mut faults)).collect();
        let settings = gather(root.table("settings").and_then(Settings::read), &mut faults);
        let check_units = settings.as_ref().is_some_and(|settings| settings.check_units);
        let read =
            |(name, table): (String, Table)| gather(Input::read(&name, table, check_units, &mut remarks), &mut faults);
        let inputs: Vec<Input> = input_tables.into_iter().filter_map(read).collect();
        let Some(settings) = settings.filter(|_| faults.is_empty()) else { return Err(faults) };

        let groups = correlation::read(&root, &inputs, &mut remarks).map_err(one)?;
        let mut lowered = equations::lower(&equations, &inputs, output_tables, check_units, &mut remarks)?;
        let blocks = implicit::solve(&mut lowered).map_err(one)?;
        let equations::Lowered { tape, input_nodes, outputs, .. } = lowered;
        let (title, description) = (text("title")?, text("description")?);
        let mut model = Self {
            title,
            description,
            equations,
            inputs,
            groups,
            outputs,
            settings,
            tape,
            input_nodes,
            blocks,
            remarks,
        };
        model.check_estimates().map_err(one)?;
        model.warn_of_unused_inputs();
        Ok(model)
    }

    pub fn check_format(root: &Table) -> Result<(), Fault> {
        match root.number_that("format", "wanted.count", |x| x >= 1.0 && x.fract() == 0.0)? {
            Some(found) if found > FORMAT.into() => {
                Err(root.at("format", error!("newer_format", found = found, known = f64::from(FORMAT))))
            }
            _ => Ok(()),
        }
    }

    /// The format is read before any other key, since a newer file may have keys that this version lacks.
    fn root(document: &serde_json::Value) -> Result<Table<'_>, Fault> {
        let root = Table::new(document, Vec::new())?;
        Self::check_format(&root)?;
        root.only(MODEL_KEYS).and_then(|root| Self::check_format(&root).map(|()| root))
    }

    fn check_estimates(&self) -> Result<(), Fault> {
        for output in &self.outputs {
            if let Some(id) =
                self.tape.ancestors(&[output.node]).into_iter().find(|&id| !self.tape.values[id].is_finite())
            {
                return Err(lower::no_value(&self.tape, id, &output.name));
            }
        }
        Ok(())
    }

    fn warn_of_unused_inputs(&mut self) {
        let used = equations::names_reaching(&self.equations, &self.outputs);
        let is_used = |name: &str| {
            used.contains(name) || syntax::complex_part(name).is_some_and(|(whole, _)| used.contains(whole))
        };
        for input in self.inputs.iter().filter(|input| !is_used(&input.name)) {
            self.remarks.push(input.at(warning!("unused_input", name = &input.name)));
        }
    }

    /// The names of some inputs, for a message.
    pub fn input_names(&self, indexes: impl IntoIterator<Item = usize>) -> String {
        crate::message::list(indexes.into_iter().map(|index| &self.inputs[index].name))
    }
}
