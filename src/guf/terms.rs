//! The linearised model as a sum of independent terms: for Welch-Satterthwaite, and for the coverage methods.

use crate::diagnostic::{Fault, warning};
use crate::distribution::Distribution;
use crate::model::{Group, Model};
use crate::numeric::{connected_sets, norm};

/// One term of the linearised model, in the output's unit.
#[derive(Clone)]
pub struct Term {
    /// None for correlated normal inputs merged into one, and for the second-order terms.
    pub input: Option<usize>,
    pub distribution: Distribution,
    /// |c|·u
    pub u: f64,
}

impl Term {
    fn normal(u: f64) -> Self {
        Self { input: None, distribution: Distribution::normal(u), u }
    }
}

/// The contributing members of a group, by their places in it, in sets that are correlated with each other.
fn correlated_sets(model: &Model, group: &Group, c: &[f64]) -> Vec<Vec<usize>> {
    let contributes =
        |place: &usize| c[group.members[*place]] * group.correlated_u(&model.inputs[group.members[*place]]) != 0.0;
    let places: Vec<usize> = (0..group.members.len()).filter(contributes).collect();
    // Simultaneous readings are one sample even where they happen to be uncorrelated.
    let sets = connected_sets(places.len(), &|i, j| {
        group.simultaneous.is_some() || group.correlation[places[i]][places[j]] != 0.0
    });
    sets.into_iter().map(|set| set.into_iter().map(|i| places[i]).collect()).collect()
}

/// (the terms, unless correlation prevents them; each term's (u, dof))
pub fn split(model: &Model, output: &str, c: &[f64], remarks: &mut Vec<Fault>) -> (Option<Vec<Term>>, Vec<(f64, f64)>) {
    let (mut terms, mut dofs, mut independent) = (Vec::new(), Vec::new(), true);
    // How many of each input's components a group has taken.
    let mut taken = vec![0; model.inputs.len()];
    for group in &model.groups {
        for set in correlated_sets(model, group, c).into_iter().filter(|set| set.len() > 1) {
            let members = || set.iter().map(|&place| group.members[place]);
            let inputs = || members().map(|member| &model.inputs[member]);
            let parts: Vec<f64> =
                members().zip(inputs()).map(|(member, input)| c[member] * group.correlated_u(input)).collect();
            let along =
                |k: usize| set.iter().zip(&parts).map(|(&place, part)| part * group.factor.rows[place][k]).sum::<f64>();
            let u = norm((0..group.factor.rank()).map(along).collect::<Vec<_>>());
            let least_dof = inputs().map(|input| input.dof).fold(f64::INFINITY, f64::min);
            if group.simultaneous.is_none() && least_dof.is_finite() {
                let remark = warning!(
                    "dof_with_correlation",
                    name = output,
                    names = model.input_names(members()),
                    dof = crate::message::about(least_dof)
                );
                remarks.push(remark.at_key(&["correlations"]));
            }
            dofs.push((u, group.simultaneous.map_or(least_dof, |n| n as f64 - 1.0)));
            independent &=
                inputs().all(|input| input.uncertain_components().all(|component| component.distribution.is_normal()));
            terms.push(Term::normal(u));
            members().for_each(|member| taken[member] = if group.simultaneous.is_some() { 1 } else { usize::MAX });
        }
    }
    for (index, input) in model.inputs.iter().enumerate() {
        for component in input.components.iter().skip(taken[index]) {
            let (u, distribution) = ((c[index] * component.u).abs(), component.distribution.times(c[index]));
            dofs.push((u, component.dof));
            terms.push(Term { input: Some(index), distribution, u });
        }
    }
    terms.retain(|term| term.u > 0.0);
    (independent.then_some(terms), dofs)
}

/// Brings the terms from the first-order u to the second-order one: by one more normal term, or by shrinking all.
pub fn add_second_order(terms: &mut Vec<Term>, first: f64, second: f64) {
    if second > first {
        terms.push(Term::normal((second - first).sqrt() * (second + first).sqrt()));
    } else if second < first {
        for term in terms.iter_mut() {
            (term.distribution, term.u) = (term.distribution.times(second / first), term.u * (second / first));
        }
        terms.retain(|term| term.u > 0.0);
    }
}
