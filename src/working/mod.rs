//! An evaluation as a student would write it out: each step in MathML, with its formula and then its numbers.

mod algebra;
mod inputs;
mod propagation;
#[cfg(test)]
mod tests;

use crate::message::Language;
use crate::model::Model;
use crate::numeric::decimal::{Decimal, Rounding};
use crate::result::OutputResult;
use crate::syntax::{self, Expression, Form};
use crate::typeset::{self, MathMl, Notation};
use serde::Serialize;

/// Past so many inputs or terms, a written-out list helps nobody.
const LONGEST: usize = 30;

#[derive(Serialize)]
pub struct Step {
    title: String,
    text: String,
    /// HTML, in which the user's text is escaped.
    lines: Vec<String>,
}

fn symbol(name: &str) -> Expression {
    Form::Name(name.to_owned()).into()
}

/// u(x), say.
fn of(function: &str, name: &str) -> Expression {
    Form::Call(function.to_owned(), vec![symbol(name)]).into()
}

/// A number to at most so many digits, with its unit.
fn figure(x: f64, digits: usize, unit: &str) -> Expression {
    if !x.is_finite() {
        return symbol("∞");
    }
    let value = Decimal::significant(x.abs(), digits, Rounding::Nearest).text().parse().unwrap_or(x.abs());
    let size = Form::Number {
        value,
        unit: Some(crate::statement::unit_suffix(unit).trim().to_owned()).filter(|unit| !unit.is_empty()),
    }
    .into();
    if x < 0.0 { Form::Negative(Box::new(size)).into() } else { size }
}

/// An estimate, to the fourth digit of its uncertainty.
fn estimate(x: f64, u: f64, unit: &str) -> Expression {
    figure(x, (libm::log10(x.abs()).floor() - libm::log10(u).floor() + 4.0).clamp(4.0, 15.0) as usize, unit)
}

/// A formula of our own, with some of its names replaced.
fn formula(text: &str, values: &[(&str, &Expression)]) -> Expression {
    let parsed =
        syntax::parse(&format!("y = {text}")).pop().and_then(Result::ok).map_or_else(|| symbol(text), |own| own.right);
    parsed.replaced(&|name| values.iter().find(|(own, _)| *own == name).map(|(_, value)| (*value).clone()))
}

fn sum(terms: impl Iterator<Item = Expression>) -> Expression {
    Form::Sum(terms.map(|term| (false, term)).collect()).into()
}

struct Writer<'a> {
    model: &'a Model,
    output: &'a OutputResult,
    language: Language,
    steps: Vec<Step>,
}

impl Writer<'_> {
    /// Starts the step whose title and text are the messages `working.<key>` and `working.<key>.<variant>`.
    fn step(&mut self, key: &str, variant: &str) {
        let [title, text] =
            [format!("working.{key}"), format!("working.{key}.{variant}")].map(|key| self.language.word(&key));
        self.steps.push(Step { title, text, lines: Vec::new() });
    }

    fn write(&mut self, parts: &[String]) {
        self.steps.last_mut().into_iter().for_each(|step| step.lines.push(MathMl::line(parts)));
    }

    /// a = b = c, where `start` is already set; a side that repeats the one before is dropped.
    fn chain_from(&mut self, start: Vec<String>, sides: &[Expression]) {
        let mut sides: Vec<Vec<String>> =
            sides.iter().map(|side| typeset::terms(side, &MathMl, self.language)).collect();
        sides.dedup();
        let signed = sides.into_iter().flat_map(|mut side| {
            side[0].insert_str(0, &MathMl.sign('='));
            side
        });
        self.write(&start.into_iter().chain(signed).collect::<Vec<_>>());
    }

    fn chain(&mut self, left: &Expression, sides: &[Expression]) {
        self.chain_from(typeset::terms(left, &MathMl, self.language), sides);
    }
}

pub fn steps(model: &Model, output: &OutputResult, language: Language) -> Vec<Step> {
    let mut writer = Writer { model, output, language, steps: Vec::new() };
    let function = propagation::function(model, &output.name);
    writer.inputs();
    writer.estimate(function.as_ref());
    writer.sensitivities(function.as_ref());
    writer.combination();
    writer.expansion();
    writer.steps
}
