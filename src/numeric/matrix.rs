//! The little linear algebra that is needed, with a fixed order of operations so that every platform gets equal bits.

use super::{dot, square};

pub type Matrix = Vec<Vec<f64>>;

/// The rows and columns `indexes` of a matrix.
pub fn select(matrix: &Matrix, indexes: &[usize]) -> Matrix {
    indexes.iter().map(|&i| indexes.iter().map(|&j| matrix[i][j]).collect()).collect()
}

/// R = L·Lᵀ for a correlation matrix that may be singular: Cholesky's method with pivoting.
#[derive(Clone, Debug)]
pub struct Factor {
    /// L: a row for each variable, a column for each pivot.
    pub rows: Matrix,
    /// The variables that span the rest, in the order taken.
    pub pivots: Vec<usize>,
}

impl Factor {
    /// A variable whose unexplained variance is at most `tolerance` adds nothing to the rank.
    pub fn new(correlation: &Matrix, tolerance: f64) -> Self {
        let n = correlation.len();
        let mut rows: Matrix = vec![Vec::new(); n];
        let mut left: Vec<f64> = (0..n).map(|i| correlation[i][i]).collect();
        let mut taken = vec![false; n];
        let mut pivots = Vec::new();
        while let Some(pivot) =
            (0..n).filter(|&i| !taken[i] && left[i] > tolerance).reduce(|a, b| if left[b] > left[a] { b } else { a })
        {
            let (length, pivot_row) = (left[pivot].sqrt(), rows[pivot].clone());
            for i in 0..n {
                let entry = if taken[i] { 0.0 } else { (correlation[i][pivot] - dot(&rows[i], &pivot_row)) / length };
                rows[i].push(entry);
                left[i] -= square(entry);
            }
            taken[pivot] = true;
            pivots.push(pivot);
        }
        Self { rows, pivots }
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Variables whose correlations L·Lᵀ fails to reproduce, if the matrix is not positive semi-definite.
    pub fn conflict(&self, correlation: &Matrix) -> Option<Vec<usize>> {
        let rest: Vec<usize> = (0..self.rows.len()).filter(|i| !self.pivots.contains(i)).collect();
        let mut pairs = rest.iter().flat_map(|&i| rest.iter().map(move |&j| (i, j)));
        let (i, j) = pairs.find(|&(i, j)| (correlation[i][j] - dot(&self.rows[i], &self.rows[j])).abs() > 1e-10)?;
        let involved =
            self.pivots.iter().enumerate().filter(|&(k, _)| self.rows[i][k] != 0.0 || self.rows[j][k] != 0.0);
        let mut members: Vec<usize> = involved.map(|(_, &pivot)| pivot).chain([i, j]).collect();
        members.sort_unstable();
        members.dedup();
        Some(members)
    }

    /// The rows of W, such that W·x has unit covariance in the space that R spans. |W·x| is the Mahalanobis
    /// distance by the pseudo-inverse.
    pub fn whitening(&self) -> Matrix {
        let mut whitening: Matrix = Vec::new();
        for (k, &pivot) in self.pivots.iter().enumerate() {
            let mut row = vec![0.0; self.rows.len()];
            row[pivot] = 1.0;
            for (earlier, entry) in whitening.iter().zip(&self.rows[pivot]) {
                super::add_scaled(&mut row, -entry, earlier);
            }
            whitening.push(row.iter().map(|x| x / self.rows[pivot][k]).collect());
        }
        whitening
    }

    /// |det L|, which is zero where R is singular.
    pub fn determinant(&self) -> f64 {
        let diagonal = self.pivots.iter().enumerate().map(|(k, &pivot)| self.rows[pivot][k].abs());
        if self.rank() == self.rows.len() { diagonal.product() } else { 0.0 }
    }
}

/// Solves A·x = b in place (A by rows, x left in `b`), by elimination with row scaling and partial pivoting.
/// False where A is singular.
pub fn solve(a: &mut [f64], b: &mut [f64]) -> bool {
    let n = b.len();
    for (row, b) in a.chunks_mut(n).zip(b.iter_mut()) {
        let scale = 1.0 / row.iter().fold(0.0, |largest, x| x.abs().max(largest));
        row.iter_mut().for_each(|x| *x *= scale);
        *b *= scale;
    }
    for k in 0..n {
        let pivot = (k..n).fold(k, |best, i| if a[i * n + k].abs() > a[best * n + k].abs() { i } else { best });
        (0..n).for_each(|j| a.swap(k * n + j, pivot * n + j));
        b.swap(k, pivot);
        for i in k + 1..n {
            let factor = a[i * n + k] / a[k * n + k];
            for j in k + 1..n {
                let rest = a[i * n + j] - factor * a[k * n + j];
                // What rounding leaves of a cancelled entry must not pass for a pivot.
                a[i * n + j] = if rest.abs() < 64.0 * f64::EPSILON * a[i * n + j].abs() { 0.0 } else { rest };
            }
            b[i] -= factor * b[k];
        }
    }
    for k in (0..n).rev() {
        b[k] = (k + 1..n).fold(b[k], |rest, j| rest - a[k * n + j] * b[j]) / a[k * n + k];
    }
    b.iter().all(|x| x.is_finite())
}

/// The largest eigenvalue of a symmetric matrix, by Jacobi's rotations.
pub fn largest_eigenvalue(matrix: &Matrix) -> f64 {
    let (mut a, n) = (matrix.clone(), matrix.len());
    for _ in 0..30 {
        let mut rotated = false;
        for (p, q) in (0..n).flat_map(|p| (p + 1..n).map(move |q| (p, q))) {
            if a[p][q].abs() < 1e-12 {
                continue;
            }
            rotated = true;
            let (sin, cos) = libm::sincos(0.5 * libm::atan(2.0 * a[p][q] / (a[q][q] - a[p][p])));
            let turn = |x: f64, y: f64| (cos * x - sin * y, sin * x + cos * y);
            for row in &mut a {
                (row[p], row[q]) = turn(row[p], row[q]);
            }
            (a[p], a[q]) = a[p].iter().zip(&a[q]).map(|(&x, &y)| turn(x, y)).unzip();
        }
        if !rotated {
            break;
        }
    }
    (0..n).map(|i| a[i][i]).fold(0.0, f64::max)
}
