//! Implicit equations h(y, x) = 0 (JCGM 102 6.3): cut into independent blocks, and solved at the estimates.

use super::equations::Lowered;
use super::lower::no_value;
use crate::diagnostic::{Fault, error};
use crate::message::list;
use crate::numeric::{matrix, norm};
use crate::tape::{Algebra, Id, Tape};
use std::collections::HashMap;

/// Equations that must be solved together.
pub struct Block {
    pub unknowns: Vec<Id>,
    pub residuals: Vec<Id>,
    /// C_y, by rows.
    pub jacobian: Vec<Id>,
    /// Each unknown as a function of the inputs, exact to third order about the estimates.
    pub explicit: Vec<Id>,
}

/// Gives `equation` an unknown of its own, moving others if need be (Kuhn's augmenting path).
fn assign(equation: usize, uses: &[Vec<usize>], owner: &mut [Option<usize>], tried: &mut [bool]) -> bool {
    uses[equation].iter().any(|&unknown| {
        let free = !std::mem::replace(&mut tried[unknown], true)
            && owner[unknown].is_none_or(|other| assign(other, uses, owner, tried));
        owner[unknown] = if free { Some(equation) } else { owner[unknown] };
        free
    })
}

/// The blocks in an order in which each needs only earlier ones; a member is (unknown, equation).
fn partition(lowered: &Lowered) -> Result<Vec<Vec<(usize, usize)>>, Fault> {
    let Lowered { tape, unknowns, residuals, .. } = lowered;
    let n = unknowns.len();
    let names = |chosen: &dyn Fn(usize) -> bool| list((0..n).filter(|&j| chosen(j)).map(|j| &unknowns[j].0));
    if residuals.len() != n {
        let fault = error!("equation_count", equations = residuals.len(), unknowns = n, names = names(&|_| true));
        return Err(residuals.get(n).into_iter().fold(fault.at_key(&["model"]), |fault, (_, span)| fault.at(*span)));
    }
    let used = |&(residual, _): &(Id, _)| {
        let ancestors = tape.ancestors(&[residual]);
        (0..n).filter(|&j| ancestors.binary_search(&unknowns[j].1).is_ok()).collect()
    };
    let uses: Vec<Vec<usize>> = residuals.iter().map(used).collect();
    let mut owner = vec![None; n];
    let spare: Vec<usize> =
        (0..n).filter(|&equation| !assign(equation, &uses, &mut owner, &mut vec![false; n])).collect();
    if let Some(&equation) = spare.first() {
        return Err(
            error!("equation_count.structure", names = names(&|j| owner[j].is_none())).at(residuals[equation].1)
        );
    }
    let owner: Vec<usize> = owner.into_iter().flatten().collect();
    // Which unknowns each one needs, through any chain; there are at most 50, so a word holds the set.
    let mut needs: Vec<u64> = owner.iter().map(|&equation| uses[equation].iter().map(|j| 1 << j).sum()).collect();
    for through in 0..n {
        let further = needs[through];
        needs.iter_mut().filter(|set| **set >> through & 1 == 1).for_each(|set| *set |= further);
    }
    let mut sets = needs.clone();
    // A subset is a smaller number, so this puts each block after those that it needs.
    sets.sort_unstable();
    sets.dedup();
    Ok(sets.into_iter().map(|set| (0..n).filter(|&j| needs[j] == set).map(|j| (j, owner[j])).collect()).collect())
}

struct Newton<'a> {
    tape: &'a Tape,
    block: &'a Block,
    order: Vec<Id>,
    values: Vec<f64>,
}

impl Newton<'_> {
    fn at(&self, ids: &[Id]) -> Vec<f64> {
        ids.iter().map(|&id| self.values[id]).collect()
    }

    /// Goes to y − factor·step.
    fn go(&mut self, y: &[f64], factor: f64, step: &[f64]) {
        self.block
            .unknowns
            .iter()
            .zip(y.iter().zip(step))
            .for_each(|(&id, (y, step))| self.values[id] = y - factor * step);
        self.tape.evaluate(&self.order, &mut self.values);
    }

    fn solved(jacobian: &[f64], mut right: Vec<f64>) -> Option<Vec<f64>> {
        matrix::solve(&mut jacobian.to_vec(), &mut right).then_some(right)
    }

    fn noise(&self) -> Vec<f64> {
        self.block.residuals.iter().map(|&id| self.tape.gradient(id, &self.values).noise).collect()
    }

    /// Damped Newton. A step is halved until the next correction, by the same Jacobian, is smaller than it: a test
    /// that does not depend on the scale of each equation (Deuflhard). Gives the last full step.
    fn iterate(&mut self) -> Vec<f64> {
        let mut last = vec![0.0; self.block.unknowns.len()];
        for round in 0..200 {
            let (y, jacobian, residuals) =
                (self.at(&self.block.unknowns), self.at(&self.block.jacobian), self.at(&self.block.residuals));
            let Some(step) = Self::solved(&jacobian, residuals.clone()) else {
                if round > 2 || residuals.iter().all(|h| *h == 0.0) {
                    break;
                }
                // A guess such as 0 may sit just where the slope vanishes.
                let nudge: Vec<f64> = y.iter().zip(1..).map(|(y, j)| (y.abs() + 1.0) * f64::from(j)).collect();
                self.go(&y, -1e-3, &nudge);
                continue;
            };
            last.clone_from(&step);
            let settled = y.iter().zip(&step).all(|(y, step)| step.abs() <= 4.0 * f64::EPSILON * y.abs());
            let improved = (0..60).any(|halvings| {
                self.go(&y, libm::ldexp(1.0, -halvings), &step);
                Self::solved(&jacobian, self.at(&self.block.residuals))
                    .is_some_and(|next| norm(next) < norm(step.iter().copied()))
            });
            if !improved {
                self.go(&y, 0.0, &step);
            }
            if settled || !improved {
                break;
            }
        }
        last
    }

    /// The columns of C_y⁻¹; None where the root is not simple, so that no sensitivity exists.
    fn inverse(&mut self, last_step: &[f64]) -> Option<Vec<Vec<f64>>> {
        let n = self.block.unknowns.len();
        let columns = |jacobian: &[f64]| -> Option<Vec<Vec<f64>>> {
            (0..n).map(|k| Self::solved(jacobian, (0..n).map(|i| f64::from(i == k)).collect())).collect()
        };
        let (y, inverse, noise) =
            (self.at(&self.block.unknowns), columns(&self.at(&self.block.jacobian))?, self.noise());
        // At a double root the slope is only small, not zero; but it changes wholly within the root's own doubt.
        let doubt: Vec<f64> = (0..n)
            .map(|j| last_step[j].abs() + (0..n).map(|k| (inverse[k][j] * noise[k]).abs()).sum::<f64>())
            .collect();
        self.go(&y, -4.0, &doubt);
        let nearby = columns(&self.at(&self.block.jacobian));
        self.go(&y, 0.0, &doubt);
        let agree = |(a, b): (&Vec<f64>, Vec<f64>)| {
            norm(a.iter().zip(&b).map(|(a, b)| a - b)) <= 0.01 * norm(a.iter().copied())
        };
        inverse.iter().zip(nearby?).all(agree).then_some(inverse)
    }
}

/// Leaves the roots on the tape, and gives each output its estimate and its explicit form.
pub fn solve(lowered: &mut Lowered) -> Result<Vec<Block>, Fault> {
    let (mut blocks, mut explicit) = (Vec::new(), HashMap::new());
    for members in partition(lowered)? {
        let tape = &mut lowered.tape;
        let names = list(members.iter().map(|&(unknown, _)| &lowered.unknowns[unknown].0));
        let span = lowered.residuals[members[0].1].1;
        let (unknowns, residuals): (Vec<Id>, Vec<Id>) =
            members.iter().map(|&(j, i)| (lowered.unknowns[j].1, lowered.residuals[i].0)).unzip();
        tape.span = span;
        let jacobian = residuals.iter().flat_map(|&residual| tape.differentiate(residual, &unknowns)).collect();
        let mut block = Block { unknowns, residuals, jacobian, explicit: Vec::new() };

        let order = tape.ancestors(&[block.residuals.as_slice(), &block.jacobian].concat());
        let mut newton = Newton { tape, block: &block, order, values: tape.values.clone() };
        let last_step = newton.iterate();
        let residuals = newton.at(&block.residuals);
        if residuals.iter().any(|h| !h.is_finite()) {
            let first = tape.ancestors(&block.residuals).into_iter().find(|&id| !tape.values[id].is_finite());
            return Err(
                first.map_or_else(|| error!("no_root", names = &names).at(span), |id| no_value(tape, id, &names))
            );
        }
        let vanishes = residuals
            .iter()
            .zip(newton.noise())
            .all(|(h, noise)| h.abs() <= 64.0 * noise || h.abs() < 1e-100 && noise < 1e-100);
        let inverse = match newton.inverse(&last_step) {
            Some(inverse) if vanishes => inverse,
            None if vanishes => return Err(error!("singular_jacobian", names = names).at(span)),
            None if block.unknowns.len() > 1 && last_step.iter().all(|step| *step == 0.0) => {
                return Err(error!("singular_jacobian.start", names = names).at(span));
            }
            _ => return Err(error!("no_root", names = names).at(span)),
        };
        let mut values = newton.values;
        tape.evaluate(&(0..tape.nodes.len()).collect::<Vec<Id>>(), &mut values);
        tape.values = values;

        // Each chord step y ← y − C_y⁻¹·h(y, x) makes one more order of derivatives by x exact. The first is
        // C = −C_y⁻¹·C_x; three serve the second-order terms.
        block.explicit = block.unknowns.iter().map(|&id| tape.constant(tape.values[id])).collect();
        for _ in 0..3 {
            explicit.extend(block.unknowns.iter().copied().zip(block.explicit.iter().copied()));
            for (column, h) in inverse.iter().zip(tape.rewrite(&block.residuals, &explicit)) {
                for (y, &entry) in block.explicit.iter_mut().zip(column).filter(|(_, entry)| **entry != 0.0) {
                    let correction = tape.with(entry, crate::tape::Operator::Mul, h);
                    *y = tape.sub(*y, correction);
                }
            }
        }
        explicit.extend(block.unknowns.iter().copied().zip(block.explicit.iter().copied()));
        blocks.push(block);
    }
    let nodes: Vec<Id> = lowered.outputs.iter().map(|output| output.node).collect();
    for (output, explicit) in lowered.outputs.iter_mut().zip(lowered.tape.rewrite(&nodes, &explicit)) {
        (output.explicit, output.value) = (explicit, lowered.tape.values[output.node] + 0.0);
    }
    Ok(blocks)
}
