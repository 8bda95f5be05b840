//! `swarmlab verify`: a verdict on each statement of the paper, and on ours.
//!
//! A claim is a constant that holds its words and a function that gathers [`Evidence`]. To add one, write such a
//! constant and list it in [`CLAIMS`].

mod algebra;
mod consensus;
mod convergence;
mod coupling;
mod energy_decay;
mod evidence;
mod exact;
mod experiments;
mod extensions;
mod hypotheses;
mod laplace;
mod moments;
mod print;
mod proof_constants;
mod small_step;
mod total_error;
mod worst_case;

use crate::output;
use evidence::{Bound, Check, Evidence, Hypothesis, Measured, Method, Verdict};
use lab::words::choose_all;
use lab::{Error, Result};
pub use print::{COLUMNS, highlights, method};
use serde::Serialize;

struct Claim {
    id: &'static str,
    /// In our words.
    statement: &'static str,
    /// What is tested, and why that can refute the statement.
    procedure: &'static str,
    /// Takes the seed.
    gather: fn(&mut Evidence, u64) -> Result<()>,
}

static CLAIMS: [Claim; 29] = [
    algebra::JURY,
    algebra::LEMMA_1,
    energy_decay::PROPOSITION_1,
    algebra::REMARK_1,
    algebra::REMARK_2,
    small_step::LEMMA_8,
    small_step::REMARK_3,
    energy_decay::PROPOSITION_2,
    experiments::FIGURE_3,
    laplace::PROPOSITION_3,
    convergence::LEMMA_2,
    laplace::REMARK_4,
    experiments::FIGURE_4,
    experiments::REMARK_5,
    convergence::THEOREM_1,
    laplace::REMARK_6,
    consensus::LEMMA_3,
    moments::LEMMA_4,
    moments::LEMMA_5,
    moments::LEMMA_6,
    consensus::LEMMA_7,
    coupling::THEOREM_2,
    total_error::THEOREM_3,
    total_error::COROLLARY_1,
    extensions::THRESHOLD,
    extensions::BRACKET,
    energy_decay::CERTIFICATE,
    extensions::POLI,
    extensions::WEAK_ORDER,
];

/// A claim with its evidence and its verdict.
#[derive(Serialize)]
pub struct Finding {
    pub id: &'static str,
    pub statement: &'static str,
    hypotheses: Vec<Hypothesis>,
    pub method: Method,
    pub verdict: Verdict,
    pub checks: Vec<Check>,
    procedure: &'static str,
    correction: Option<&'static str>,
    notes: Vec<String>,
    #[serde(skip)]
    highlights: Vec<String>,
}

pub enum Style {
    Text,
    Json,
    Markdown,
}

/// Checks the claims with these ids, or all. A claim gives the same result alone as in a full run.
pub fn verify(ids: &[String], seed: u64) -> Result<Vec<Finding>> {
    let claims = choose_all("claim", ids, &CLAIMS, |claim| claim.id)?;
    let progress = crate::progress::counting(claims.len());
    let examine = |claim: &Claim| {
        progress.set_message(claim.id);
        let mut evidence = Evidence::default();
        if let Err(error) = (claim.gather)(&mut evidence, seed) {
            evidence.require(format!("the experiment runs to its end ({error})"), false);
        }
        let (method, verdict) = (evidence.method(), evidence.verdict());
        let Evidence { hypotheses, checks, correction, notes, highlights } = evidence;
        Finding {
            id: claim.id,
            statement: claim.statement,
            hypotheses,
            method,
            verdict,
            checks,
            procedure: claim.procedure,
            correction,
            notes,
            highlights,
        }
    };
    let findings: Vec<Finding> = progress.wrap_iter(claims.into_iter()).map(examine).collect();
    let statistical = findings
        .iter()
        .flat_map(|finding| &finding.checks)
        .filter(|check| check.method == Method::Statistical);
    if statistical.count() > evidence::MOST_STATISTICAL_CHECKS {
        return Err(Error::Failed(
            "there are more statistical checks than the false-alarm rate was shared among".into(),
        ));
    }
    Ok(findings)
}

pub fn require_all_hold(findings: &[Finding]) -> Result<()> {
    let open: Vec<&str> =
        findings.iter().filter(|finding| !finding.verdict.holds()).map(|finding| finding.id).collect();
    if open.is_empty() { Ok(()) } else { Err(Error::Failed(format!("not confirmed: {}", open.join(", ")))) }
}

pub fn command(ids: &[String], seed: u64, style: Style) -> Result<()> {
    let findings = verify(ids, seed)?;
    match style {
        Style::Json => output::print_json(
            serde_json::json!({ "seed": seed, "false_alarm_rate": evidence::FALSE_ALARM, "claims": findings }),
        ),
        Style::Markdown => output::print(&print::markdown(&findings, seed)),
        Style::Text if ids.is_empty() => output::print(&print::table(&findings)),
        Style::Text => output::print(&String::from_iter(findings.iter().map(print::details))),
    }?;
    require_all_hold(&findings)
}
