//! Each sampler against its distribution function, which is computed by other means.

use super::*;
use crate::numeric::{self, special::normal_cdf, square};

fn families() -> Vec<Box<dyn Family>> {
    let mut all: Vec<Box<dyn Family>> = vec![
        Box::new(Arcsine),
        Box::new(CurvilinearTrapezoid { d: 0.4 }),
        Box::new(SkewTriangle { mode: 0.2 }),
        Box::new(Lognormal::new(0.8)),
        Box::new(Weibull::new(0.3)),
        Box::new(Weibull::new(2.0)),
        Box::new(Beta { a: 0.5, b: 3.0 }),
        Box::new(TruncatedNormal::new(1.0, f64::INFINITY).unwrap()),
        Box::new(Discrete::poisson(3.5)),
        Box::new(Discrete::binomial(40.0, 0.9)),
        Box::new(Discrete::sample((0..999).map(|i| square(f64::from(i))).collect())),
    ];
    all.extend([0.5, 1.0, 2.5, 9.0, 1e5, f64::INFINITY].map(|dof| Box::new(Student::new(dof)) as _));
    all.extend([0.0, 0.4, 1.0].map(|beta| Box::new(Trapezoid { beta }) as _));
    all.extend([0.3, 1.0, 7.0, 1e7].map(|shape| Box::new(Gamma { shape }) as _));
    all
}

#[test]
fn samplers_fit_out_to_the_tails() {
    const DRAWS: usize = 400_000;
    for family in families() {
        let mut draws = vec![0.0; DRAWS];
        draws
            .chunks_mut(1000)
            .enumerate()
            .for_each(|(block, out)| family.fill(&mut Stream::new(1, 2, block), 0.0, 1.0, out));
        numeric::sort(&mut draws);
        // The count below each point is binomial.
        for z in (-16..=16).map(|step| f64::from(step) / 4.0) {
            let (x, name) = (family.at_score(z), family.name());
            let q = family.cdf(x);
            assert!(family.is_discrete() || (q / normal_cdf(z) - 1.0).abs() < 1e-6, "{name} at {z}");
            let missed = draws.partition_point(|draw| *draw <= x) as f64 - q * DRAWS as f64;
            assert!(missed.abs() <= 4.5 * (q * (1.0 - q) * DRAWS as f64).sqrt(), "{name} at {z}: {missed}");
        }
        if family.t_dof().is_none() {
            assert!((numeric::mean(&draws) - family.mean()).abs() < 0.008 * family.u(), "{}", family.name());
            assert!((numeric::standard_deviation(&draws) / family.u() - 1.0).abs() < 0.03, "{}", family.name());
        }
    }
}
