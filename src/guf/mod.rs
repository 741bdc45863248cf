//! The GUM uncertainty framework: the law of propagation, the budget, and degrees of freedom (JCGM 100 5 and G).

mod joint;
mod second_order;
mod terms;

use crate::diagnostic::{Fault, error, warning};
use crate::message::about;
use crate::model::{Model, Output};
use crate::numeric::{norm, special::t_factor, square};
use crate::result::{BudgetRow, Guf};
pub use joint::{ellipsoid_volume, joint, rectangle_volume, singular_tolerance};
pub use terms::Term;

/// The name of the budget's row for the second-order terms; no input can have it.
pub const SECOND_ORDER_ROW: &str = "(second order)";

/// ν_eff of terms (uᵢ, νᵢ) whose combined uncertainty is u (JCGM 100 G.4.1).
pub fn welch_satterthwaite(u: f64, terms: impl Iterator<Item = (f64, f64)>) -> f64 {
    1.0 / terms
        .filter(|(part, _)| *part != 0.0 && u > 0.0)
        .map(|(part, dof)| square(square(part / u)) / dof)
        .sum::<f64>()
        .abs()
}

/// The terms that an output's ν_eff comes from.
#[cfg(any(target_arch = "wasm32", test))]
pub fn dof_terms(model: &Model, guf: &Guf) -> Vec<(f64, f64)> {
    let c: Vec<f64> = guf.budget.iter().map(|row| row.sensitivity.unwrap_or(0.0)).collect();
    terms::split(model, "", &c, &mut Vec::new()).1
}

/// A column of L, where U_x = L·Lᵀ: the inputs that one independent cause moves, and by how much.
type Direction = Vec<(usize, f64)>;

fn directions(model: &Model) -> Vec<Direction> {
    let mut own: Vec<f64> = model.inputs.iter().map(|input| input.u).collect();
    let mut directions = Vec::new();
    for group in &model.groups {
        for k in 0..group.factor.rank() {
            let rows = group.members.iter().zip(&group.factor.rows).filter(|(_, row)| row[k] != 0.0);
            directions
                .push(rows.map(|(&input, row)| (input, row[k] * group.correlated_u(&model.inputs[input]))).collect());
        }
        for &input in &group.members {
            let beside_readings = model.inputs[input].components.iter().skip(1).map(|component| component.u);
            own[input] = if group.simultaneous.is_some() { norm(beside_readings) } else { 0.0 };
        }
    }
    directions.extend(own.into_iter().enumerate().filter(|(_, u)| *u > 0.0).map(|entry| vec![entry]));
    directions
}

/// Lᵀ·g. What is left of contributions that cancel is rounding.
fn project(directions: &[Direction], gradient: &[f64]) -> Vec<f64> {
    let along = |direction: &Direction| {
        let parts = direction.iter().map(|&(input, step)| step * gradient[input]);
        let sum: f64 = parts.clone().sum();
        if sum.abs() < 2.0 * f64::EPSILON * parts.map(f64::abs).sum::<f64>() { 0.0 } else { sum }
    };
    directions.iter().map(along).collect()
}

/// One output, linearised.
pub struct Linearised {
    pub guf: Guf,
    /// Its change along each independent direction; their root sum of squares is the first-order u.
    projections: Vec<f64>,
    /// A bound on the rounding error of its value.
    pub noise: f64,
    /// The independent terms of the linear model; None where correlation leaves no such form.
    pub terms: Option<Vec<Term>>,
    /// Whether first order misses much of the variance.
    pub nonlinear: bool,
    /// The input that bends the model most.
    pub bending: Option<usize>,
}

pub struct Propagation {
    pub outputs: Vec<Linearised>,
    /// With `order = 2`, what second order adds to each covariance, over the two first scales.
    second_order: Option<second_order::Covariance>,
}

/// (the sensitivities, the rounding noise of the value). An exact input may have no derivative.
fn sensitivities(model: &Model, output: &Output) -> Result<(Vec<Option<f64>>, f64), Fault> {
    let gradient = model.tape.gradient(output.explicit, &model.tape.values);
    let sensitivity = |(input, &node): (&crate::model::Input, &usize)| match gradient.by[node] {
        c if (c * input.u).is_finite() => Ok(Some(c + 0.0)),
        _ if input.u == 0.0 => Ok(None),
        c if c.is_finite() => Err(input.at(error!("overflow", name = &output.name))),
        _ => {
            let steep = model
                .tape
                .ancestors(&[output.explicit])
                .into_iter()
                .rfind(|&id| !model.tape.exact[id] && !gradient.by[id].is_finite());
            let fault = error!("no_derivative", name = &output.name, input = &input.name);
            Err(fault.at(steep.map(|id| model.tape.spans[id]).unwrap_or_default()).of_input(&input.name))
        }
    };
    Ok((model.inputs.iter().zip(&model.input_nodes).map(sensitivity).collect::<Result<_, _>>()?, gradient.noise))
}

pub fn propagate(model: &Model, remarks: &mut Vec<Fault>) -> Result<Propagation, Fault> {
    let (settings, directions) = (&model.settings, directions(model));
    let first: Vec<_> = model.outputs.iter().map(|output| sensitivities(model, output)).collect::<Result<_, _>>()?;
    let gradients: Vec<Vec<f64>> = first.iter().map(|(c, _)| c.iter().map(|c| c.unwrap_or(0.0)).collect()).collect();
    let projections: Vec<Vec<f64>> = gradients.iter().map(|c| project(&directions, c)).collect();
    let (series, second_order) = second_order::evaluate(model, &directions, &projections);

    let mut outputs = Vec::new();
    for (index, (output, projections)) in model.outputs.iter().zip(projections).enumerate() {
        let (name, c, noise, series) = (&output.name, &gradients[index], first[index].1, &series[index]);
        let first_u = norm(projections.iter().copied());
        let u_second_order =
            series.u.map(|u| if (u - first_u).abs() <= 4.0 * noise && first_u == 0.0 { first_u } else { u });
        let u = match u_second_order {
            _ if !settings.second_order => first_u,
            Some(u) => u,
            None => return Err(error!("no_second_order", name = name).at_key(&["settings", "order"])),
        };
        let bending = series.bending.map(|input| &model.inputs[input]);
        let nonlinearity = match u_second_order {
            None => Some(warning!("nonlinear.series", name = name)),
            Some(second) if (second - first_u).abs() > 0.05 * first_u => Some(match settings.second_order {
                true => warning!("nonlinear.included", name = name, first = about(first_u), second = about(second)),
                false => warning!("nonlinear", name = name, first = about(first_u), second = about(second)),
            }),
            _ if second_order::hides_variation(model, output, &directions, first_u, noise) => {
                Some(warning!("nonlinear.flat", name = name))
            }
            _ => None,
        };
        let nonlinear = nonlinearity.is_some();
        remarks.extend(nonlinearity.map(|remark| if let Some(input) = bending { input.at(remark) } else { remark }));
        if u > 0.0 && noise > 0.02 * u {
            remarks.push(warning!("precision", name = name, noise = about(noise), u = about(u)));
        }

        let added =
            settings.second_order.then(|| ((u - first_u).abs().sqrt() * (u + first_u).sqrt()).copysign(u - first_u));
        let (mut terms, dof_terms) = terms::split(model, name, c, remarks);
        terms.iter_mut().for_each(|terms| terms::add_second_order(terms, first_u, u));
        let dof = welch_satterthwaite(u, dof_terms.into_iter());
        let k = t_factor(settings.p, settings.rounded_dof(dof));
        if !(k * u + output.value.abs()).is_finite() {
            return Err(error!("overflow", name = name));
        }

        let contributions = model.inputs.iter().zip(c).map(|(input, c)| c * input.u + 0.0);
        let (total, independent) = (norm(contributions.clone().chain(added)), norm(contributions.clone()));
        let share = |part: f64| if total > 0.0 { square(part / total) } else { 0.0 };
        let row = |name: &str, sensitivity, contribution| BudgetRow {
            name: name.to_owned(),
            sensitivity,
            contribution,
            share: share(contribution),
        };
        let rows = model
            .inputs
            .iter()
            .zip(&first[index].0)
            .zip(contributions)
            .map(|((input, c), part)| row(&input.name, *c, part));
        let budget = rows.chain(added.map(|part| row(SECOND_ORDER_ROW, None, part))).collect();
        let correlation_share =
            Some(share(first_u) - share(independent)).filter(|share| share.abs() > 1e-14).unwrap_or(0.0);
        let guf = Guf { value: output.value, u, dof, k, expanded: k * u, u_second_order, budget, correlation_share };
        outputs.push(Linearised { guf, projections, noise, terms, nonlinear, bending: series.bending });
    }
    Ok(Propagation { outputs, second_order })
}
