//! Figure 4: the consensus error and the mass near x*, as medians over the runs.

use super::Figure;
use super::setting::{self, Setting, refuse};
use crate::output::csv;
use crate::studies::table1::{ELSEWHERE, FIGURE_4, tail_average};
use lab::text::listed;
use lab::{Band, Keep, Outcome, Problem, Result, Run, Watch, failed};
use plot::theme::{BLUE, RED};
use plot::{Axis, Canvas, Panel, Pen, Rect};
use serde_json::{Value, json};

const ERROR: Pen = Pen::solid(RED);
const WIDE: Pen = Pen::dashed(BLUE);
const NEAR: Pen = Pen::dotted(BLUE);

/// The runs of one dimension.
struct Case {
    dim: usize,
    radii: [f64; 2],
    /// The medians at each step: of the consensus error, and of the mass within each radius.
    errors: Vec<f64>,
    near: Vec<f64>,
    wide: Vec<f64>,
    /// How many runs stopped, or ended away from x*.
    elsewhere: usize,
}

fn medians(band: &Band) -> &[f64] {
    let [_, (_, medians), ..] = band.columns();
    medians
}

impl Case {
    fn run(setting: &Setting, problem: &Problem) -> Result<Self> {
        setting::require_minimizer(problem)?;
        let Ok(radii) = problem.settings().radii[..].try_into() else {
            return refuse("it shows the mass within two radii; give radii two numbers");
        };
        let outcome = Outcome::new(problem, Keep::Series, &Watch::default())?;
        setting.warn_of(&outcome);
        let series = outcome
            .series()
            .ok_or_else(|| failed("no series were kept"))?;
        let errors = series.band("consensus_error").map_or(&[][..], medians);
        let masses: Vec<_> = series.masses().map(|(_, band)| medians(band)).collect();
        let is_elsewhere = |run: &&Run| {
            run.stop.is_some() || outcome.simulation().error_of(&run.consensus) > Some(ELSEWHERE)
        };
        Ok(Self {
            dim: problem.settings().dim,
            radii,
            errors: errors.to_vec(),
            near: masses[0].to_vec(),
            wide: masses[1].to_vec(),
            elsewhere: outcome.runs().iter().filter(is_elsewhere).count(),
        })
    }

    fn summary(&self) -> Value {
        let tail = |path: &[f64]| tail_average(path.iter().copied());
        let [near, wide] = self.radii;
        json!({
            "dim": self.dim,
            "tail_consensus_error": tail(&self.errors),
            format!("tail_mass_r{near}"): tail(&self.near),
            format!("tail_mass_r{wide}"): tail(&self.wide),
            "runs_ending_elsewhere": self.elsewhere,
        })
    }
}

/// The columns of the masses are named after their radii.
fn table(cases: &[Case]) -> Result<Vec<u8>> {
    let [near, wide] = cases[0].radii;
    let header = format!("dim,step,consensus_error,mass_r{near},mass_r{wide}\n");
    let rows = cases.iter().flat_map(|case| {
        let steps = case.errors.iter().enumerate();
        steps.map(|(step, error)| (case.dim, step, error, case.near[step], case.wide[step]))
    });
    Ok([header.into_bytes(), csv(rows)?].concat())
}

pub fn make(setting: &Setting) -> Result<Figure> {
    let problems = setting.problems(FIGURE_4)?;
    let run = |problem| Case::run(setting, problem);
    let cases = problems.iter().map(run).collect::<Result<Vec<_>>>()?;
    let in_words = |case: &Case| format!("{} at d = {}", case.elsewhere, case.dim);
    let runs = match problems[0].runs() {
        1 => "one run".into(),
        runs => format!("medians of {runs} runs at each step"),
    };
    Ok(Figure {
        canvas: draw(&cases),
        caption: format!(
            "The consensus error (left axis) and the share of particles within r of x* (right \
             axis) for {}: {runs}. Runs that end away from x* are included: {}.",
            setting.subject(&problems[0]),
            listed(&Vec::from_iter(cases.iter().map(in_words)))
        ),
        parameters: json!({ "scenarios": Vec::from_iter(problems.iter().map(Problem::to_json)) }),
        headline: json!({ "panels": Vec::from_iter(cases.iter().map(Case::summary)) }),
        csv: Some(table(&cases)?),
        extras: vec![],
    })
}

fn draw(cases: &[Case]) -> Canvas {
    let mut canvas = Canvas::new(290.0);
    let errors = cases.iter().flat_map(|case| &case.errors).copied();
    let y = Axis::decades("|$x$^{$α$} − $x$*|", errors).coloured(RED);
    let lefts: &[f64] = if cases.len() == 1 {
        &[234.0]
    } else {
        &[60.0, 412.0]
    };
    for ((case, &left), letter) in cases.iter().zip(lefts).zip('a'..) {
        let rect = Rect::new(left, 28.0, 232.0, 190.0);
        let title = format!("({letter}) $d$ = {}", case.dim);
        let x = Axis::steps(case.errors.len() - 1);
        canvas.panel(rect, &title, x, y.clone(), |panel| {
            draw_medians(panel, case)
        });
    }
    let [near, wide] = cases[0]
        .radii
        .map(|radius| format!("mass, $r$ = {radius} (right)"));
    let legend = [
        (ERROR, "consensus error (left)"),
        (WIDE, &wide),
        (NEAR, &near),
    ];
    canvas.legend(274.0, &legend);
    canvas
}

fn draw_medians(panel: &mut Panel<'_>, case: &Case) {
    let curve = |path: &[f64]| Vec::from_iter((0..).map(f64::from).zip(path.iter().copied()));
    panel.plot(curve(&case.errors), ERROR);
    let mass = Axis::linear("mass within $r$ of $x$*", 0.0, 1.05).coloured(BLUE);
    let mut twin = panel.twin(mass);
    twin.plot(curve(&case.wide), WIDE);
    twin.plot(curve(&case.near), NEAR);
}
