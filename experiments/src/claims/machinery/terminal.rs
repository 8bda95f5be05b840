//! Findings as plain text: a table of all, or one in detail.

use super::print::highlights;
use crate::claims::Finding;

const WIDTH: usize = 100;

fn wrapped(text: &str, indent: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(format!("{indent}{word}")),
        }
    }
    lines.join("\n") + "\n"
}

fn line([id, verdict, method, checks, controls, slack]: [&str; 6]) -> String {
    let padded = format!("{id:<28}{verdict:<17}{method:<13}{checks:<10}{controls:<10}{slack}");
    format!("{}\n", padded.trim_end())
}

/// How many of the controls, or of the other checks, have passed.
fn score(finding: &Finding, control: bool) -> String {
    let all = finding
        .checks
        .iter()
        .filter(|check| check.control == control);
    let passed = all.clone().filter(|check| check.passed);
    format!("{} of {}", passed.count(), all.count())
}

pub fn table(findings: &[Finding]) -> String {
    let mut text = line(["claim", "verdict", "method", "checks", "controls", "slack"]);
    for finding in findings {
        text += &line([
            finding.id,
            finding.verdict.name(),
            finding.method.name(),
            &score(finding, false),
            &score(finding, true),
            &finding.slack(),
        ]);
    }
    for highlight in highlights(findings) {
        text += "\n";
        text += &wrapped(&highlight, "");
    }
    text + "\nName a claim for its evidence, as in `swarmlab verify lemma-7`.\n"
}

pub fn details(finding: &Finding) -> String {
    let verdict = finding.verdict.name();
    let method = finding.method.name();
    let mut text = format!("{}: {verdict} ({method})\n\n", finding.id);
    text += &wrapped(finding.statement, "");
    for (topic, words) in finding.paragraphs() {
        text += "\n";
        text += &wrapped(&format!("{topic}: {words}"), "");
    }
    for check in &finding.checks {
        let [name, measured, bound, slack, result] = check.columns();
        text += "\n";
        text += &wrapped(&name, "  ");
        text += &format!("      measured {measured}, bound {bound}");
        if !slack.is_empty() {
            text += &format!(", slack {slack}");
        }
        text += &format!(": {result}");
    }
    text + "\n\n"
}
