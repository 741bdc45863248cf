//! The terms of next highest order (JCGM 100 5.1.2, note): u² = cᵀUc + ½·tr(HUHU) + cᵀU·∇tr(HU).
//!
//! With U = L·Lᵀ all is taken along the columns of L, where every derivative is in the output's unit.

use super::{Direction, project};
use crate::model::{Model, Output};
use crate::numeric::{add_scaled, dot, falling_order, matrix::Matrix, norm, square};
use crate::tape::{Node, Operator};

pub struct Series {
    /// None where the series gives a negative variance, or none.
    pub u: Option<f64>,
    /// The input with the largest second-order terms.
    pub bending: Option<usize>,
}

/// What the terms add to the covariance of outputs a and b is `added[a][b]·scales[a]·scales[b]`.
pub struct Covariance {
    pub added: Matrix,
    pub scales: Vec<f64>,
}

/// An output's derivatives along the directions.
struct Derivatives {
    /// Lᵀ·H·L, by rows; empty for a linear output.
    hessian: Vec<f64>,
    /// Lᵀ·∇tr(HU)
    third: Vec<f64>,
}

fn derivatives(model: &Model, output: &Output, directions: &[Direction]) -> Derivatives {
    let n = directions.len();
    if model.tape.is_linear(output.explicit) {
        return Derivatives { hessian: Vec::new(), third: vec![0.0; n] };
    }
    let order = model.tape.ancestors(&[output.explicit]);
    let (mut hessian, mut third) = (vec![0.0; n * n], vec![0.0; model.inputs.len()]);
    for (row, direction) in hessian.chunks_mut(n).zip(directions) {
        if direction.iter().any(|&(input, _)| order.binary_search(&model.input_nodes[input]).is_ok()) {
            let curvature = model.tape.curvature(&order, &model.input_nodes, direction);
            row.copy_from_slice(&project(directions, &curvature.second));
            add_scaled(&mut third, 1.0, &curvature.third);
        }
    }
    Derivatives { hessian, third: project(directions, &third) }
}

/// Each output's series and, with `order = 2`, the terms that join outputs.
pub fn evaluate(
    model: &Model,
    directions: &[Direction],
    projections: &[Vec<f64>],
) -> (Vec<Series>, Option<Covariance>) {
    let (mut series, mut kept, mut scales) = (Vec::new(), Vec::new(), Vec::new());
    let added = |(a, first_a): &(Derivatives, Vec<f64>), (b, first_b): &(Derivatives, Vec<f64>)| {
        let both = a.hessian.len().min(b.hessian.len());
        0.5 * (dot(&a.hessian[..both], &b.hessian) + dot(first_a, &b.third) + dot(first_b, &a.third))
    };
    for (output, first) in model.outputs.iter().zip(projections) {
        let mut own = derivatives(model, output, directions);
        let first_u = norm(first.iter().copied());
        let scale =
            Some(norm([first_u, norm(own.hessian.iter().copied())])).filter(|scale| *scale != 0.0).unwrap_or(1.0);
        own.hessian.iter_mut().chain(&mut own.third).for_each(|x| *x /= scale);
        let own = (own, first.iter().map(|x| x / scale).collect::<Vec<f64>>());

        let rows = own.0.hessian.chunks(directions.len().max(1)).zip(own.0.third.iter().zip(&own.1));
        let sizes: Vec<f64> = rows.map(|(row, (third, first))| dot(row, row) + (third * first).abs()).collect();
        let bending = falling_order(&sizes).first().filter(|&&k| sizes[k] != 0.0).and_then(|&k| {
            let share = |&(input, step): &(usize, f64)| (step / model.inputs[input].u).abs();
            directions[k].iter().reduce(|a, b| if share(b) > share(a) { b } else { a }).map(|(input, _)| *input)
        });
        let u = match added(&own, &own) {
            0.0 => first_u,
            added => scale * (square(first_u / scale) + added).sqrt(),
        };
        series.push(Series { u: u.is_finite().then_some(u), bending });
        scales.push(scale);
        kept.extend(model.settings.second_order.then_some(own));
    }
    let matrix =
        || Covariance { added: kept.iter().map(|a| kept.iter().map(|b| added(a, b)).collect()).collect(), scales };
    (series, model.settings.second_order.then(matrix))
}

/// Whether the output varies within the inputs' uncertainties where derivatives cannot tell: x³ or |x| at 0.
/// It is tried at a few corners, one standard uncertainty out along every direction.
pub fn hides_variation(model: &Model, output: &Output, directions: &[Direction], u: f64, noise: f64) -> bool {
    let tape = &model.tape;
    let order = tape.ancestors(&[output.explicit]);
    let has_kink = order.iter().any(|&id| {
        !tape.exact[id] && matches!(tape.nodes[id], Node::Apply(Operator::Abs | Operator::Min | Operator::Max, ..))
    });
    if tape.is_linear(output.explicit) {
        return false;
    }
    let gradient = tape.gradient(output.explicit, &tape.values).by;
    let corners = (0..32u64).map(|corner| {
        let (mut values, mut linear) = (tape.values.clone(), 0.0);
        for (k, direction) in directions.iter().enumerate() {
            let sign = if ((corner >> 1) & (k as u64 % 16)).count_ones() as u64 % 2 == corner % 2 { 1.0 } else { -1.0 };
            for &(input, step) in direction {
                values[model.input_nodes[input]] += sign * step;
                linear += sign * step * gradient[model.input_nodes[input]];
            }
        }
        tape.evaluate(&order, &mut values);
        let missed = values[output.explicit] - tape.values[output.explicit] - linear;
        if missed.is_finite() { missed } else { 0.0 }
    });
    // The series has passed, so a smooth model misses under a third of u here; a kink can miss anything.
    let missed = norm(corners.collect::<Vec<f64>>()) / 32f64.sqrt();
    missed > 16.0 * noise.max(f64::EPSILON * tape.values[output.explicit].abs()) + u * if has_kink { 0.35 } else { 2.0 }
}
