//! `swarmlab analyze`: what the theory says about one setting, as numbers and in words.

use crate::scenario::noise_name;
use crate::words::number;
use linalg::{Certificate, Dynamics, EnergyDecay, MeanSquare, Metric, Noise};
use serde::Serialize;

const JURY: [&str; 3] = ["γΔt > 0", "λΔt² > 0", "4 − 2γΔt − λΔt² > 0"];

#[derive(Serialize)]
pub struct Analysis {
    gamma: f64,
    lambda: f64,
    sigma: f64,
    sigma0: Option<f64>,
    dim: usize,
    dt: f64,
    noise: &'static str,
    pub schur_stable: bool,
    jury_margins: [f64; 3],
    jury_failures: Vec<&'static str>,
    pub spectral_radius: f64,
    oscillatory: bool,
    euclidean_contraction: bool,
    theta: Option<f64>,
    c_h: Option<f64>,
    q: Option<f64>,
    mu0: Option<f64>,
    mu: Option<f64>,
    c1: Option<f64>,
    sigma_max_paper: Option<f64>,
    pub small_noise_condition: Option<bool>,
    pub sigma_max_sharp: Option<f64>,
    pub mean_square_rate: f64,
    pub mean_square_stable: bool,
    /// The bracket for the stationary E|X − x*|²; per unit of σ₀² if none is given.
    pub floor_lower: Option<f64>,
    pub floor_upper: Option<f64>,
    certificate: Option<Guarantee>,
    /// What should change, if the setting is unstable.
    pub advice: Option<String>,
    /// Why the paper's constants are missing, if they are.
    paper_undefined: Option<String>,
}

#[derive(Serialize)]
struct Guarantee {
    eta: f64,
    m0: f64,
    constant: f64,
}

impl Analysis {
    pub fn new(dynamics: &Dynamics, noise: &Noise, sigma0: Option<f64>) -> Self {
        let (sharp, paper) = (MeanSquare::new(dynamics, noise), EnergyDecay::new(dynamics, noise));
        let (decay, metric) =
            (paper.as_ref().ok(), Metric::new(dynamics).ok().filter(|_| dynamics.dt() == 1.0));
        let (floor_lower, floor_upper) = sharp.stationary_bracket(sigma0.unwrap_or(1.0)).unzip();
        let guarantee =
            |found: Certificate| Guarantee { eta: found.eta(), m0: found.m0(), constant: found.constant() };
        Self {
            gamma: dynamics.gamma(),
            lambda: dynamics.lambda(),
            sigma: noise.sigma(),
            sigma0,
            dim: noise.dim(),
            dt: dynamics.dt(),
            noise: noise_name(noise.kind()),
            schur_stable: dynamics.is_stable(),
            jury_margins: dynamics.jury_margins(),
            jury_failures: JURY
                .into_iter()
                .zip(dynamics.jury_holds())
                .filter(|(_, holds)| !holds)
                .map(|(text, _)| text)
                .collect(),
            spectral_radius: dynamics.spectral_radius(),
            oscillatory: dynamics.is_oscillatory(),
            euclidean_contraction: dynamics.is_stable() && dynamics.operator_norm() < 1.0,
            theta: metric.map(|metric| metric.theta()),
            c_h: metric.map(|metric| metric.c_h()),
            q: metric.map(|metric| metric.q()),
            mu0: metric.map(|metric| metric.mu0()),
            mu: decay.map(EnergyDecay::mu),
            c1: decay.map(EnergyDecay::c1),
            sigma_max_paper: decay.map(EnergyDecay::sigma_max),
            small_noise_condition: decay.map(EnergyDecay::small_noise_holds),
            sigma_max_sharp: sharp.threshold(),
            mean_square_rate: sharp.rate(),
            mean_square_stable: sharp.is_stable(),
            floor_lower,
            floor_upper,
            certificate: Certificate::new(dynamics, noise)
                .ok()
                .map(guarantee)
                .filter(|found| found.m0 > 0.0 && found.constant.is_finite()),
            advice: (!sharp.is_stable()).then(|| advice(dynamics, noise, &sharp)),
            paper_undefined: paper.err().map(|error| error.to_string()),
        }
    }

    pub fn in_words(&self) -> String {
        let (radius, sigma) = (number(self.spectral_radius), number(self.sigma));
        let stable = match (self.schur_stable, self.mean_square_stable) {
            (true, true) => format!("yes, with its noise too; the spectral radius is {radius}"),
            (true, false) => format!(
                "no: the mean converges (spectral radius {radius}), but the noise makes the mean square grow"
            ),
            _ => format!(
                "no: the Jury inequality {} fails; the spectral radius is {radius}",
                self.jury_failures.join(" and ")
            ),
        };
        let oscillates = if self.oscillatory {
            "yes: the eigenvalues are complex"
        } else if self.jury_margins[0] + self.jury_margins[1] > 2.0 || self.jury_margins[0] > 1.0 {
            "no spiral, but a negative eigenvalue makes the error alternate in sign"
        } else {
            "no: the eigenvalues are real"
        };
        let mut lines = vec![
            ("Stable", stable),
            ("Oscillates", oscillates.into()),
            ("Paper's guarantee", self.paper_in_words()),
        ];
        if let Some(threshold) = self.sigma_max_sharp {
            let (verdict, relation) = if self.mean_square_stable {
                ("covers it", "is below")
            } else {
                ("does not cover it", "is not below")
            };
            lines.push((
                "Sharp threshold",
                format!("{verdict}: σ = {sigma} {relation} σ* = {}", number(threshold)),
            ));
        }
        if let Some(Guarantee { m0, constant, .. }) = self.certificate {
            lines.push((
                "Our certificate",
                format!("Err⁺ ≤ (1 − {})·Err + {}·(σ₀² + |x^α − x*|²)", number(m0 / 2.0), number(constant)),
            ));
        }
        lines.push(("Speed", self.speed_in_words()));
        if let Some((lower, upper)) = self.floor_lower.zip(self.floor_upper) {
            let unit = if self.sigma0.is_some() { "" } else { " times σ₀²" };
            lines.push((
                "Floor",
                format!("E|X − x*|² settles between {} and {}{unit}", number(lower), number(upper)),
            ));
        }
        lines.extend(self.advice.clone().map(|advice| ("What to change", advice)));
        let (gamma, lambda, dt) = (number(self.gamma), number(self.lambda), number(self.dt));
        format!(
            "γ = {gamma}, λ = {lambda}, σ = {sigma}, d = {}, Δt = {dt}, {} noise\n\n{}\n\
             σ*, the speed and the floor are our extension of the paper, and are exact for the linearized system (1.8) only.\n",
            self.dim,
            self.noise,
            String::from_iter(lines.iter().map(|(topic, text)| format!("{topic:<19}{text}\n")))
        )
    }

    fn paper_in_words(&self) -> String {
        match (self.sigma_max_paper, self.mu, self.c1) {
            (Some(limit), Some(mu), Some(c1)) if self.sigma <= limit => {
                format!(
                    "covers it: (2.4) allows σ up to {}, and Proposition 1 has μ = {}, C₁ = {}",
                    number(limit),
                    number(mu),
                    number(c1)
                )
            }
            (Some(limit), ..) => {
                format!("does not cover it: the small-noise condition (2.4) needs σ ≤ {}", number(limit))
            }
            _ if !self.schur_stable => {
                "does not cover it: its constants are not defined outside the Schur region".into()
            }
            _ => format!("not defined here: {}", self.paper_undefined.as_deref().unwrap_or_default()),
        }
    }

    fn speed_in_words(&self) -> String {
        let (rate, steps) =
            (number(self.mean_square_rate), number((1.0 / self.mean_square_rate.log10()).abs()));
        match self.mean_square_rate {
            0.0 => "the error vanishes after two steps".into(),
            1.0 => "the mean square error changes too slowly to measure, if at all".into(),
            ..1.0 => format!(
                "the mean square error shrinks by the factor {rate} per step, tenfold in {steps} steps"
            ),
            _ => format!("the mean square error grows by the factor {rate} per step"),
        }
    }
}

fn advice(dynamics: &Dynamics, noise: &Noise, sharp: &MeanSquare) -> String {
    let (gamma, lambda) = (dynamics.gamma(), dynamics.lambda());
    // The root of the third Jury margin in Δt.
    let largest_dt = number(2.0 / (gamma / 2.0 + (gamma / 2.0).hypot(lambda.sqrt())));
    let remedy = match (dynamics.jury_holds(), sharp.threshold()) {
        (_, Some(threshold)) => return format!("lower σ below {}", number(threshold)),
        ([false, false, _], _) => "raise γ and λ above 0".into(),
        ([false, ..], _) => "raise γ above 0".into(),
        ([_, false, _], _) => "raise λ above 0".into(),
        _ if dynamics.lambda_limit() > 0.0 => {
            format!("lower λ below {}, or Δt below {largest_dt}", number(dynamics.lambda_limit()))
        }
        _ => format!("lower Δt below {largest_dt}, or γ below {} and then λ", number(2.0 / dynamics.dt())),
    };
    remedy
        + if noise.sigma() > 0.0 {
            ", and leave room: the σ that is allowed falls to 0 at that edge"
        } else {
            ""
        }
}
