//! The equations as a whole: which lines define a quantity, in what order, and which quantities are the outputs.

use super::lower::{Lowerer, Quantity};
use super::{Input, OUTPUT_KEYS, Output};
use crate::diagnostic::{Fault, Span, error, note};
use crate::document::Table;
use crate::limits;
use crate::message::{excerpt, list};
use crate::syntax::{Equation, complex_part};
use crate::tape::{Id, Node, Tape};
use crate::units::Unit;
use std::collections::{HashMap, HashSet};

pub struct Lowered {
    pub tape: Tape,
    pub input_nodes: Vec<Id>,
    pub outputs: Vec<Output>,
    pub unknowns: Vec<(String, Id)>,
    /// What each implicit equation sets to zero, and its line.
    pub residuals: Vec<(Id, Span)>,
}

/// An `[outputs.*]` table.
#[derive(Default)]
struct Wanted {
    name: String,
    unit: Option<(String, Unit)>,
    description: String,
    guess: Option<f64>,
    path: Vec<String>,
}

impl Wanted {
    fn read((name, table): (String, Table), check_units: bool) -> Result<Self, Fault> {
        let table = table.only(OUTPUT_KEYS)?;
        let parse = |text: &str| match Unit::parse(text) {
            Err(fault) if check_units => Err(table.at("unit", fault)),
            unit => Ok((text.to_owned(), unit.unwrap_or_default())),
        };
        let unit = table.text("unit")?.map(str::trim).filter(|text| !text.is_empty()).map(parse).transpose()?;
        let description = table.text("description")?.unwrap_or_default().to_owned();
        Ok(Self { name, unit, description, guess: table.number("guess")?, path: table.path })
    }
}

fn whole(name: &str) -> &str {
    complex_part(name).map_or(name, |(whole, _)| whole)
}

/// The names that the outputs need, directly or through other lines.
pub fn names_reaching<'a>(equations: &'a [Equation], outputs: &'a [Output]) -> HashSet<&'a str> {
    let mut lines: HashMap<&str, Vec<&Equation>> = HashMap::new();
    for equation in equations {
        equation.left.names().iter().for_each(|(name, _)| lines.entry(whole(name)).or_default().push(equation));
    }
    let mut waiting: Vec<&str> = outputs.iter().map(|output| output.name.as_str()).collect();
    if outputs.iter().any(|output| output.node != output.explicit) {
        waiting.extend(lines.keys());
        waiting.extend(equations.iter().flat_map(|equation| equation.right.names()).map(|(name, _)| name));
    }
    let mut reached = HashSet::new();
    while let Some(name) = waiting.pop() {
        reached.insert(name);
        for equation in lines.remove(whole(name)).unwrap_or_default() {
            waiting.extend(equation.right.names().iter().map(|(name, _)| name));
        }
    }
    reached
}

struct Lines<'a> {
    /// (name, line), in the order of the file.
    definitions: Vec<(&'a str, &'a Equation)>,
    index: HashMap<&'a str, usize>,
    implicit: Vec<&'a Equation>,
}

impl<'a> Lines<'a> {
    fn sort(equations: &'a [Equation], inputs: &[Input], wanted: &[Wanted]) -> Result<Self, Fault> {
        let unknowns: Vec<&str> =
            wanted.iter().filter(|output| output.guess.is_some()).map(|output| output.name.as_str()).collect();
        let leaves = inputs.iter().map(|input| input.name.as_str()).chain(unknowns.iter().copied());
        let taken: HashSet<&str> = leaves.flat_map(|name| [name, whole(name)]).collect();
        let mut lines = Self { definitions: Vec::new(), index: HashMap::new(), implicit: Vec::new() };
        for equation in equations {
            match equation.left.name() {
                Some(name) if !taken.contains(name) && !lines.index.contains_key(name) => {
                    lines.index.insert(name, lines.definitions.len());
                    lines.definitions.push((name, equation));
                }
                _ if !unknowns.is_empty() => lines.implicit.push(equation),
                Some(name) if taken.contains(name) => {
                    return Err(error!("defined_twice.input", name = name).at(equation.left.span));
                }
                Some(name) => return Err(error!("defined_twice", name = name).at(equation.left.span)),
                None => {
                    let names = equation.left.names().into_iter().chain(equation.right.names()).map(|(name, _)| name);
                    let mut new: Vec<&str> =
                        names.filter(|name| !taken.contains(name) && !lines.index.contains_key(name)).collect();
                    new.sort_unstable();
                    new.dedup();
                    let fault = if new.is_empty() {
                        error!("no_unknown")
                    } else {
                        error!("no_unknown.named", names = list(new))
                    };
                    return Err(fault.at(equation.left.span));
                }
            }
        }
        Ok(lines)
    }

    /// The definitions that a name refers to.
    fn referred(&self, name: &str) -> Vec<usize> {
        let get = |name: &str| self.index.get(name).copied();
        let parts = || ["re", "im"].into_iter().filter_map(|part| get(&format!("{name}.{part}"))).collect();
        get(name).or_else(|| get(whole(name))).map_or_else(parts, |index| vec![index])
    }

    fn needs(&self, equation: &Equation, both_sides: bool) -> Vec<usize> {
        let left = if both_sides { equation.left.names() } else { Vec::new() };
        left.into_iter().chain(equation.right.names()).flat_map(|(name, _)| self.referred(name)).collect()
    }

    /// Each definition after those that it needs. Without recursion, since a chain may be thousands long.
    fn order(&self) -> Result<Vec<usize>, Fault> {
        let mut needs: Vec<Vec<usize>> =
            self.definitions.iter().map(|(_, equation)| self.needs(equation, false)).collect();
        let (mut order, mut done, mut open) = (Vec::new(), vec![false; needs.len()], vec![false; needs.len()]);
        for first in 0..needs.len() {
            let mut path = Vec::from_iter((!done[first]).then_some(first));
            while let Some(&line) = path.last() {
                open[line] = true;
                match needs[line].pop() {
                    Some(next) if done[next] => {}
                    Some(next) if open[next] => {
                        let circle =
                            path.iter().skip_while(|&&line| line != next).map(|&line| self.definitions[line].0);
                        return Err(error!("cycle", names = list(circle)).at(self.definitions[next].1.left.span));
                    }
                    Some(next) => path.push(next),
                    None => {
                        done[line] = true;
                        order.extend(path.pop());
                    }
                }
            }
        }
        Ok(order)
    }

    /// Every defined name that no other line uses.
    fn results(&self) -> Vec<&'a str> {
        let defining = self.definitions.iter().flat_map(|(_, equation)| self.needs(equation, false));
        let used: HashSet<usize> =
            defining.chain(self.implicit.iter().flat_map(|equation| self.needs(equation, true))).collect();
        self.definitions
            .iter()
            .enumerate()
            .filter(|(index, _)| !used.contains(index))
            .map(|(_, (name, _))| *name)
            .collect()
    }
}

/// Every name that stands for nothing, each once.
fn unknown_names(equations: &[Equation], lines: &Lines, lowerer: &mut Lowerer) -> Vec<Fault> {
    let mut known: Vec<String> =
        lowerer.names.keys().cloned().chain(lines.index.keys().map(|name| (*name).to_owned())).collect();
    known.sort_unstable();
    let (mut faults, mut seen) = (Vec::new(), HashSet::new());
    for equation in equations {
        for (name, span) in equation.left.names().into_iter().chain(equation.right.names()) {
            let is_known = !lines.referred(name).is_empty() || !matches!(lowerer.named(name), Ok(None));
            if !is_known && faults.len() < 20 && seen.insert(name) {
                let others = known.iter().map(String::as_str).filter(|other| Some(*other) != equation.left.name());
                faults.push(error!("unknown_name", name = excerpt(name)).suggest(name, others).at(span));
            }
        }
    }
    faults
}

/// An input's unit where one has the dimension, else the product of the units that went in.
fn natural_unit(lowerer: &Lowerer, quantity: &Quantity, inputs: &[Input]) -> (String, Unit) {
    let unit = lowerer.temperature_unit(quantity).unwrap_or_else(|| quantity.unit.clone());
    let typed = || inputs.iter().filter_map(|input| Some((input.unit.clone(), input.parsed_unit.clone()?)));
    let same = typed().find(|(_, own)| own.same_as(&unit) && (own.point == unit.point || !unit.is_temperature()));
    // A ratio of lengths is not in degrees, nor in per cent, because some input is.
    let like = || {
        typed().find(|(_, own)| !unit.is_dimensionless() && !unit.is_temperature() && unit.conversion(own).is_some())
    };
    let made = || {
        if unit.is_dimensionless() && !unit.is_level() { Default::default() } else { (unit.to_string(), unit.clone()) }
    };
    same.filter(|_| !unit.is_one()).or_else(like).unwrap_or_else(made)
}

fn outputs_of(wanted: &Wanted, lowerer: &mut Lowerer, lines: &Lines, inputs: &[Input]) -> Result<Vec<Output>, Fault> {
    let name = &wanted.name;
    let line = lines.referred(name).first().map(|&index| lines.definitions[index].1.left.span);
    lowerer.tape.span = line.unwrap_or_default();
    let unknown = || {
        error!("unknown_name.output", name = excerpt(name))
            .suggest(name, lines.definitions.iter().map(|(name, _)| *name))
    };
    let quantity = lowerer.named(name)?.ok_or_else(|| unknown().at_key(&wanted.path))?;
    let label = || inputs.iter().find(|input| input.name == *name).map(|input| (input.unit.clone(), Unit::default()));
    let (unit, target) = match wanted.unit.clone() {
        Some(given) => given,
        None if lowerer.check_units => natural_unit(lowerer, &quantity, inputs),
        None => label().unwrap_or_default(),
    };
    let at_unit = [wanted.path.clone(), vec!["unit".to_owned()]].concat();
    let quantity = match lowerer.check_units {
        true => lowerer
            .output(name, quantity, &target)
            .map_err(|fault| if fault.key.is_empty() { fault.at_key(&at_unit) } else { fault })?,
        false => quantity,
    };
    for symbol in target.unknown_symbols().filter(|_| lowerer.check_units).collect::<Vec<_>>() {
        lowerer.remark(note!("unknown_unit", unit = symbol).at_key(&at_unit));
    }
    let output = |(name, node)| Output {
        name,
        unit: unit.clone(),
        description: wanted.description.clone(),
        node,
        explicit: node,
        value: 0.0,
    };
    Ok(real_parts(name, &quantity).into_iter().map(output).collect())
}

fn real_parts(name: &str, quantity: &Quantity) -> Vec<(String, Id)> {
    match quantity.im {
        Some(im) => vec![(format!("{name}.re"), quantity.re), (format!("{name}.im"), im)],
        None => vec![(name.to_owned(), quantity.re)],
    }
}

pub fn lower(
    equations: &[Equation],
    inputs: &[Input],
    tables: Vec<(String, Table)>,
    check_units: bool,
    remarks: &mut Vec<Fault>,
) -> Result<Lowered, Vec<Fault>> {
    let one = |fault| vec![fault];
    let wanted: Vec<Wanted> =
        tables.into_iter().map(|table| Wanted::read(table, check_units)).collect::<Result<_, _>>().map_err(one)?;
    let lines = Lines::sort(equations, inputs, &wanted).map_err(one)?;
    let mut lowerer =
        Lowerer { tape: Tape::default(), names: HashMap::new(), labels: HashMap::new(), check_units, remarks };

    // In the order of their names, so that the order of the file changes no bit of the arithmetic.
    let mut by_name: Vec<usize> = (0..inputs.len()).collect();
    by_name.sort_unstable_by_key(|&index| &inputs[index].name);
    let mut input_nodes = vec![0; inputs.len()];
    for index in by_name {
        let input = &inputs[index];
        input_nodes[index] = lowerer.tape.push(Node::Input(index), input.value, input.u == 0.0);
        let quantity = lowerer.leaf(input_nodes[index], &input.name, &input.parsed_unit.clone().unwrap_or_default());
        if lowerer.names.insert(input.name.clone(), quantity).is_some() {
            return Err(one(input.at(error!("defined_twice", name = &input.name))));
        }
    }
    let mut unknowns = Vec::new();
    for (output, guess) in wanted.iter().filter_map(|output| Some((output, output.guess?))) {
        let node = lowerer.tape.push(Node::Unknown(unknowns.len()), guess, false);
        let quantity = lowerer.leaf(node, &output.name, &output.unit.clone().unwrap_or_default().1);
        if lowerer.names.insert(output.name.clone(), quantity).is_some() {
            return Err(one(error!("defined_twice.unknown", name = &output.name).at_key(&output.path)));
        }
        unknowns.push((output.name.clone(), node));
    }
    let faults = unknown_names(equations, &lines, &mut lowerer);
    if !faults.is_empty() {
        return Err(faults);
    }
    let lowered = Lowered { tape: Tape::default(), input_nodes, outputs: Vec::new(), unknowns, residuals: Vec::new() };
    lower_lines(lowered, lowerer, &lines, wanted, inputs).map_err(one)
}

fn lower_lines(
    mut lowered: Lowered,
    mut lowerer: Lowerer,
    lines: &Lines,
    mut wanted: Vec<Wanted>,
    inputs: &[Input],
) -> Result<Lowered, Fault> {
    for (name, equation) in lines.order()?.into_iter().map(|index| lines.definitions[index]) {
        let quantity = lowerer.lower(&equation.right)?;
        lowerer.names.insert(name.to_owned(), quantity);
    }
    for equation in &lines.implicit {
        let (left, right) = (lowerer.lower(&equation.left)?, lowerer.lower(&equation.right)?);
        lowerer.tape.span = equation.span();
        lowered.residuals.extend(lowerer.residuals(left, right)?.into_iter().map(|id| (id, equation.span())));
    }
    if wanted.is_empty() {
        let names = if lines.definitions.is_empty() {
            inputs.iter().map(|input| input.name.as_str()).collect()
        } else {
            lines.results()
        };
        wanted = names.into_iter().map(|name| Wanted { name: name.to_owned(), ..Wanted::default() }).collect();
    }
    for output in &wanted {
        lowered.outputs.extend(outputs_of(output, &mut lowerer, lines, inputs)?);
        limits::OUTPUTS.check(lowered.outputs.len())?;
    }
    if lowered.outputs.is_empty() {
        return Err(error!("empty_model").at_key(&["model"]));
    }
    Ok(Lowered { tape: lowerer.tape, ..lowered })
}
