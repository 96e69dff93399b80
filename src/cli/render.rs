//! The `render` command.
//!
//! The flags are applied to the graph, which gives one document, or several for a sweep or a list
//! of seeds. Each is rendered to a *staged* file: a temporary one that waits to take its real name.
//! No file is replaced until all have succeeded.

use std::collections::BTreeSet;
use std::io::IsTerminal;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use indicatif::ProgressBar;

use super::export_flags::ExportFlags;
use super::share::trust_hint;
use super::{Failure, messages, progress_bar, stats};
use crate::base::{Error, Progress, Result, limits};
use crate::eval::Problem;
use crate::eval::batch::{Batch, Destination, PendingExport};
use crate::formats::Format;
use crate::geometry::PageSize;
use crate::graph::Document;
use crate::graph::pack::Shelf;
use crate::host::{Host, StagedFile};
use crate::library;

#[derive(clap::Args)]
pub struct RenderArguments {
    /// A .ron file, an export or the name of a preset
    graph: PathBuf,
    /// The file to write: .svg, .png, .pdf, .dxf, .geojson, or for a surface .obj or .glb. Without it, SVG goes to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Set an exposed parameter. A file's path is relative to the working folder
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_assignment)]
    set: Vec<Assignment>,
    /// Use another seed
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<u64>,
    /// The page in px, with a unit or by name: 800x600, 210x297mm, A4
    #[arg(long, value_name = "WxH")]
    size: Option<PageSize>,
    /// Draw one repeat that joins itself. With --size, the tile has just that size
    #[arg(long)]
    tile: bool,
    /// Draw a tile for columns that each stand half a tile lower than the last
    #[arg(long)]
    half_drop: bool,
    /// Write three by three tiles. An SVG holds the tile once, as a <pattern>
    #[arg(long)]
    swatch: bool,
    /// Render once for each value, to files numbered from 1
    #[arg(long, value_name = "NAME=A,B,C", value_parser = parse_assignment)]
    sweep: Option<Assignment>,
    /// Render once for each seed, to files numbered from 1: 1-20, or 3,8,9
    #[arg(long, value_name = "LIST", value_parser = parse_seeds, conflicts_with_all = ["seed", "sweep"])]
    seeds: Option<SeedList>,
    #[command(flatten)]
    export_flags: ExportFlags,
    /// How many threads to use. The picture is the same with any number
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=512))]
    pub threads: Option<u16>,
    /// Write counts and times as JSON. Without -o, no drawing is written
    #[arg(long, value_name = "FILE")]
    stats: Option<PathBuf>,
    /// Leave the graph out of an SVG or PNG, so that it cannot be opened and remixed
    #[arg(long)]
    no_embed: bool,
    /// Let the export carry the files that the graph links outside its own folder
    #[arg(long)]
    trust_files: bool,
}

impl RenderArguments {
    pub fn run(&self, shelf: &Shelf) -> Result<(), Failure> {
        let format = match &self.output {
            Some(path) => Format::from_path(path).map_err(Failure::Usage)?,
            None => Format::Svg,
        };
        let options = self.export_flags.options(format).map_err(Failure::Usage)?;
        let documents = self.documents(shelf)?;
        if let Some(note) = self.export_flags.pen_width_note() {
            messages::say(&format!("note: {note}"));
        }

        let batch = Batch {
            documents,
            destination: self.destination()?,
            format,
            options,
            embeds_graph: !self.no_embed,
        };
        let host = shelf.host;
        let progress = Arc::new(Progress::with_clock(|| host.now()));
        let staged_files = progress_bar::show_during(host, &progress, |bar| {
            self.stage(host, &batch, &progress, bar)
        })?;

        for file in staged_files {
            file.commit()?;
        }
        Ok(())
    }

    /// The graph with the flags applied: once, or once for each seed or each value of the sweep.
    fn documents(&self, shelf: &Shelf) -> Result<Vec<Document>> {
        let in_graph = |error: Error| error.in_file(self.graph.display());
        let mut document = shelf.open_graph(&self.graph)?;
        self.apply_flags(&mut document).map_err(in_graph)?;

        if let Some(SeedList(seeds)) = &self.seeds {
            let with_seed = |&seed: &u64| Document {
                seed,
                ..document.clone()
            };
            return Ok(seeds.iter().map(with_seed).collect());
        }
        match &self.sweep {
            Some(sweep) => document
                .sweep_parameter(&sweep.name, &sweep.value, library::built_in())
                .map_err(in_graph),
            None => Ok(vec![document]),
        }
    }

    fn apply_flags(&self, document: &mut Document) -> Result<()> {
        if self.trust_files {
            document.trust_files();
        }
        for Assignment { name, value } in &self.set {
            document.set_parameter(name, value, library::built_in())?;
        }
        if let Some(seed) = self.seed {
            document.seed = seed;
        }
        if let Some(size) = self.size {
            document.set_size(size);
        }

        // These flags add to the graph's own settings, and never turn one off.
        if self.tile || self.half_drop || self.swatch {
            let mut repeat = document.repeat().unwrap_or_default();
            repeat.half_drop |= self.half_drop;
            repeat.as_swatch |= self.swatch;
            repeat.fills_page |= self.size.is_some();
            document.set_repeat(Some(repeat));
        }
        Ok(())
    }

    fn destination(&self) -> Result<Destination, Failure> {
        let makes_many_files = self.sweep.is_some() || self.seeds.is_some();
        match self.output.clone() {
            Some(path) if makes_many_files => Ok(Destination::Numbered(path)),
            Some(path) => Ok(Destination::File(path)),
            None if self.stats.is_some() => Ok(Destination::Nowhere),
            None if makes_many_files || std::io::stdout().is_terminal() => {
                let error = Error::invalid("name a file to write, as in -o pattern.svg.");
                Err(Failure::Usage(error))
            }
            None => Ok(Destination::StandardOutput),
        }
    }

    /// Renders the batch, and stages its files and that of `--stats`. It stops at the first
    /// document that has no picture.
    fn stage(
        &self,
        host: &'static dyn Host,
        batch: &Batch,
        progress: &Arc<Progress>,
        bar: &ProgressBar,
    ) -> Result<Vec<StagedFile>, Failure> {
        let mut printed = BTreeSet::new();
        let mut all_stats = Vec::new();
        let review = |pending: PendingExport| -> Result<(), Failure> {
            self.print_messages(&pending, &mut printed, bar);

            // If there is no picture, the problems that were just printed say why.
            let export = pending.export.ok_or(Failure::Reported)?;
            if self.stats.is_some() {
                all_stats.push(stats::measure(host, pending.evaluation, export, progress)?);
            }
            Ok(())
        };
        let mut staged_files = batch.stage(host, library::built_in(), progress, review)?;

        if let Some(path) = &self.stats {
            let json = serde_json::json!({ "renders": all_stats });
            staged_files.push(host.stage_bytes(path, format!("{json:#}\n").as_bytes())?);
        }
        Ok(staged_files)
    }

    /// Prints the warnings of one render, and those of its problems that are not yet in `printed`.
    fn print_messages(
        &self,
        pending: &PendingExport,
        printed: &mut BTreeSet<Problem>,
        bar: &ProgressBar,
    ) {
        let source = self.graph.display().to_string();
        for problem in &pending.evaluation.problems {
            let is_new = printed.insert(problem.clone());
            if is_new {
                bar.suspend(|| messages::problem(problem, &source, pending.document));
            }
        }

        for warning in pending.warnings {
            let message = match trust_hint(pending.document) {
                Some(hint) => format!("warning: {warning} {hint}"),
                None => format!("warning: {warning}"),
            };
            bar.suspend(|| messages::say(&message));
        }
    }
}

/// A flag's `NAME=VALUE`.
#[derive(Clone)]
struct Assignment {
    name: String,
    value: String,
}

fn parse_assignment(text: &str) -> Result<Assignment> {
    let Some((name, value)) = text.split_once('=') else {
        return Err(Error::invalid("write it as NAME=VALUE"));
    };
    Ok(Assignment {
        name: name.trim().into(),
        value: value.into(),
    })
}

/// The seeds of `--seeds`. With a bare `Vec`, clap would expect one flag for each.
#[derive(Clone)]
struct SeedList(Vec<u64>);

/// Reads seeds and ranges of seeds, separated by commas.
fn parse_seeds(text: &str) -> Result<SeedList> {
    let mut seeds = Vec::new();
    for part in text.split(',') {
        let Some(range) = parse_seed_range(part) else {
            return Err(Error::invalid("write it as 1-20, or as 3,8,9"));
        };

        // The count is a float, since the widest range would overflow an integer.
        let count = seeds.len() as f64 + (range.end() - range.start()) as f64 + 1.0;
        limits::BATCH.check(count, || "it".into(), "List fewer seeds.")?;
        seeds.extend(range);
    }
    Ok(SeedList(seeds))
}

/// Reads `3-8`, or `3` as a range of one.
fn parse_seed_range(text: &str) -> Option<RangeInclusive<u64>> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let first: u64 = first.trim().parse().ok()?;
    let last: u64 = last.trim().parse().ok()?;
    (first <= last).then_some(first..=last)
}
