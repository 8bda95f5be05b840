//! Section 2.1's algebra: the Jury region, Stein's theorem, and Remarks 1 and 2.

use super::exact::{Fraction, counterexamples, difference, whole};
use super::{Bound, Claim, Evidence, Measured};
use crate::statistics::{geometric, largest, linear};
use lab::Result;
use lab::words::rounded;
use linalg::{Dynamics, TriangleGrid, formulas, solve_stein, solve_stein_unguarded};
use nalgebra::{DMatrix, Matrix2};
use rand::{RngExt, SeedableRng, rngs::ChaCha8Rng};

/// Eigenvalues near a double root keep only half their digits, so cases this close to a boundary are left out.
const TOO_CLOSE: f64 = 1e-6;

pub const JURY: Claim = Claim {
    id: "jury",
    statement: "ϱ(A(Δt)) < 1 exactly when γ > 0, λ > 0 and λΔt² < 4 − 2γΔt. At Δt = 1 this is the triangle (2.2).",
    procedure: "The three Jury margins of A(Δt) are proved equal to γΔt, λΔt² and 4 − 2γΔt − λΔt²: times γ², each identity has \
        degree at most 4 in each variable, and a polynomial that vanishes on a grid larger than its degrees is zero. The \
        criterion is then compared with computed eigenvalues on both sides of every edge, for Δt from 0.01 to 10.",
    gather: jury,
};

fn trace_and_determinant([[a, b], [c, d]]: formulas::Rows<Fraction>) -> (Fraction, Fraction) {
    (a + d, a * d - b * c)
}

fn radius(a: &Matrix2<f64>) -> f64 {
    largest(a.complex_eigenvalues().iter().map(|z| z.re.hypot(z.im)))
}

fn jury(evidence: &mut Evidence, _seed: u64) -> Result<()> {
    let margins = counterexamples([4, 4, 4], |[gamma, lambda, dt]| {
        let (tau, delta) = trace_and_determinant(formulas::transition(gamma, lambda, dt));
        [-delta + 1, delta - tau + 1, delta + tau + 1] == formulas::jury_margins(gamma, lambda, dt)
    });
    evidence.check("grid points where the margins differ", margins, Bound::NONE);

    let mut cases = Vec::new();
    for (dt, friction) in
        geometric(0.01, 10.0, 7).flat_map(|dt| linear(-0.51, 2.5, 60).map(move |friction| (dt, friction)))
    {
        for pull in linear(-1.03, 5.0, 60) {
            let dynamics = Dynamics::new(friction / dt, pull / (dt * dt), dt)?;
            cases.push((
                dynamics,
                Dynamics::new(dynamics.gamma(), dynamics.lambda(), 1.0)?,
                radius(&dynamics.transition()),
            ));
        }
    }
    cases.retain(|case| (case.2 - 1.0).abs() > TOO_CLOSE);
    evidence.require("γ ≠ 0, so that A is defined", cases.iter().all(|case| case.2.is_finite()));
    let name = format!("disagreements with the eigenvalues, in {} cases", cases.len());
    evidence.check(
        name,
        Measured::count(cases.iter().map(|case| case.0.is_stable() != (case.2 < 1.0))),
        Bound::NONE,
    );
    let unit_step = Measured::count(cases.iter().map(|case| case.1.is_stable() != (case.2 < 1.0)));
    evidence.control("the unit-step triangle serves every Δt: disagreements", unit_step, Bound::NONE);
    Ok(())
}

pub const LEMMA_1: Claim = Claim {
    id: "lemma-1",
    statement: "A square matrix A is Schur stable exactly when AᵀPA − P = −Q has a unique solution P ≻ 0 for every Q ≻ 0.",
    procedure: "Random non-normal matrices of sizes 1 to 6 are built with known real and complex eigenvalues, half of them \
        stable, and each gets a random Q ≻ 0. The residual is measured against the rounding of its own evaluation, \
        (2n + 2)·ε·(‖A‖²‖P‖ + ‖P‖ + ‖Q‖).",
    gather: lemma_1,
};

/// An orthogonal similarity of a block triangular matrix whose spectral radius is `radius`.
fn matrix_with_radius(rng: &mut ChaCha8Rng, n: usize, radius: f64) -> DMatrix<f64> {
    let mut a = DMatrix::from_fn(n, n, |_, _| rng.random_range(-1.0..1.0)).upper_triangle();
    a.set_diagonal(&(a.diagonal() * radius.min(0.7)));
    a[(0, 0)] = radius;
    if n > 1 && rng.random() {
        let (sin, cos) = rng.random_range(0.3..2.8f64).sin_cos();
        a.view_mut((0, 0), (2, 2)).copy_from(&(Matrix2::new(cos, -sin, sin, cos) * radius));
    }
    let turn = DMatrix::from_fn(n, n, |_, _| rng.random_range(-1.0..1.0)).qr().q();
    &turn * a * turn.transpose()
}

fn lemma_1(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let is_definite = |p: &DMatrix<f64>| p.clone().cholesky().is_some();
    let (mut stable, mut unstable) = (Vec::new(), Vec::new());
    for (n, radius) in (1..=6)
        .flat_map(|n| linear(0.05, 0.99, 30).chain(linear(1.01, 1.4, 30)).map(move |radius| (n, radius)))
    {
        let a = matrix_with_radius(&mut rng, n, radius);
        let root = DMatrix::from_fn(n, n, |_, _| rng.random_range(-1.0..1.0));
        let q = &root * root.transpose() + DMatrix::identity(n, n);
        evidence.require("Q ≻ 0", is_definite(&q));
        if radius < 1.0 {
            let p = solve_stein(&a, &q)?;
            let rounding =
                (2 * n + 2) as f64 * f64::EPSILON * ((a.norm_squared() + 1.0) * p.norm() + q.norm());
            let residual = |a: &DMatrix<f64>| (a.transpose() * &p * a - &p + &q).norm() / rounding;
            stable.push((is_definite(&p), residual(&a), residual(&a.transpose())));
        } else {
            unstable.push((is_definite(&solve_stein_unguarded(&a, &q)?), solve_stein(&a, &q).is_ok()));
        }
    }
    evidence.check(
        "stable A whose P is not positive definite",
        Measured::count(stable.iter().map(|case| !case.0)),
        Bound::NONE,
    );
    evidence.check(
        "largest residual over its rounding bound",
        largest(stable.iter().map(|case| case.1)),
        Bound::at_most(1.0),
    );
    evidence.check(
        "unstable A whose P is positive definite",
        Measured::count(unstable.iter().map(|case| case.0)),
        Bound::NONE,
    );
    evidence.check(
        "unstable A that the solver accepts",
        Measured::count(unstable.iter().map(|case| case.1)),
        Bound::NONE,
    );
    evidence.control(
        "P also solves the equation for Aᵀ: residual",
        largest(stable.iter().map(|case| case.2)),
        Bound::at_most(1.0),
    );
    evidence.control(
        "ϱ(A) < 1.5 is enough for P ≻ 0: failures",
        Measured::count(unstable.iter().map(|case| !case.0)),
        Bound::NONE,
    );
    Ok(())
}

pub const REMARK_1: Claim = Claim {
    id: "remark-1",
    statement: "The Euclidean metric contracts exactly when ‖A‖₂ < 1, which asks more than Schur stability. A has complex \
        eigenvalues when (γ + λ)² < 4λ.",
    procedure: "The discriminant is proved on a grid: times γ⁴, the identity has degree at most 6 in γ and 4 in λ. The rest is \
        sampled at 40000 points of the triangle.",
    gather: remark_1,
};

fn remark_1(evidence: &mut Evidence, _seed: u64) -> Result<()> {
    let discriminant = counterexamples([6, 4], |[gamma, lambda]| {
        let (tau, delta) = trace_and_determinant(formulas::transition(gamma, lambda, whole(1)));
        tau * tau - delta * 4 == formulas::discriminant(gamma, lambda, whole(1))
    });
    evidence.check("grid points where the discriminant differs", discriminant, Bound::NONE);
    let points: Vec<Dynamics> = TriangleGrid { columns: 200, rows: 200 }.points().collect();
    evidence.require("Schur stability (2.2)", points.iter().all(Dynamics::is_stable));
    let clear = points
        .iter()
        .filter(|point| formulas::discriminant(point.gamma(), point.lambda(), 1.0).abs() > TOO_CLOSE);
    let spirals =
        clear.map(|point| point.is_oscillatory() != (point.transition().complex_eigenvalues()[0].im != 0.0));
    evidence.check(
        "points where its sign does not tell complex eigenvalues",
        Measured::count(spirals),
        Bound::NONE,
    );
    let dissipates = |point: &Dynamics| point.dissipation(&Matrix2::identity()).cholesky().is_some();
    let mismatches =
        Measured::count(points.iter().map(|point| dissipates(point) != (point.operator_norm() < 1.0)));
    evidence.check("points where AᵀA ≺ I and ‖A‖₂ < 1 differ", mismatches, Bound::NONE);
    let area = |keep: &dyn Fn(&Dynamics) -> bool| {
        points.iter().filter(|point| keep(point)).map(Dynamics::lambda_limit).sum::<f64>()
    };
    evidence.check(
        "stable points with ‖A‖₂ > 1",
        Measured::count(points.iter().map(|point| point.operator_norm() > 1.0)),
        Bound::at_least(1.0),
    );
    evidence.control(
        "P = I contracts on the whole triangle: failures",
        Measured::count(points.iter().map(|point| !dissipates(point))),
        Bound::NONE,
    );
    evidence.note(format!(
        "P = I serves on {} % of the triangle's area.",
        rounded(100.0 * area(&dissipates) / area(&|_| true), 2)
    ));
    Ok(())
}

pub const REMARK_2: Claim = Claim {
    id: "remark-2",
    statement: "q = γ⁵λ(2γ + λ − 4)/D for a polynomial D of degree 7, and q → 0 at the boundary λ = 4 − 2γ.",
    procedure: "By Cramer's rule q is a ratio of two 3×3 determinants whose entries, times γ⁴, have degree at most 6 in γ and 4 \
        in λ. Cross-multiplied with the formula, that is an identity of degree at most 25 and 16, and a polynomial that \
        vanishes on a grid larger than its degrees is zero. The degree of D is read from its differences along rays. On the \
        boundary D = (γ − 2)⁵(γ² + 16), which is not zero for γ < 2, so q vanishes there with its numerator.",
    gather: remark_2,
};

/// The q of the Stein equation, as a numerator and a denominator.
fn q_by_cramer(gamma: Fraction, lambda: Fraction) -> (Fraction, Fraction) {
    let ([[a, b], [c, d]], zero, one) = (formulas::transition(gamma, lambda, whole(1)), whole(0), whole(1));
    // The columns of P − AᵀPA in the unknowns P₁₁, P₁₂ and P₂₂.
    let first = [one - a * a, -a * b, -b * b];
    let (u, v) = ([-a * c * 2, one - a * d - b * c, -b * d * 2], [-c * c, -c * d, one - d * d]);
    let cross = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    let determinant = |column: [Fraction; 3]| (0..3).map(|i| column[i] * cross[i]).sum();
    (determinant(first), determinant([one, zero, one]))
}

fn remark_2(evidence: &mut Evidence, _seed: u64) -> Result<()> {
    let formula = |extra: fn(Fraction) -> Fraction| {
        counterexamples([25, 16], |[gamma, lambda]| {
            let ((top, bottom), (numerator, d)) =
                (q_by_cramer(gamma, lambda), formulas::q_fraction(gamma, lambda));
            top * d == numerator * extra(gamma) * bottom
        })
    };
    let determinant = counterexamples([18, 12], |[gamma, lambda]| {
        q_by_cramer(gamma, lambda).0 == formulas::jury_margins(gamma, lambda, whole(1)).into_iter().product()
    });
    let name =
        "a unique Stein solution inside the triangle: its determinant is the product of the Jury margins";
    evidence.require(name, determinant.value == 0.0);
    evidence.check(
        "grid points where the formula differs from the Stein solution",
        formula(|_| whole(1)),
        Bound::NONE,
    );
    let below_degree = |order: u32| {
        counterexamples([7], |[slope]| {
            difference(order, &|t| formulas::q_fraction(t, slope * t).1) == whole(0)
        })
    };
    evidence.check("rays on which D has degree above 7", below_degree(8), Bound::NONE);
    let edge = counterexamples([7], |[gamma]| {
        formulas::q_fraction(gamma, -gamma * 2 + 4) == (whole(0), (gamma - 2).pow(5) * (gamma * gamma + 16))
    });
    evidence.check("grid points where the boundary values differ", edge, Bound::NONE);
    evidence.control("γ⁴ in place of γ⁵: failures", formula(|gamma| gamma.recip()), Bound::NONE);
    evidence.control("D has degree 6: rays that show more", below_degree(7), Bound::NONE);
    evidence
        .note("The paper does not print D. It is (γ⁶ + λ⁴)(γ − 2) + 2γ⁴λ(γ − 1)² + γ²λ²(γ³ − 2γ² + 3γ − 2).");
    Ok(())
}
