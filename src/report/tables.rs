//! The tables of a report.

use super::block::{Block, Cell, Table};
use crate::analysis::Analysis;
use crate::message::{Language, excerpt};
use crate::model::{Basis, Model};
use crate::result::{Joint, OutputResult};
use crate::syntax::{Expression, Form};
use crate::typeset::bracketed;

pub fn head(keys: &[&str], language: Language) -> Vec<Cell> {
    keys.iter().map(|key| Cell::Text(language.word(&format!("report.column.{key}")))).collect()
}

/// The label of numbers in a unit, as the SI writes it: `g / (m/s²)`.
pub fn over_unit(label: &str, unit: &str) -> String {
    match unit.trim() {
        "" | "1" => label.to_owned(),
        unit => format!("{label} / {}", bracketed(unit)),
    }
}

pub fn dof(dof: f64) -> Cell {
    Cell::short(dof, 4)
}

fn family(name: &str, language: Language) -> Cell {
    Cell::Text(language.word(&format!("term.distribution.{name}")))
}

/// EA-4/02 table 4.1.
pub fn budget(analysis: &Analysis, output: usize) -> Table {
    let (model, language, own) = (&analysis.model, analysis.language, &analysis.result.outputs[output]);
    let digits = model.settings.digits.max(3);
    let quantity = |name: &str, value: f64, u: f64, unit: &str| {
        let estimate = Cell::estimate(value, u, digits);
        vec![Cell::Name(name.to_owned()), estimate, Cell::significant(u, digits), Cell::Text(unit.to_owned())]
    };
    let mut rows = Vec::new();
    for (index, row) in own.guf.budget.iter().enumerate() {
        let input = model.inputs.get(index);
        let mut cells = match input {
            Some(input) => quantity(&input.name, input.value, input.u, &input.unit),
            None => vec![Cell::Text(language.word("report.second_order")), Cell::EMPTY, Cell::EMPTY, Cell::EMPTY],
        };
        cells.extend([
            input.map_or(Cell::EMPTY, |input| family(input.distribution(), language)),
            input.map_or(Cell::EMPTY, |input| dof(input.dof)),
            row.sensitivity.map_or(Cell::EMPTY, |c| Cell::short(c, digits + 1)),
            Cell::significant(row.contribution, digits),
            Cell::places(100.0 * row.share, 1),
        ]);
        rows.push(cells);
    }
    let mut total = quantity(&own.name, own.guf.value, own.guf.u, &own.unit);
    total.extend([Cell::EMPTY, dof(own.guf.dof), Cell::EMPTY, Cell::significant(own.guf.u, digits), Cell::EMPTY]);
    rows.push(total);
    let columns = ["quantity", "estimate", "u", "unit", "distribution", "dof", "sensitivity", "contribution", "share"];
    let mut head = head(&columns, language);
    // The column of units is the inputs'; contributions are in the output's.
    head[7] = Cell::Text(over_unit(&head[7].text(language), &own.unit));
    Table { head, rows }
}

/// How each standard uncertainty was found (JCGM 100 7.2.7 a and c).
pub fn components(model: &Model, language: Language) -> Table {
    let rows = model.inputs.iter().flat_map(|input| {
        input.components.iter().map(move |component| {
            let basis = language.word(&format!("term.basis.{}", component.basis.key()));
            let kind = match component.basis {
                Basis::Readings | Basis::KnownSigma => "A",
                // A bare standard uncertainty may be of either type.
                Basis::Standard => "",
                _ => "B",
            };
            vec![
                Cell::Name(input.name.clone()),
                Cell::Text(if component.name.is_empty() {
                    basis
                } else {
                    format!("{basis}: {}", excerpt(&component.name))
                }),
                Cell::Text(kind.to_owned()),
                family(component.distribution.family.name(), language),
                Cell::short(component.divisor, 4),
                Cell::significant(component.u, 3),
                Cell::Text(input.unit.clone()),
                dof(component.dof),
            ]
        })
    });
    let columns = ["quantity", "basis", "type", "distribution", "divisor", "u", "unit", "dof"];
    Table { head: head(&columns, language), rows: rows.collect() }
}

pub fn methods(output: &OutputResult, language: Language) -> Table {
    let rows = output.coverage.iter().map(|(method, coverage)| {
        vec![
            Cell::Text(language.word(&format!("term.method.{}", method.key()))),
            Cell::places(coverage.k, 3),
            Cell::significant(coverage.expanded, 3),
            Cell::Text(output.unit.clone()),
            Cell::places(100.0 * coverage.probability, 2),
            coverage.error.map_or(Cell::EMPTY, |error| Cell::places(100.0 * error, 2)),
            Cell::Text(language.word(if coverage.holds { "report.yes" } else { "report.no" })),
        ]
    });
    let columns = ["method", "k", "expanded", "unit", "probability", "error", "holds"];
    Table { head: head(&columns, language), rows: rows.collect() }
}

pub fn regions(joint: &Joint, language: Language) -> Table {
    let (guf, mcm) = (&joint.guf, joint.mcm.as_ref());
    let mut rows = vec![
        ("ellipsoid.guf", Some(guf.k_ellipsoid), Some(guf.volume_ellipsoid)),
        ("rectangle.guf", Some(guf.k_rectangle), Some(guf.volume_rectangle)),
    ];
    if let Some(mcm) = mcm {
        rows.push(("ellipsoid.mcm", mcm.k_ellipsoid, mcm.volume_ellipsoid));
        rows.push(("rectangle.mcm", mcm.k_rectangle, mcm.volume_rectangle));
        // That of a pair among many outputs has another dimension than the volumes above it.
        let whole = Some(&mcm.smallest_region).filter(|region| region.outputs.len() == guf.covariance.len());
        rows.push(("smallest", None, whole.map(|region| region.volume)));
    }
    let rows = rows.into_iter().filter_map(|(key, k, volume)| {
        let name = Cell::Text(language.word(&format!("report.region.{key}")));
        Some(vec![name, k.map_or(Cell::EMPTY, |k| Cell::places(k, 3)), Cell::significant(volume?, 3)])
    });
    Table { head: head(&["region", "k", "volume"], language), rows: rows.collect() }
}

/// A square matrix, as tables of as many columns as fit a page.
pub fn matrix(names: &[&str], entries: &[Vec<f64>], cell: fn(f64) -> Cell) -> Vec<Block> {
    const COLUMNS: usize = 6;
    let name = |name: &&str| Cell::Name((*name).to_owned());
    let part = |(index, own): (usize, &[&str])| {
        let row = |(label, entries): (&&str, &Vec<f64>)| {
            [name(label)].into_iter().chain(entries[index * COLUMNS..][..own.len()].iter().map(|&x| cell(x))).collect()
        };
        let head = [Cell::EMPTY].into_iter().chain(own.iter().map(name)).collect();
        Block::Table(Table { head, rows: names.iter().zip(entries).map(row).collect() })
    };
    names.chunks(COLUMNS).enumerate().map(part).collect()
}

fn terms(expression: &Expression) -> Vec<&Expression> {
    match &expression.form {
        Form::Sum(parts) => parts.iter().flat_map(|(_, part)| terms(part)).collect(),
        Form::Negative(inner) => terms(inner),
        _ => vec![expression],
    }
}

/// The inputs that enter the output once, times a typed number: their sensitivity is given, not derived
/// (JCGM 100 7.2.7 d).
pub fn given_sensitivities<'a>(model: &'a Model, output: &str) -> Vec<&'a str> {
    let is_number = |factor| matches!(&terms(factor)[..], [Expression { form: Form::Number { .. }, .. }]);
    let own = model.equations.iter().filter(|equation| equation.left.name() == Some(output));
    let scaled = own.flat_map(|equation| terms(&equation.right)).filter_map(|term| {
        let Form::Product(factors) = &term.form else { return None };
        match factors.iter().filter(|(_, factor)| !is_number(factor)).collect::<Vec<_>>()[..] {
            [(false, rest)] => Some(terms(rest)),
            _ => None,
        }
    });
    let sides = model.equations.iter().flat_map(|equation| [&equation.left, &equation.right]);
    let uses: Vec<&str> = sides.flat_map(Expression::names).map(|(name, _)| name).collect();
    let is_given = |name: &&str| {
        model.inputs.iter().any(|input| input.name == *name) && uses.iter().filter(|used| *used == name).count() == 1
    };
    scaled.flatten().filter_map(Expression::name).filter(is_given).collect()
}
