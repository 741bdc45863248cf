//! Printed tables, and quantiles at the edges.

use super::{assert_close, guf, model};
use measurand::{pn_factor, pn_table};

fn t(p: f64, dof: f64) -> f64 {
    guf(&model(
        "y = x",
        &format!("x = {{ value = 0, u = 1, dof = {dof:e} }}\n[settings]\np = {p}\ndof_rounding = 'none'"),
    ))
    .guf
    .k
}

/// Fotowicz (2004), table 1.
#[test]
fn the_printed_pn_table() {
    let limits = [
        0.5090, 0.6985, 0.8240, 0.9280, 1.0220, 1.1110, 1.1980, 1.2840, 1.3700, 1.4580, 1.5480, 1.6410, 1.7380, 1.8390,
        1.9460, 2.0600, 2.1820, 2.3135, 2.4560, 2.6120, 2.7845, 2.9765, 3.1930, 3.4410, 3.7300, 4.0740, 4.4925, 5.0235,
        5.7350, 6.7760, 8.5975,
    ];
    let table = pn_table(0.95).unwrap();
    assert_eq!((table.len(), table[31].k, table[31].r_max), (32, 1.65, f64::INFINITY));
    for ((row, limit), hundredths) in table.iter().zip(limits).zip((166..=196).rev()) {
        assert_eq!(row.k, f64::from(hundredths) / 100.0);
        assert!((row.r_max - limit).abs() <= 0.001, "{row:?}");
    }
}

#[test]
fn a_pn_table_at_any_p_is_the_rounded_factor() {
    for p in [0.3, 0.6827, 0.8, 0.9, 0.92, 0.99, 0.9999] {
        let table = pn_table(p).unwrap();
        for r in (-300..600).map(|step| libm::exp(f64::from(step) / 70.0)) {
            let row = table.iter().find(|row| r <= row.r_max).unwrap();
            assert!((row.k - pn_factor(r, p).unwrap()).abs() <= 0.005 + 1e-9, "p = {p}, r = {r}");
        }
    }
    assert_close(pn_factor(1e-4, 0.95).unwrap(), 1.959963984540054, 1e-12);
    assert_close(pn_factor(1e9, 0.95).unwrap(), 3f64.sqrt() * 0.95, 1e-12);
}

/// Fotowicz and Czubla, table 1.
#[test]
fn the_printed_t_table_at_95_per_cent() {
    let dofs =
        (1..=30).chain((32..=50).step_by(2)).chain([55, 60, 65, 70, 80, 90, 100, 120, 150, 200, 250, 300, 400, 500]);
    let printed = [
        12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.3060, 2.2622, 2.2281, 2.2010, 2.1788, 2.1604,
        2.1448, 2.1314, 2.1199, 2.1098, 2.1009, 2.0930, 2.0860, 2.0796, 2.0739, 2.0687, 2.0639, 2.0595, 2.0555, 2.0518,
        2.0484, 2.0452, 2.0423, 2.0369, 2.0322, 2.0281, 2.0244, 2.0211, 2.0181, 2.0154, 2.0129, 2.0106, 2.0086, 2.0040,
        2.0003, 1.9971, 1.9944, 1.9901, 1.9867, 1.9840, 1.9799, 1.9759, 1.9719, 1.9695, 1.9679, 1.9659, 1.9647,
    ];
    for (dof, printed) in dofs.zip(printed) {
        assert!((t(0.95, dof.into()) - printed).abs() <= 0.00005, "{dof}");
    }
}

/// The rows of the lecture's table that have no slip.
#[test]
fn the_printed_t_table_at_four_probabilities() {
    for (dof, row) in [
        (1.0, [6.314, 12.706, 63.657, 636.619]),
        (4.0, [2.132, 2.776, 4.604, 8.610]),
        (6.0, [1.943, 2.447, 3.707, 5.959]),
        (10.0, [1.812, 2.228, 3.169, 4.587]),
        (15.0, [1.753, 2.131, 2.947, 4.073]),
        (24.0, [1.711, 2.064, 2.797, 3.745]),
        (60.0, [1.671, 2.000, 2.660, 3.460]),
        (120.0, [1.658, 1.980, 2.617, 3.373]),
    ] {
        for (p, printed) in [0.9, 0.95, 0.99, 0.999].into_iter().zip(row) {
            assert!((t(p, dof) - printed).abs() <= 0.0005, "{dof} at {p}");
        }
    }
}

/// From SciPy's `t.isf`.
#[test]
fn t_at_extreme_degrees_of_freedom() {
    for (p, dof, expected) in [
        (0.95, 0.1, 1682362288745.0078),
        (0.95, 0.5, 164.55767348048818),
        (0.5, 0.3, 3.0273369408647977),
        (0.999999, 2.5, 290.52306159567325),
        (0.01, 3.0, 0.013604054691036602),
        (0.99, 9999.0, 2.5763210958565974),
        (0.99, 10001.0, 2.576320997490298),
        (0.95, 10000000.0, 1.959964221767205),
        (0.95, 1000000000000.0, 1.9599639845424262),
    ] {
        assert_close(t(p, dof), expected, 1e-9);
    }
}
