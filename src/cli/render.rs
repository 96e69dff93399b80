//! The `render` command. No file is replaced until every render has succeeded.

use std::collections::BTreeSet;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::Arc;

use indicatif::ProgressBar;

use super::finish::Finish;
use super::{Failure, advice_on_trust, messages, progress_bar, stats};
use crate::base::Result;
use crate::base::{Progress, limits};
use crate::eval::batch::{Batch, Destination, Proof};
use crate::formats::Format;
use crate::formats::tile::Repeat;
use crate::geometry::PageSize;
use crate::graph::Document;
use crate::graph::pack::Shelf;
use crate::host::Host;
use crate::host::StagedFile;
use crate::library;

#[derive(clap::Args)]
pub struct Render {
    /// A .ron file, an export or the name of a preset
    graph: PathBuf,
    /// The file to write: .svg, .png, .pdf, .dxf, .geojson, or for a surface .obj or .glb. Without it, SVG goes to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Set an exposed parameter. A file's path is relative to the working folder
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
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
    #[arg(long, value_name = "NAME=A,B,C", value_parser = assignment)]
    sweep: Option<(String, String)>,
    /// Render once for each seed, to files numbered from 1: 1-20, or 3,8,9
    #[arg(long, value_name = "LIST", value_parser = seeds, conflicts_with_all = ["seed", "sweep"])]
    seeds: Option<Seeds>,
    #[command(flatten)]
    finish: Finish,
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

#[derive(Clone)]
struct Seeds(Vec<u64>);

fn seeds(text: &str) -> Result<Seeds> {
    let mut all = Vec::new();
    for part in text.split(',') {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        let range = first
            .trim()
            .parse::<u64>()
            .ok()
            .zip(last.trim().parse::<u64>().ok())
            .filter(|(first, last)| first <= last);
        let (first, last) = range.ok_or("write it as 1-20, or as 3,8,9")?;
        limits::BATCH.check(
            all.len() as f64 + (last - first) as f64 + 1.0,
            || "it".into(),
            "List fewer seeds.",
        )?;
        all.extend(first..=last);
    }
    Ok(Seeds(all))
}

fn assignment(text: &str) -> Result<(String, String)> {
    text.split_once('=')
        .map(|(name, value)| (name.trim().into(), value.into()))
        .ok_or("write it as NAME=VALUE".into())
}

impl Render {
    pub fn run(&self, shelf: &Shelf) -> Result<(), Failure> {
        let format = self
            .output
            .as_deref()
            .map_or(Ok(Format::Svg), Format::of)
            .map_err(|error| Failure::Usage(error.into()))?;
        let options = self
            .finish
            .options(format)
            .map_err(|error| Failure::Usage(error.into()))?;
        let documents = self.variants(shelf)?;
        self.finish
            .note()
            .into_iter()
            .for_each(|note| messages::say(&format!("note: {note}")));
        let is_batch = self.sweep.is_some() || self.seeds.is_some();
        let destination = match self.output.clone() {
            Some(path) if is_batch => Destination::Numbered(path),
            Some(path) => Destination::File(path),
            None if self.stats.is_some() => Destination::Nowhere,
            None if is_batch || std::io::stdout().is_terminal() => {
                return Err(Failure::Usage(
                    "name a file to write, as in -o pattern.svg.".into(),
                ));
            }
            None => Destination::StandardOutput,
        };
        let batch = Batch {
            documents,
            destination,
            format,
            options,
            embeds_graph: !self.no_embed,
        };
        let host = shelf.host;
        let progress = Arc::new(Progress::with_clock(|| host.now()));
        let staged =
            progress_bar::showing(&progress, |bar| self.stage(host, &batch, &progress, bar))?;
        Ok(staged.into_iter().try_for_each(StagedFile::commit)?)
    }

    fn stage(
        &self,
        host: &'static dyn Host,
        batch: &Batch,
        progress: &Arc<Progress>,
        bar: &ProgressBar,
    ) -> Result<Vec<StagedFile>, Failure> {
        let (mut figures, mut printed) = (Vec::new(), BTreeSet::new());
        let mut staged = batch.stage(
            host,
            library::built_in(),
            progress,
            |Proof {
                 document,
                 evaluation,
                 export,
                 warnings,
             }| {
                for problem in evaluation
                    .problems
                    .iter()
                    .filter(|&problem| printed.insert(problem.clone()))
                {
                    bar.suspend(|| {
                        messages::problem(problem, &self.graph.display().to_string(), document)
                    });
                }
                for warning in warnings {
                    bar.suspend(|| {
                        messages::say(&format!("warning: {warning}{}", advice_on_trust(document)))
                    });
                }
                let export = export.ok_or(Failure::Reported)?;
                if self.stats.is_some() {
                    figures.push(stats::of(host, evaluation, export, progress)?);
                }
                Ok::<_, Failure>(())
            },
        )?;
        if let Some(path) = &self.stats {
            staged.push(host.stage_bytes(
                path,
                format!("{:#}\n", serde_json::json!({ "renders": figures })).as_bytes(),
            )?);
        }
        Ok(staged)
    }

    /// The graph with the flags applied, once for each seed, or each value of the sweep.
    fn variants(&self, shelf: &Shelf) -> Result<Vec<Document>> {
        let mut document = shelf.open(&self.graph)?;
        if self.trust_files {
            document.trust_files();
        }
        let set = |document: &mut Document, name: &str, value: &str| {
            document
                .set_parameter(name, value, library::built_in())
                .map_err(|why| format!("{}: {why}", self.graph.display()))
        };
        self.set
            .iter()
            .try_for_each(|(name, value)| set(&mut document, name, value))?;
        document.seed = self.seed.unwrap_or(document.seed);
        if let Some(size) = self.size {
            document.set_size(size);
        }
        if self.tile || self.half_drop || self.swatch {
            let own = document.repeat().unwrap_or_default();
            let (half_drop, as_swatch) = (
                own.half_drop || self.half_drop,
                own.as_swatch || self.swatch,
            );
            document.set_repeat(Some(Repeat {
                half_drop,
                as_swatch,
                fills_page: own.fills_page || self.size.is_some(),
            }));
        }
        if let Some(Seeds(seeds)) = &self.seeds {
            return Ok(seeds
                .iter()
                .map(|&seed| Document {
                    seed,
                    ..document.clone()
                })
                .collect());
        }
        let Some((name, values)) = &self.sweep else {
            return Ok(vec![document]);
        };
        document
            .swept(name, values, library::built_in())
            .map_err(|why| format!("{}: {why}", self.graph.display()))
            .map_err(Into::into)
    }
}
