//! Figure 3: the empirical energy of one run, for two noise floors.

use super::Figure;
use super::setting::{self, Setting, refuse};
use crate::output::csv;
use crate::studies::paths;
use crate::studies::table1::{FIGURE_3, NOISE_FLOORS, PAPER_RATIOS, TAIL, tail_average};
use lab::text::{listed, significant};
use lab::{Keep, Outcome, Problem, Result, Watch, noise_name};
use plot::theme::{BLACK, BLUE, RED};
use plot::{Align, Axis, Canvas, Panel, Pen, Rect, scientific};
use serde::Serialize;
use serde_json::{Value, json};

const ENERGY: Pen = Pen::solid(BLUE);
const REFERENCE: Pen = Pen::dashed(BLACK).width(1.2);
const AVERAGE: Pen = Pen::dotted(RED);
/// What a step takes in two panels, as rows, as CSV and as points to draw.
const BYTES_OF_A_STEP: f64 = 512.0;

#[derive(Serialize)]
struct Row {
    dim: usize,
    sigma0: f64,
    step: usize,
    energy: f64,
    /// ϱ(A)^(2n)·Err₀.
    reference: f64,
    tail_average: f64,
}

/// The two panels of one dimension.
struct Pair {
    /// The rows of each noise floor.
    panels: Vec<Vec<Row>>,
    paper_ratio: Option<f64>,
}

/// The setting's own σ₀, or else the paper's, and three times that.
fn noise_floors(problem: &Problem) -> Result<[f64; 2]> {
    let settings = problem.settings();
    let has_floor = match &settings.rule {
        Some(rule) => rule.reads("sigma0"),
        None => !settings.is_classical(),
    };
    match settings.sigma0 {
        _ if !has_floor => {
            refuse("it compares two noise floors, but this update never reads sigma0")
        }
        _ if !problem.scenario().gives("sigma0") => Ok(NOISE_FLOORS),
        0.0 => refuse("it compares sigma0 with three times that; give a sigma0 above 0"),
        sigma0 => Ok([sigma0, significant(3.0 * sigma0, 15)]),
    }
}

/// The problem with this noise floor.
fn with_floor(problem: &Problem, sigma0: f64) -> Result<Problem> {
    let settings = problem.settings();
    // The defaults of these keys follow σ₀, and must stay as they are.
    let scenario = (problem.scenario().with("alpha", settings.alpha)?)
        .with("noise", noise_name(settings.noise))?
        .with(
            "sigma",
            problem.to_json()["sigma"].as_f64().unwrap_or_default(),
        )?
        .with("steps", settings.steps as i64)?;
    problem.like(&scenario.with("sigma0", sigma0)?)
}

impl Pair {
    fn run(problem: &Problem, paper_ratio: Option<f64>) -> Result<Self> {
        let settings = problem.settings();
        setting::require_minimizer(problem)?;
        let rate = setting::dynamics(problem)?.spectral_radius().powi(2);
        if settings.metric().is_none() {
            return refuse(
                "there is no energy outside the Schur region; `swarmlab analyze` says why",
            );
        }
        if settings.steps < TAIL {
            return refuse(format!(
                "it averages the last {TAIL} steps; give at least that many"
            ));
        }
        let bytes = BYTES_OF_A_STEP * settings.steps as f64;
        sim::require_memory(bytes, || format!("steps = {}", settings.steps))?;
        let mut panels = Vec::new();
        for sigma0 in noise_floors(problem)? {
            let simulation = with_floor(problem, sigma0)?.simulation()?;
            let path = paths(&simulation, 1, |swarm| swarm.energy())?.remove(0);
            let tail_average = tail_average(path.iter().copied());
            let rows = path.iter().enumerate().map(|(step, &energy)| Row {
                dim: settings.dim,
                sigma0,
                step,
                energy,
                reference: path[0] * libm::pow(rate, step as f64),
                tail_average,
            });
            panels.push(rows.collect());
        }
        Ok(Self {
            panels,
            paper_ratio,
        })
    }

    fn tail_averages(&self) -> [f64; 2] {
        [0, 1].map(|column| self.panels[column][0].tail_average)
    }

    fn ratio(&self) -> f64 {
        let [left, right] = self.tail_averages();
        right / left
    }

    fn summary(&self) -> Value {
        json!({
            "dim": self.panels[0][0].dim,
            "tail_averages": self.tail_averages(),
            "tail_ratio": self.ratio(),
            "paper_tail_ratio": self.paper_ratio,
        })
    }
}

fn all_rows(pairs: &[Pair]) -> impl Iterator<Item = &Row> {
    pairs.iter().flat_map(|pair| &pair.panels).flatten()
}

pub fn make(setting: &Setting) -> Result<Figure> {
    let problems = setting.problems(FIGURE_3)?;
    let run = |(problem, ratio)| Pair::run(problem, setting.is_paper().then_some(ratio));
    let pairs = problems
        .iter()
        .zip(PAPER_RATIOS)
        .map(run)
        .collect::<Result<Vec<_>>>()?;
    for problem in problems.iter().filter(|_| !setting.is_paper()) {
        let shown = with_floor(problem, noise_floors(problem)?[0])?;
        setting.warn_of(&Outcome::new(&shown, Keep::Summary, &Watch::default())?);
    }
    let in_words = |pair: &Pair| format!("by {:.2} at d = {}", pair.ratio(), pair.panels[0][0].dim);
    let (paper, slope) = match setting.is_paper() {
        true => (
            format!(
                "; the paper reports {:.2} and {:.2}",
                PAPER_RATIOS[0], PAPER_RATIOS[1]
            ),
            "leaves out the multiplicative noise, so the decay is somewhat slower",
        ),
        false => (
            String::new(),
            "is that of the mean step near x*, without the noise",
        ),
    };
    Ok(Figure {
        canvas: draw(&pairs),
        caption: format!(
            "The energy of one run of {}. The panels of a row share their random numbers. Tripling \
             σ₀ multiplies the tail average {}{paper}. The dashed slope {slope}.",
            setting.subject(&problems[0]),
            listed(&Vec::from_iter(pairs.iter().map(in_words)))
        ),
        parameters: json!({
            "scenarios": Vec::from_iter(problems.iter().map(Problem::to_json)),
            "sigma0": noise_floors(&problems[0])?,
            "tail_steps": TAIL,
        }),
        headline: json!({ "rows": Vec::from_iter(pairs.iter().map(Pair::summary)) }),
        csv: Some(csv(all_rows(&pairs))?),
        extras: vec![],
    })
}

fn draw(pairs: &[Pair]) -> Canvas {
    let height = 34.0 + 238.0 * pairs.len() as f64;
    let mut canvas = Canvas::new(height);
    let y = Axis::decades(
        "empirical energy Err_{$n$}",
        all_rows(pairs).map(|row| row.energy),
    );
    for (line, (pair, letters)) in pairs.iter().zip([['a', 'b'], ['c', 'd']]).enumerate() {
        for (column, (rows, letter)) in pair.panels.iter().zip(letters).enumerate() {
            let left = 62.0 + 345.0 * column as f64;
            let top = 28.0 + 238.0 * line as f64;
            let Row { dim, sigma0, .. } = rows[0];
            let title = format!("({letter}) $d$ = {dim}, $σ$_{{0}} = {sigma0}");
            let x = Axis::steps(rows.len() - 1);
            let rect = Rect::new(left, top, 275.0, 170.0);
            canvas.panel(rect, &title, x, y.clone(), |panel| {
                draw_path(panel, rows);
                if column == 1 {
                    note_ratio(panel, pair);
                }
            });
        }
    }
    let average = format!("average of the last {TAIL} steps");
    let legend = [
        (ENERGY, "simulation"),
        (REFERENCE, "$ϱ$($A$)^{2$n$} Err_{0}"),
        (AVERAGE, &average),
    ];
    canvas.legend(height - 16.0, &legend);
    canvas
}

fn draw_path(panel: &mut Panel<'_>, rows: &[Row]) {
    let average = rows[0].tail_average;
    let curve = |of: fn(&Row) -> f64| rows.iter().map(move |row| (row.step as f64, of(row)));
    panel.plot(curve(|row| row.reference), REFERENCE);
    panel.plot(curve(|row| row.energy), ENERGY);
    panel.horizontal(average, AVERAGE);
    let text = format!("tail average {}", scientific(average));
    panel.note((0.97, 0.91), &text, Align::Right);
}

fn note_ratio(panel: &mut Panel<'_>, pair: &Pair) {
    let mut text = format!("ratio to the left {:.2}", pair.ratio());
    if let Some(ratio) = pair.paper_ratio {
        text += &format!(" (paper: {ratio:.2})");
    }
    panel.note((0.97, 0.81), &text, Align::Right);
}
