//! An input quantity: its estimate, and the components of its uncertainty.

use super::component::{Component, ROW_KEYS, Row};
use crate::diagnostic::{Fault, error, note};
use crate::document::Table;
use crate::guf::welch_satterthwaite;
use crate::message::excerpt;
use crate::result::InputResult;
use crate::units::Unit;
use crate::{limits, numeric, readings, syntax};

#[derive(Clone)]
pub struct Input {
    pub name: String,
    /// As typed.
    pub unit: String,
    /// None where it is only a label, and is no unit that can be read.
    pub parsed_unit: Option<Unit>,
    #[cfg_attr(not(feature = "files"), expect(dead_code, reason = "only reports read it"))]
    pub description: String,
    pub value: f64,
    pub u: f64,
    pub dof: f64,
    /// Empty unless its estimate is their mean; they are then its first component.
    pub readings: Vec<f64>,
    /// Empty for an exact constant.
    pub components: Vec<Component>,
    path: Vec<String>,
}

/// Counts readings and components before any is read.
pub fn check_size(tables: &[(String, Table)]) -> Result<(), Fault> {
    let (mut readings, mut components) = (0, 0);
    let length = |value: Option<&serde_json::Value>| value.and_then(|value| value.as_array()).map_or(0, Vec::len);
    for (name, table) in tables {
        let parts = table.get("components").and_then(|value| value.as_array()).map_or(&[][..], Vec::as_slice);
        components += parts.len();
        for key in ["readings", "sample"] {
            readings += length(table.get(key)) + parts.iter().map(|part| length(part.get(key))).sum::<usize>();
        }
        limits::READINGS
            .check(readings)
            .and(limits::COMPONENTS.check(components))
            .map_err(|fault| fault.of_input(name))?;
    }
    Ok(())
}

impl Input {
    pub fn read(name: &str, table: Table, check_units: bool, remarks: &mut Vec<Fault>) -> Result<Self, Fault> {
        let (first_remark, path) = (remarks.len(), table.path.clone());
        let place = |fault: Fault| if fault.key.is_empty() { fault.at_key(&path) } else { fault }.of_input(name);
        let input = Self::read_table(name, table, check_units, remarks).map_err(place);
        let own: Vec<Fault> = remarks.drain(first_remark..).map(place).collect();
        remarks.extend(own);
        input
    }

    fn read_table(name: &str, table: Table, check_units: bool, remarks: &mut Vec<Fault>) -> Result<Self, Fault> {
        if !syntax::is_name(name) {
            return Err(error!("bad_name", name = excerpt(name)));
        }
        let table = table.only(&[&["unit", "description", "components"], ROW_KEYS].concat())?;
        let unit = table.text("unit")?.unwrap_or_default().trim();
        let parsed_unit = match Unit::parse(unit) {
            Err(fault) if check_units => return Err(table.at("unit", fault)),
            parsed => parsed.ok(),
        };
        for symbol in parsed_unit.iter().filter(|_| check_units).flat_map(Unit::unknown_symbols) {
            remarks.push(table.at("unit", note!("unknown_unit", unit = symbol)));
        }

        let mut own = Row::new(&table, unit, parsed_unit.as_ref(), None, remarks);
        let (value, mut components, readings) = own.read()?;
        for part in table.tables("components")? {
            let part = part.only(&[&["name", "description"], ROW_KEYS].concat())?;
            let (_, mut read, _) = Row::new(&part, unit, parsed_unit.as_ref(), Some(value), remarks).read()?;
            let label = part.text("name")?.or(part.text("description")?).unwrap_or_default();
            read.iter_mut().for_each(|component| component.name = label.to_owned());
            components.append(&mut read);
        }
        let u = numeric::norm(components.iter().map(|component| component.u));
        if !(u.is_finite() && value.is_finite()) {
            return Err(error!("overflow", name = name));
        }
        let has_type_b = components.len() > 1 || table.has("sigma");
        remarks.extend(readings::hints(name, &readings, has_type_b).into_iter().map(|hint| table.at("readings", hint)));
        Ok(Self {
            name: name.to_owned(),
            unit: unit.to_owned(),
            parsed_unit,
            description: table.text("description")?.unwrap_or_default().to_owned(),
            value,
            u,
            dof: match &components[..] {
                [only] => only.dof,
                all => welch_satterthwaite(u, all.iter().map(|component| (component.u, component.dof))),
            },
            readings,
            components,
            path: table.path.clone(),
        })
    }

    /// Points a diagnostic at this input.
    pub fn at(&self, fault: Fault) -> Fault {
        fault.at_key(&self.path).of_input(&self.name)
    }

    /// The components that add something.
    pub fn uncertain_components(&self) -> impl Iterator<Item = &Component> + Clone {
        self.components.iter().filter(|component| component.u > 0.0)
    }

    /// The name of its family; an input of several components is their sum.
    pub fn distribution(&self) -> &'static str {
        match &self.components[..] {
            [] => "constant",
            [only] => only.distribution.family.name(),
            _ => "combined",
        }
    }

    pub fn result(&self) -> InputResult {
        let (name, unit) = (self.name.clone(), self.unit.clone());
        InputResult {
            name,
            unit,
            value: self.value,
            u: self.u,
            dof: self.dof,
            distribution: self.distribution().to_owned(),
            readings: readings::statistics(&self.readings),
        }
    }
}
