use super::program::Program;
use super::{BLOCK, order::position};
use crate::{Options, analysis, numeric};

#[test]
fn intervals_equal_those_of_a_full_sort() {
    let inputs = [
        "u = 1",
        "u = 1, dof = 1",
        "u = 1, distribution = 'rectangular'",
        "distribution = 'poisson'",
        "distribution = 'exponential'",
    ];
    for (input, p) in inputs.into_iter().flat_map(|input| [0.1, 0.9545, 0.9999].map(|p| (input, p))) {
        let (trials, source) = (
            23_456,
            format!("inputs.x = {{ value = 3, {input} }}\nsettings = {{ seed = 1, trials = 23456, p = {p} }}"),
        );
        let mut program = Program::new(&analysis::read_model(&source, &Options::default()).unwrap(), &mut Vec::new());
        let mut columns = [Vec::new()];
        (0..trials)
            .step_by(BLOCK)
            .for_each(|first| program.run(1, first / BLOCK, BLOCK.min(trials - first), &mut columns));
        let [mut values] = columns;
        numeric::sort(&mut values);
        let at = |place: f64| {
            values[place as usize] + place.fract() * (values[place.ceil() as usize] - values[place as usize])
        };
        let span = p * trials as f64;
        let starts = (0..trials)
            .flat_map(|rank| [rank as f64, rank as f64 - span])
            .filter(|start| *start >= 0.0 && start + span <= (trials - 1) as f64);
        let shortest = starts.map(|start| at(start + span) - at(start)).fold(f64::INFINITY, f64::min);

        let mcm = crate::evaluate(&source, &Options::default()).unwrap().outputs.remove(0).mcm.unwrap();
        assert_eq!(mcm.symmetric, [(1.0 - p) / 2.0, (1.0 + p) / 2.0].map(|q| at(position(q, trials))), "{source}");
        assert!((mcm.shortest[1] - mcm.shortest[0] - shortest).abs() <= 1e-9 * shortest, "{source}");
        assert_eq!(mcm.histogram.counts.iter().sum::<u32>() + mcm.histogram.below + mcm.histogram.above, 23_456);
    }
}
