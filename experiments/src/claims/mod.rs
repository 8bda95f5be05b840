//! `swarmlab verify`: a verdict on each statement of the paper, and on ours.
//!
//! A claim is its words and a function that gathers [`Evidence`]. Each has a file of its name in
//! [`paper`] or [`ours`], such as `paper/lemma_4.rs`, and is listed there. [`procedures`] holds the
//! measurements that claims share, and [`machinery`] judges and prints the evidence.
//!
//! Claims and figures are returned by functions: as constants, they would all be compiled again for
//! the unit tests.

mod machinery;
mod ours;
mod paper;
mod procedures;

use crate::output;
use lab::text::choose_all;
use lab::{Error, Result};
use machinery::evidence::{self, Bound, Check, Evidence, Hypothesis, Measured, Method, Verdict};
pub use machinery::kind::Kind;
use machinery::{markdown, print, terminal};
pub use print::{COLUMNS, highlights, method};
use serde::Serialize;

struct Claim {
    id: &'static str,
    /// Where it is checked, in a few words. The verdict reaches no further.
    scope: &'static str,
    /// In our words.
    statement: &'static str,
    /// What is tested, and why that can refute the statement.
    procedure: &'static str,
    /// Takes the seed.
    gather: fn(&mut Evidence, u64) -> Result<()>,
}

/// The claim whose finding comes first.
const LEADING: &str = "extension-theorem-1";

/// A claim with its evidence and its verdict.
#[derive(Serialize)]
pub struct Finding {
    pub id: &'static str,
    pub kind: Kind,
    pub scope: &'static str,
    pub statement: &'static str,
    hypotheses: Vec<Hypothesis>,
    pub method: Method,
    pub verdict: Verdict,
    pub checks: Vec<Check>,
    procedure: &'static str,
    cites: Vec<&'static str>,
    pub correction: Option<&'static str>,
    notes: Vec<String>,
    #[serde(skip)]
    highlights: Vec<String>,
}

#[derive(clap::Args)]
pub struct Style {
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print Markdown, as in docs/claims.md
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
}

impl Claim {
    /// An experiment that cannot be finished leaves the claim inconclusive.
    fn examine(&self, kind: Kind, seed: u64) -> Finding {
        let mut evidence = Evidence::default();
        if let Err(error) = (self.gather)(&mut evidence, seed) {
            evidence.require(format!("the experiment runs to its end ({error})"), false);
        }
        if kind == Kind::Proved && evidence.method() != Method::Exact {
            evidence.require("a proof rests on exact checks alone", false);
        }
        Finding {
            id: self.id,
            kind,
            scope: self.scope,
            statement: self.statement,
            procedure: self.procedure,
            method: evidence.method(),
            verdict: evidence.verdict(),
            hypotheses: evidence.hypotheses,
            checks: evidence.checks,
            cites: evidence.cites,
            correction: evidence.correction,
            notes: evidence.notes,
            highlights: evidence.highlights,
        }
    }
}

/// Checks the claims with these ids, or all. A claim gives the same result alone as in a full run.
pub fn verify(ids: &[String], seed: u64) -> Result<Vec<Finding>> {
    let mut all = paper::claims();
    all.extend(ours::claims());
    all.sort_by_key(|(kind, _)| *kind);
    let claims = choose_all("claim", ids, &all, |(_, claim)| claim.id)?;
    let progress = crate::progress::counting(claims.len());
    let mut findings = Vec::new();
    for (kind, claim) in progress.wrap_iter(claims.into_iter()) {
        progress.set_message(claim.id);
        findings.push(claim.examine(*kind, seed));
    }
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
    let open: Vec<&str> = findings
        .iter()
        .filter(|finding| !finding.verdict.holds())
        .map(|finding| finding.id)
        .collect();
    if open.is_empty() {
        Ok(())
    } else {
        Err(Error::Failed(format!("not confirmed: {}", open.join(", "))))
    }
}

pub fn command(ids: &[String], seed: u64, style: Style) -> Result<()> {
    let findings = verify(ids, seed)?;
    match style {
        Style { json: true, .. } => output::print_json(serde_json::json!({
            "seed": seed,
            "false_alarm_rate": evidence::FALSE_ALARM,
            "claims": findings,
        })),
        Style { markdown: true, .. } => output::print(&markdown::page(&findings, seed)),
        _ if ids.is_empty() => output::print(&terminal::table(&findings)),
        _ => output::print(&findings.iter().map(terminal::details).collect::<String>()),
    }?;
    require_all_hold(&findings)
}
