//! The figures. Each module computes a typed table, then draws from it.

mod blueprint;
mod classical_window;
mod coupling_crossover;
mod coupling_rate;
mod density;
mod energy_decay;
mod heatmap;
mod long_time;
mod mass_concentration;
mod metric;
mod noise_threshold;
mod plane;
mod replication;
mod setting;
mod small_step;
mod stability;
mod success;
mod swarm_speed;
mod three_systems;
pub mod triangle;
mod working_window;

use crate::output::{self, NamedFile};
use crate::progress::ProgressBar;
use crate::studies::table1;
use lab::Result;
use lab::text::choose_all;
use plot::Canvas;
use serde_json::{Value, json};
pub use setting::Setting;
use std::path::Path;

const GAMMA_LABEL: &str = "$γ$ (friction)";
const LAMBDA_LABEL: &str = "$λ$ (attraction)";
/// Intervals in figures are at 95 %.
const LEVEL: f64 = 0.05;
/// The name of the one figure that moves, and its steps. By then the swarm has settled.
const ANIMATION: &str = "swarm";
const ANIMATED_STEPS: i64 = 30;

/// The figures that can be drawn for any setting.
const OF_ANY_SETTING: [(&str, Make); 4] = [
    ("stability", stability::make),
    ("heatmap", heatmap::make),
    ("energy_decay", energy_decay::make),
    ("mass_concentration", mass_concentration::make),
];
type Make = fn(&Setting) -> Result<Figure>;

/// What a figure's `make` returns.
pub struct Figure {
    pub canvas: Canvas,
    pub caption: String,
    pub parameters: Value,
    /// The few numbers that sum it up.
    pub headline: Value,
    /// All that is plotted.
    pub csv: Option<Vec<u8>>,
    /// Further files for the data folder.
    pub extras: Vec<NamedFile>,
}

/// A figure that can be asked for by its name.
pub struct Entry {
    pub name: &'static str,
    pub title: &'static str,
    /// Takes the seed.
    pub make: fn(u64) -> Result<Figure>,
}

/// Every figure: the paper's, then ours.
#[rustfmt::skip]
pub fn all() -> Vec<Entry> {
    let entry = |name, title, make: fn(u64) -> Result<Figure>| Entry { name, title, make };
    vec![
        entry("blueprint",          "Figure 1: the plan of the proof",           blueprint::make),
        entry("stability",          "Figure 2a: stability boundaries",           |seed| stability::make(&Setting::paper(seed))),
        entry("heatmap",            "Figure 2b: the contraction rate",           |seed| heatmap::make(&Setting::paper(seed))),
        entry("energy_decay",       "Figure 3: energy decay",                    |seed| energy_decay::make(&Setting::paper(seed))),
        entry("mass_concentration", "Figure 4: mass concentration",              |seed| mass_concentration::make(&Setting::paper(seed))),
        entry("metric",             "Ours: the tilted metric of Remark 1",       metric::make),
        entry("coupling_rate",      "Ours: the coupling rate of Theorem 2",      coupling_rate::make),
        entry("noise_threshold",    "Ours: the sharp noise threshold",           noise_threshold::make),
        entry("coupling_crossover", "Ours: where the coupling rate sets in",     coupling_crossover::make),
        entry("small_step",         "Ours: the small-step metric of Lemma 8",    small_step::make),
        entry("three_systems",      "Ours: three systems under Theorem 1",       three_systems::make),
        entry("density",            "Ours: Table 1's mean field, and a swarm",   density::make),
        entry("working_window",     "Ours: the window of a finite swarm",        working_window::make),
        entry("classical_window",   "Ours: the window of classical PSO",         classical_window::make),
        entry("swarm_speed",        "Ours: the speed of a finite swarm",         swarm_speed::make),
        entry("long_time",          "Ours: the coupling over long times",        long_time::make),
        entry("replication",        "Ours: published results of CBO",            replication::make),
    ]
}

impl Entry {
    pub fn command(&self, seed: u64) -> String {
        format!("swarmlab figures {} --seed {seed}", self.name)
    }

    fn line(&self, folder: &Path) -> String {
        let stem = folder.join("figures").join(self.name);
        format!("{:<44} {}.{{svg,pdf,png}}\n", self.title, stem.display())
    }

    /// The user's own `flags` complete the command in its record.
    fn files(&self, figure: Figure, seed: u64, flags: &str) -> Result<Vec<NamedFile>> {
        let name = self.name;
        let record = output::json(json!({
            "figure": name,
            "title": self.title,
            "caption": figure.caption,
            "command": self.command(seed) + flags,
            "seed": seed,
            "parameters": figure.parameters,
            "headline": figure.headline,
            "csv_sha256": figure.csv.as_deref().map(output::sha256),
        }))?;
        let mut files = output::pictures(&figure.canvas, &format!("figures/{name}"))?;
        if let Some(csv) = figure.csv {
            files.push((format!("data/{name}.csv"), csv));
        }
        for (file, bytes) in figure.extras {
            files.push((format!("data/{file}"), bytes));
        }
        files.push((format!("data/{name}.json"), record));
        Ok(files)
    }
}

/// Makes the figures in their order, and gives each to `finish`, with the bar that shows the
/// progress. That has work for one thread only, so the others make the next figure meanwhile. An
/// error waits for them.
pub fn make_each(
    entries: &[&Entry],
    seed: u64,
    mut finish: impl FnMut(&Entry, Figure, &ProgressBar) -> Result<()>,
) -> Result<()> {
    let progress = crate::progress::counting(entries.len());
    let make = |index: usize| {
        let entry = entries.get(index)?;
        progress.set_message(entry.name);
        Some((entry.make)(seed))
    };
    let mut next = make(0);
    let mut index = 0;
    while let Some(figure) = next.take().transpose()? {
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| next = make(index + 1));
            finish(entries[index], figure, &progress)
        })?;
        progress.inc(1);
        index += 1;
    }
    Ok(())
}

/// `swarmlab figures`.
pub fn command(names: &[String], folder: &Path, seed: u64) -> Result<()> {
    let all = all();
    let known: Vec<&str> = all
        .iter()
        .map(|entry| entry.name)
        .chain([ANIMATION])
        .collect();
    let chosen = choose_all("figure", names, &known, |name| name)?;
    let entries: Vec<&Entry> = all
        .iter()
        .filter(|entry| chosen.contains(&&entry.name))
        .collect();
    check_folder(folder, chosen.iter().map(|name| **name))?;
    make_each(&entries, seed, |entry, figure, progress| {
        output::write_files(folder, &entry.files(figure, seed, "")?)?;
        progress.suspend(|| output::print(&entry.line(folder)))
    })?;
    if chosen.contains(&&ANIMATION) {
        animate(folder, seed)?;
    }
    Ok(())
}

/// `swarmlab figures` for a user's `setting`, which may come from a `file`. If one figure is refused,
/// none is written.
pub fn own_command(
    names: &[String],
    folder: &Path,
    setting: &Setting,
    file: Option<&Path>,
) -> Result<()> {
    let chosen = choose_all(
        "figure for your own setting",
        names,
        &OF_ANY_SETTING,
        |(name, _)| name,
    )?;
    output::warn(&setting.warnings()?);
    check_folder(folder, chosen.iter().map(|(name, _)| *name))?;
    let quoted = |text: &str| format!("'{}'", text.replace('\'', r"'\''"));
    let mut flags = String::new();
    if let Some(file) = file {
        flags += &format!(" --scenario {}", quoted(&file.to_string_lossy()));
    }
    for (key, text) in &setting.keys {
        let text = quoted(text.as_str().unwrap_or_default());
        flags += &format!(" --{} {text}", key.replace('_', "-"));
    }
    flags += " --out DIR";
    let mut files = Vec::new();
    let mut lines = String::new();
    for entry in all() {
        if let Some((name, make)) = chosen.iter().find(|(name, _)| *name == entry.name) {
            let figure = make(setting).map_err(|error| error.within(name))?;
            files.extend(entry.files(figure, setting.seed, &flags)?);
            lines += &entry.line(folder);
        }
    }
    output::write_files(folder, &files)?;
    output::print(&lines)
}

/// Refuses to replace a file of one of these figures, unless the folder shows that it is ours.
fn check_folder<'a>(folder: &Path, names: impl Iterator<Item = &'a str>) -> Result<()> {
    for name in names.filter(|name| !has_figure(folder, name)) {
        let pictures = ["svg", "pdf", "png", "gif"].map(|kind| format!("figures/{name}.{kind}"));
        let data = ["csv", "json"].map(|kind| format!("data/{name}.{kind}"));
        for file in pictures.iter().chain(&data) {
            lab::files::spare(&folder.join(file))?;
        }
    }
    let check = |name| output::Folder::open(&folder.join(name))?.check(&[]);
    ["figures", "data"].into_iter().try_for_each(check)
}

/// Its record shows it. The animation has none, and counts as ours beside any figure that is.
fn has_figure(folder: &Path, name: &str) -> bool {
    if name == ANIMATION {
        return all().iter().any(|entry| has_figure(folder, entry.name));
    }
    lab::files::read_document::<serde::de::IgnoredAny>(&folder.join(format!("data/{name}.json")))
        .is_some()
}

/// The first run of Figure 4 at d = 1, as `simulate --animate` shows it.
fn animate(folder: &Path, seed: u64) -> Result<()> {
    let [scenario, _] = table1::figure_4(seed)?;
    let scenario = scenario.with("runs", 1)?.with("steps", ANIMATED_STEPS)?;
    let file = format!("figures/{ANIMATION}.gif");
    let path = folder.join(&file);
    output::write_files(folder, &[(file, cli::animate(&scenario)?)])?;
    let title = "Ours: Table 1's swarm on its mean field";
    output::print(&format!("{title:<44} {}\n", path.display()))
}
