//! The `[[correlations]]` tables, made into groups of inputs that vary together.

use super::{Basis, Input};
use crate::diagnostic::{Fault, error, note};
use crate::document::Table;
use crate::message::{excerpt, list, message};
use crate::numeric::matrix::{self, Factor, Matrix};
use crate::numeric::{connected_sets, dot, standard_deviation};

pub const CORRELATION_KEYS: &[&str] = &["between", "r", "from_readings"];

pub struct Group {
    /// Indexes of inputs, in the order of their names, so that the order of the file changes no draw.
    pub members: Vec<usize>,
    /// Between the inputs; for simultaneous readings, between the means of the readings alone.
    pub correlation: Matrix,
    pub factor: Factor,
    /// The number of simultaneous readings, where the correlations come from them.
    pub simultaneous: Option<usize>,
}

impl Group {
    /// The part of a member's uncertainty that the correlation applies to.
    pub fn correlated_u(&self, input: &Input) -> f64 {
        if self.simultaneous.is_some() { input.components[0].u } else { input.u }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Link {
    Stated(f64),
    Simultaneous,
}

fn read_link(table: &Table, inputs: &[&Input]) -> Result<(Vec<usize>, Link), Fault> {
    let names = table
        .names("between")?
        .filter(|names| names.len() > 1)
        .ok_or_else(|| table.bad("between", message!("wanted.between")))?;
    let mut members = Vec::new();
    for name in names {
        let unknown = || {
            error!("unknown_name.correlation", name = excerpt(name))
                .suggest(name, inputs.iter().map(|input| input.name.as_str()))
        };
        let index =
            inputs.binary_search_by_key(&name, |input| &input.name).map_err(|_| table.at("between", unknown()))?;
        if members.contains(&index) {
            return Err(table.bad("between", message!("wanted.between")));
        }
        members.push(index);
    }
    let r = table.number_that("r", "wanted.correlation", |r| r.abs() <= 1.0)?;
    match (r, table.flag("from_readings")?.unwrap_or(false)) {
        (Some(r), false) => Ok((members, Link::Stated(r))),
        (None, true) => {
            let mut own = members.iter().map(|&index| inputs[index]);
            let first = inputs[members[0]];
            if let Some(input) =
                own.clone().find(|input| input.readings.is_empty() || input.components[0].basis != Basis::Readings)
            {
                Err(table
                    .at("between", error!("not_simultaneous.no_readings", name = &input.name))
                    .of_input(&input.name))
            } else if let Some(other) = own.find(|input| input.readings.len() != first.readings.len()) {
                let (n, m) = (first.readings.len(), other.readings.len());
                Err(table
                    .at("between", error!("not_simultaneous", first = &first.name, n = n, second = &other.name, m = m)))
            } else {
                Ok((members, Link::Simultaneous))
            }
        }
        _ => {
            Err(table
                .at("r", error!("correlation_kind", names = list(members.iter().map(|&index| &inputs[index].name)))))
        }
    }
}

/// JCGM 100 5.2.3
fn from_readings(inputs: &[&Input]) -> Matrix {
    let scores = |input: &&Input| {
        let size = standard_deviation(&input.readings) * (input.readings.len() as f64 - 1.0).sqrt();
        input.readings.iter().map(|x| if size > 0.0 { (x - input.value) / size } else { 0.0 }).collect()
    };
    let scores: Matrix = inputs.iter().map(scores).collect();
    let entry = |i: usize, j: usize| if i == j { 1.0 } else { dot(&scores[i], &scores[j]).clamp(-1.0, 1.0) };
    (0..inputs.len()).map(|i| (0..inputs.len()).map(|j| entry(i, j)).collect()).collect()
}

pub fn read(root: &Table, all: &[Input], remarks: &mut Vec<Fault>) -> Result<Vec<Group>, Fault> {
    let tables = root.tables("correlations")?;
    if tables.is_empty() {
        return Ok(Vec::new());
    }
    let mut order: Vec<usize> = (0..all.len()).collect();
    order.sort_unstable_by_key(|&index| &all[index].name);
    let inputs: Vec<&Input> = order.iter().map(|&index| &all[index]).collect();
    let names = |set: &[usize]| list(set.iter().map(|&index| &inputs[index].name));

    let mut links: Vec<Vec<Option<Link>>> = vec![vec![None; inputs.len()]; inputs.len()];
    for table in tables {
        let table = table.only(CORRELATION_KEYS)?;
        let (members, link) = read_link(&table, &inputs)?;
        for (i, j) in members.iter().flat_map(|&i| members.iter().map(move |&j| (i, j))).filter(|(i, j)| i != j) {
            if links[i][j].replace(link).is_some_and(|earlier| earlier != link) {
                return Err(table.at("between", error!("correlation_twice", names = names(&[i, j]))));
            }
        }
        if let Some(input) = members.iter().map(|&index| inputs[index]).find(|input| input.u == 0.0) {
            remarks.push(table.at("between", note!("correlated_constant", name = &input.name)));
        }
    }

    let linked = |i: usize, j: usize| match links[i][j] {
        Some(Link::Stated(r)) => r != 0.0 && inputs[i].u > 0.0 && inputs[j].u > 0.0,
        other => other.is_some(),
    };
    let mut groups = Vec::new();
    for set in connected_sets(inputs.len(), &linked).into_iter().filter(|set| set.len() > 1) {
        let own: Vec<Link> =
            set.iter().flat_map(|&i| set.iter().filter_map(|&j| links[i][j]).collect::<Vec<_>>()).collect();
        let simultaneous = own.contains(&Link::Simultaneous).then(|| inputs[set[0]].readings.len());
        if simultaneous.is_some() && own.iter().any(|link| *link != Link::Simultaneous) {
            return Err(root.at("correlations", error!("mixed_correlation", names = names(&set))));
        }
        let stated = |i: usize, j: usize| if let Some(Link::Stated(r)) = links[i][j] { r } else { f64::from(i == j) };
        let correlation = match simultaneous {
            Some(_) => from_readings(&set.iter().map(|&index| inputs[index]).collect::<Vec<_>>()),
            None => set.iter().map(|&i| set.iter().map(|&j| stated(i, j)).collect()).collect(),
        };
        let factor = Factor::new(&correlation, 1e-14);
        if let Some(mut conflict) = factor.conflict(&correlation).filter(|_| simultaneous.is_none()) {
            // Name only inputs without which the rest could hold.
            for candidate in conflict.clone().into_iter().filter(|_| set.len() <= 60) {
                let fewer: Vec<usize> = conflict.iter().copied().filter(|&member| member != candidate).collect();
                let part = matrix::select(&correlation, &fewer);
                conflict = if Factor::new(&part, 1e-14).conflict(&part).is_some() { fewer } else { conflict };
            }
            let conflict: Vec<usize> = conflict.into_iter().map(|member| set[member]).collect();
            return Err(root.at("correlations", error!("impossible_correlation", names = names(&conflict))));
        }
        groups.push(Group {
            members: set.iter().map(|&index| order[index]).collect(),
            correlation,
            factor,
            simultaneous,
        });
    }
    Ok(groups)
}
