//! Lemma 1: Stein's theorem.

use crate::claims::{Bound, Claim, Evidence, Measured};
use crate::statistics::{largest, linear};
use lab::Result;
use linalg::{solve_stein, solve_stein_unguarded};
use nalgebra::{DMatrix, Matrix2};
use rand::{RngExt, SeedableRng, rngs::ChaCha8Rng};

pub fn claim() -> Claim {
    Claim {
        id: "lemma-1",
        scope: "random matrices of sizes 1 to 6",
        statement: "A square matrix A is Schur stable exactly when AᵀPA − P = −Q has a unique \
            solution P ≻ 0 for every Q ≻ 0.",
        procedure: "Random non-normal matrices of sizes 1 to 6 are built with known real and \
            complex eigenvalues, half of them stable, and each gets a random Q ≻ 0. The \
            equation's residual is held against the rounding error of computing it, which is (2n \
            + 2)·(‖A‖²‖P‖ + ‖P‖ + ‖Q‖) times the machine's precision for the size n.",
        gather: lemma_1,
    }
}

fn random_matrix(rng: &mut ChaCha8Rng, n: usize) -> DMatrix<f64> {
    DMatrix::from_fn(n, n, |_, _| rng.random_range(-1.0..1.0))
}

/// An orthogonal similarity of a block triangular matrix whose spectral radius is `radius`.
fn matrix_with_radius(rng: &mut ChaCha8Rng, n: usize, radius: f64) -> DMatrix<f64> {
    let mut a = random_matrix(rng, n).upper_triangle();
    a.set_diagonal(&(a.diagonal() * radius.min(0.7)));
    a[(0, 0)] = radius;
    if n > 1 && rng.random() {
        let (sin, cos) = libm::sincos(rng.random_range(0.3..2.8));
        let rotation = Matrix2::new(cos, -sin, sin, cos);
        a.view_mut((0, 0), (2, 2)).copy_from(&(rotation * radius));
    }
    let turn = random_matrix(rng, n).qr().q();
    &turn * a * turn.transpose()
}

fn is_definite(p: &DMatrix<f64>) -> bool {
    p.clone().cholesky().is_some()
}

/// The solution for a stable A. Residuals are given over their rounding bound.
struct Stable {
    is_definite: bool,
    residual: f64,
    /// In the equation for Aᵀ.
    transposed_residual: f64,
}

impl Stable {
    fn solve(a: &DMatrix<f64>, q: &DMatrix<f64>) -> Result<Self> {
        let p = solve_stein(a, q)?;
        let operations = (2 * a.nrows() + 2) as f64;
        let rounding = operations * f64::EPSILON * ((a.norm_squared() + 1.0) * p.norm() + q.norm());
        let residual = |a: &DMatrix<f64>| (a.transpose() * &p * a - &p + q).norm() / rounding;
        Ok(Self {
            is_definite: is_definite(&p),
            residual: residual(a),
            transposed_residual: residual(&a.transpose()),
        })
    }
}

/// The solution for an unstable A.
struct Unstable {
    is_definite: bool,
    /// By the solver that is meant to refuse it.
    is_accepted: bool,
}

impl Unstable {
    fn solve(a: &DMatrix<f64>, q: &DMatrix<f64>) -> Result<Self> {
        Ok(Self {
            is_definite: is_definite(&solve_stein_unguarded(a, q)?),
            is_accepted: solve_stein(a, q).is_ok(),
        })
    }
}

fn lemma_1(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut stable = Vec::new();
    let mut unstable = Vec::new();
    for n in 1..=6 {
        for radius in linear(0.05, 0.99, 30).chain(linear(1.01, 1.4, 30)) {
            let a = matrix_with_radius(&mut rng, n, radius);
            let root = random_matrix(&mut rng, n);
            let q = &root * root.transpose() + DMatrix::identity(n, n);
            evidence.require("Q ≻ 0", is_definite(&q));
            if radius < 1.0 {
                stable.push(Stable::solve(&a, &q)?);
            } else {
                unstable.push(Unstable::solve(&a, &q)?);
            }
        }
    }
    evidence.check(
        "stable A whose P is not positive definite",
        Measured::count(stable.iter().map(|case| !case.is_definite)),
        Bound::NONE,
    );
    evidence.check(
        "largest residual over its rounding bound",
        largest(stable.iter().map(|case| case.residual)),
        Bound::ONE,
    );
    evidence.check(
        "unstable A whose P is positive definite",
        Measured::count(unstable.iter().map(|case| case.is_definite)),
        Bound::NONE,
    );
    evidence.check(
        "unstable A that the solver accepts",
        Measured::count(unstable.iter().map(|case| case.is_accepted)),
        Bound::NONE,
    );
    evidence.control(
        "the residual of the same P in the equation for Aᵀ",
        largest(stable.iter().map(|case| case.transposed_residual)),
        Bound::ONE,
    );
    Ok(())
}
