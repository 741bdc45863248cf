//! The GUF against Monte Carlo (JCGM 101 8; JCGM 102 8), and which method to trust.

use crate::guf::Linearised;
use crate::message::{Message, message, places};
use crate::model::Model;
use crate::monte_carlo::Spread;
use crate::numeric::{decimal::tolerance, matrix::largest_eigenvalue, square};
use crate::result::{Comparison, Coverage, JointGuf, JointMcm, JointValidation, Method, Validation};

fn distances(spread: &Spread, [low, high]: [f64; 2]) -> [f64; 2] {
    [(low - spread.interval[0]).abs(), (high - spread.interval[1]).abs()]
}

/// δ, or the rounding of the values themselves where that is larger.
fn allowance(output: &Linearised, spread: &Spread) -> f64 {
    spread.delta.max(4.0 * output.noise)
}

pub fn validate(output: &Linearised, spread: &Spread) -> Validation {
    let (guf, allowed) = (&output.guf, allowance(output, spread));
    let d = distances(spread, [guf.value - guf.expanded, guf.value + guf.expanded]);
    let passes = |noises: f64| (0..2).all(|end| d[end] + noises * spread.noise[end] <= allowed);
    let is_exact = spread.interval[0] == spread.interval[1];
    Validation {
        delta: spread.delta,
        d_low: d[0],
        d_high: d[1],
        passed: passes(0.0),
        conclusive: is_exact || passes(2.0) == passes(-2.0),
    }
}

/// Why a linear model's result is not the t distribution that the GUF assumes: the term that shapes it most.
fn cause(model: &Model, output: &Linearised) -> Message {
    let oddness = |term: &&crate::guf::Term| match term.distribution.family.t_dof() {
        Some(dof) => square(term.u / output.guf.u) * (6.0 / dof).min(30.0),
        None => square(square(term.u / output.guf.u)),
    };
    let terms = output.terms.iter().flatten().filter(|term| oddness(term) > 0.0);
    let Some((term, input)) =
        terms.reduce(|a, b| if oddness(&b) > oddness(&a) { b } else { a }).and_then(|term| Some((term, term.input?)))
    else {
        return message!("verdict.cause.noise");
    };
    let (input, share) = (&model.inputs[input].name, places(100.0 * square(term.u / output.guf.u), 0));
    match term.distribution.family.t_dof() {
        Some(dof) => message!("verdict.cause.t", input = input, dof = crate::message::about(dof), share = share),
        None => {
            let shape = message!(&format!("term.distribution.{}", term.distribution.family.name()));
            message!("verdict.cause.shape", input = input, shape = shape, share = share)
        }
    }
}

/// `student` if Monte Carlo validates it; else `convolution` if that agrees with Monte Carlo; else `mcm`.
pub fn recommend(
    model: &Model,
    output: &Linearised,
    convolution: Option<&Coverage>,
    spread: &Spread,
    validation: &Validation,
) -> (Method, Message) {
    if validation.passed {
        return (Method::Student, message!("verdict.student"));
    }
    // Convolution has no noise of its own, so Monte Carlo's must not count against it.
    let agrees = |exact: &&Coverage| {
        let d = distances(spread, [exact.low, exact.high]);
        (0..2).all(|end| d[end] <= allowance(output, spread).max(4.0 * spread.noise[end]))
    };
    if let Some(exact) = convolution.filter(agrees) {
        let is_same = (exact.low - (output.guf.value - output.guf.expanded))
            .abs()
            .max((exact.high - output.guf.value - output.guf.expanded).abs())
            < 0.2 * spread.delta;
        let cause = if is_same { message!("verdict.cause.noise") } else { cause(model, output) };
        return (
            Method::Convolution,
            message!("verdict.convolution", guf = places(output.guf.k, 2), cause = cause, k = places(exact.k, 2)),
        );
    }
    let correlated = || model.input_names(model.groups.iter().flat_map(|group| group.members.iter().copied()));
    let cause = match output.bending {
        Some(input) if output.nonlinear || convolution.is_some() => {
            message!("verdict.cause.nonlinear", input = &model.inputs[input].name)
        }
        _ if output.terms.is_none() => message!("verdict.cause.correlation", names = correlated()),
        _ if output.nonlinear => {
            let inputs = model.tape.inputs_of(&model.outputs.iter().map(|output| output.explicit).collect::<Vec<_>>());
            message!(
                "verdict.cause.nonlinear",
                input = model.input_names(inputs.into_iter().filter(|&input| model.inputs[input].u > 0.0))
            )
        }
        _ if model.groups.iter().any(|group| group.simultaneous.is_some()) => {
            message!("verdict.cause.correlation", names = correlated())
        }
        _ => cause(model, output),
    };
    (Method::Mcm, message!("verdict.mcm", cause = cause))
}

/// One figure by the GUF and by Monte Carlo.
type Pick = fn(&Linearised, &Spread) -> Option<(f64, f64)>;

/// None where Monte Carlo has no variance.
pub fn validate_joint(
    outputs: &[Linearised],
    spreads: &[Spread],
    guf: &JointGuf,
    mcm: &JointMcm,
    digits: usize,
) -> Option<JointValidation> {
    let compare = |guf: f64, mcm: f64, delta: f64, floor: f64| Comparison {
        guf,
        mcm,
        delta,
        passed: (guf - mcm).abs() <= delta.max(floor),
    };
    let each = |of: Pick| -> Option<Vec<Comparison>> {
        let one = |(output, spread): (&Linearised, &Spread)| {
            of(output, spread).map(|(guf, mcm)| compare(guf, mcm, spread.delta, allowance(output, spread)))
        };
        outputs.iter().zip(spreads).map(one).collect()
    };
    let value = each(|output, spread| Some((output.guf.value, spread.mcm.value?)))?;
    let u = each(|output, spread| Some((output.guf.u, spread.mcm.u?)))?;
    let by_digits = |guf: f64, mcm: f64| compare(guf, mcm, tolerance(mcm, digits), 0.0);
    let largest_eigenvalue =
        by_digits(largest_eigenvalue(&guf.correlation), largest_eigenvalue(mcm.correlation.as_ref()?));
    let k_ellipsoid = by_digits(guf.k_ellipsoid, mcm.k_ellipsoid?);
    let passed = value.iter().chain(&u).chain([&largest_eigenvalue, &k_ellipsoid]).all(|comparison| comparison.passed);
    Some(JointValidation { passed, value, u, largest_eigenvalue, k_ellipsoid })
}
