//! Where a block's draws come from: one independent input, or one group of correlated inputs.

use super::copula::{Copula, correlated_scores};
use crate::diagnostic::{Fault, warning};
use crate::distribution::{Distribution, Stream, draw_gamma};
use crate::message::places;
use crate::model::{Group, Input, Model};
use crate::numeric::{add_scaled, matrix::Matrix};

/// Components that are drawn each on its own, with their stream keys.
struct Parts(Vec<(u64, Distribution)>);

impl Parts {
    fn new(input: &Input, skip: usize) -> Self {
        let components = input.components.iter().enumerate().skip(skip).filter(|(_, component)| component.u > 0.0);
        Self(
            components
                .map(|(number, component)| (Stream::key(&input.name, number), component.distribution.clone()))
                .collect(),
        )
    }
}

enum Kind {
    Independent {
        estimate: f64,
        parts: Parts,
    },
    Stated(Copula),
    /// The multivariate t of JCGM 102 5.3.2; a member is (estimate, scale, its other components).
    Simultaneous {
        rows: Matrix,
        dof: f64,
        members: Vec<(f64, f64, Parts)>,
    },
}

pub struct Source {
    pub inputs: Vec<usize>,
    key: u64,
    kind: Kind,
}

/// The degrees of freedom that n simultaneous readings of N quantities are drawn with.
fn simultaneous_dof(group: &Group) -> Option<usize> {
    group.simultaneous.map(|n| if n > group.members.len() { n - group.members.len() } else { n - 1 })
}

/// The least degrees of freedom of any t distribution in an input's draws.
pub fn least_dof(model: &Model, input: usize) -> f64 {
    let joint = model.groups.iter().filter(|group| group.members.contains(&input)).find_map(simultaneous_dof);
    let components = model.inputs[input].components.iter().enumerate().filter(|(_, component)| component.u > 0.0);
    let dofs = components.filter_map(|(number, component)| {
        joint.filter(|_| number == 0).map(|dof| dof as f64).or(component.distribution.family.t_dof())
    });
    dofs.fold(f64::INFINITY, f64::min)
}

impl Source {
    pub fn new(model: &Model, input: usize, remarks: &mut Vec<Fault>) -> Self {
        let Some(group) = model.groups.iter().find(|group| group.members.contains(&input)) else {
            let kind =
                Kind::Independent { estimate: model.inputs[input].value, parts: Parts::new(&model.inputs[input], 0) };
            return Self { inputs: vec![input], key: 0, kind };
        };
        let kind = if let Some((n, dof)) = group.simultaneous.zip(simultaneous_dof(group)) {
            if n <= group.members.len() {
                let names = model.input_names(group.members.iter().copied());
                remarks.push(
                    warning!("few_simultaneous_readings", names = names, n = n, dof = dof).at_key(&["correlations"]),
                );
            }
            // The scale matrix is (sums of squares and products)/(ν·n), and u² is their diagonal over n·(n − 1).
            let stretch = ((n - 1) as f64 / dof as f64).sqrt();
            let inputs = group.members.iter().map(|&input| &model.inputs[input]);
            let members =
                inputs.map(|input| (input.value, stretch * group.correlated_u(input), Parts::new(input, 1))).collect();
            Kind::Simultaneous { rows: group.factor.rows.clone(), dof: dof as f64, members }
        } else {
            let copula = Copula::new(model, group);
            if let Some(([i, j], reached)) = copula.missed {
                let names = model.input_names([group.members[i], group.members[j]]);
                let remark = warning!(
                    "correlation_not_reached",
                    names = names,
                    r = group.correlation[i][j],
                    reached = places(reached, 3)
                );
                remarks.push(remark.at_key(&["correlations"]));
            }
            Kind::Stated(copula)
        };
        Self {
            inputs: group.members.clone(),
            key: Stream::key(&model.inputs[group.members[0]].name, usize::from(u16::MAX)),
            kind,
        }
    }

    /// Draws one block for each of its inputs.
    pub fn fill(&self, seed: u64, block: usize, out: &mut [Vec<f64>], scratch: &mut Matrix) {
        let add = |parts: &[(u64, Distribution)], out: &mut [f64], draws: &mut [f64]| {
            for (key, distribution) in parts {
                distribution.fill(&mut Stream::new(seed, *key, block), 0.0, draws);
                add_scaled(out, 1.0, draws);
            }
        };
        match &self.kind {
            Kind::Independent { estimate, parts } => match parts.0.split_first() {
                Some(((key, first), others)) => {
                    first.fill(&mut Stream::new(seed, *key, block), *estimate, &mut out[0]);
                    add(others, &mut out[0], &mut scratch[0]);
                }
                None => out[0].fill(*estimate),
            },
            Kind::Stated(copula) => copula.fill(&mut Stream::new(seed, self.key, block), out, scratch),
            Kind::Simultaneous { rows, dof, members } => {
                let stream = &mut Stream::new(seed, self.key, block);
                correlated_scores(rows, stream, out, scratch);
                scratch[0].iter_mut().for_each(|stretch| *stretch = (dof / 2.0 / draw_gamma(dof / 2.0, stream)).sqrt());
                for ((estimate, scale, _), out) in members.iter().zip(out.iter_mut()) {
                    out.iter_mut().zip(&scratch[0]).for_each(|(z, stretch)| *z = estimate + scale * stretch * *z);
                }
                members.iter().zip(out).for_each(|((.., parts), out)| add(&parts.0, out, &mut scratch[0]));
            }
        }
    }
}
