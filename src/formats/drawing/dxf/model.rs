//! Lists what a DXF file draws, with every block put in its places.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::entities::{self, Figure};
use super::records::DxfRecord;
use super::style::Style;
use crate::base::{Error, Progress, Result, limits};
use crate::geometry::{Affine, Vec2, rotation};

/// How deeply blocks may hold blocks. One that holds itself ends here.
const DEEPEST_BLOCK: usize = 40;
/// What is on this layer in a block takes the layer that the block is inserted on.
const BLOCK_LAYER: &str = "0";

/// A figure in the world's coordinates.
pub struct DxfMark<'a> {
    pub figure: Figure,
    pub layer: &'a str,
    pub style: Style,
}

/// The records between a section's start and its end. The first holds the header's variables.
pub fn section<'a>(records: &'a [DxfRecord], name: &str) -> &'a [DxfRecord] {
    let is_wanted = |section: &&[DxfRecord]| {
        section
            .first()
            .and_then(|first| first.text(2))
            .is_some_and(|own| own.eq_ignore_ascii_case(name))
    };
    records
        .split(|record| record.kind == "ENDSEC")
        .find(is_wanted)
        .unwrap_or_default()
}

pub fn marks<'a>(
    records: &'a [DxfRecord],
    notes: &mut BTreeSet<String>,
    progress: &Progress,
) -> Result<Vec<DxfMark<'a>>> {
    let name_of = |record: &DxfRecord| record.text(2).unwrap_or_default().to_uppercase();
    let layers = section(records, "TABLES")
        .iter()
        .filter(|record| record.kind == "LAYER");
    let blocks = section(records, "BLOCKS").chunk_by(|_, next| next.kind != "BLOCK");

    let mut model = Model {
        layers: layers.map(|layer| (name_of(layer), layer)).collect(),
        blocks: blocks
            .skip(1)
            .map(|block| (name_of(&block[0]), block))
            .collect(),
        marks: Vec::new(),
        skipped: BTreeSet::new(),
        thing_count: 0,
        point_count: 0,
        progress,
    };
    let world = Insertion {
        transform: Affine::IDENTITY,
        layer: BLOCK_LAYER,
        style: Style::DEFAULT,
        depth: 0,
    };

    // A sheet's frame and title lie in paper space, which counts only if there is nothing else.
    for space in [0.0, 1.0] {
        if model.marks.is_empty() {
            model.add_all(section(records, "ENTITIES"), world, |entity| {
                entity.number(67) == space
            })?;
        }
    }
    notes.extend(model.skipped.iter().map(|&note| note.into()));
    Ok(model.marks)
}

/// What a block's entities take from where it is inserted.
#[derive(Clone, Copy)]
struct Insertion<'a> {
    transform: Affine,
    layer: &'a str,
    style: Style,
    depth: usize,
}

struct Model<'a, 'p> {
    /// Both are by their names in upper case.
    layers: FxHashMap<String, &'a DxfRecord>,
    blocks: FxHashMap<String, &'a [DxfRecord]>,
    marks: Vec<DxfMark<'a>>,
    skipped: BTreeSet<&'static str>,
    thing_count: usize,
    point_count: usize,
    progress: &'p Progress,
}

impl<'a> Model<'a, '_> {
    fn add_all(
        &mut self,
        records: &'a [DxfRecord],
        outer: Insertion<'a>,
        is_wanted: impl Fn(&DxfRecord) -> bool,
    ) -> Result<()> {
        for (index, entity) in records.iter().enumerate() {
            let is_structure = matches!(
                entity.kind.as_str(),
                "SECTION" | "BLOCK" | "ENDBLK" | "VERTEX" | "SEQEND" | "VIEWPORT"
            );
            if is_structure {
                self.count_points(1)?;
            } else if is_wanted(entity) {
                self.add(entity, &records[index + 1..], outer)?;
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        entity: &'a DxfRecord,
        following: &[DxfRecord],
        outer: Insertion<'a>,
    ) -> Result<()> {
        const FROZEN: u32 = 1;

        self.count_things(1.0)?;
        let layer = entity
            .text(8)
            .filter(|&name| name != BLOCK_LAYER)
            .unwrap_or(outer.layer);
        let entry = self.layers.get(&layer.to_uppercase());
        if entry.is_some_and(|entry| entry.has_flag(FROZEN) || entry.number(62) < 0.0)
            || entity.number(60) != 0.0
        {
            self.skipped
                .insert("what is hidden, or on a layer that is off or frozen, was left out.");
            return Ok(());
        }

        let of_layer = entry.map_or(Style::DEFAULT, |entry| {
            Style::of(entry, Style::DEFAULT, Style::DEFAULT)
        });
        let style = Style::of(entity, of_layer, outer.style);
        if entity.kind == "INSERT" {
            return self.insert(
                entity,
                Insertion {
                    layer,
                    style,
                    ..outer
                },
            );
        }

        let Some(mut figure) = entities::figure(entity, following) else {
            self.skipped.insert(note_on_skipping(&entity.kind));
            return self.count_points(entity.pairs.len());
        };
        self.count_points(figure.path.elements().len())?;
        figure.path.apply_affine(outer.transform);
        figure.width *= outer.transform.determinant().abs().sqrt();
        if !figure.path.is_empty() {
            self.marks.push(DxfMark {
                figure,
                layer,
                style,
            });
        }
        Ok(())
    }

    /// Adds a block once, or in rows and columns.
    fn insert(&mut self, entity: &DxfRecord, outer: Insertion<'a>) -> Result<()> {
        const EXTERNAL: u32 = 4;

        let name = entity.text(2).unwrap_or_default();
        let block = self.blocks.get(&name.to_uppercase());
        let Some(&block) = block.filter(|block| !block[0].has_flag(EXTERNAL)) else {
            self.skipped
                .insert("a block that is not in the file was skipped.");
            return Ok(());
        };
        if outer.depth == DEEPEST_BLOCK {
            let message = format!(
                "its block \"{name}\" holds itself, or lies more than {DEEPEST_BLOCK} blocks deep."
            );
            return Err(Error::invalid(message));
        }

        let placed = outer.transform
            * entities::plane_to_world(entity)
            * Affine::translate(entity.point(10).to_vec2())
            * rotation(entity.number(50));
        let scaled =
            Affine::scale_non_uniform(entity.number_or(41, 1.0), entity.number_or(42, 1.0))
                * Affine::translate(-block[0].point(10).to_vec2());

        let [columns, rows] = [70, 71].map(|code| entity.number(code).max(1.0));
        self.count_things(columns * rows - 1.0)?;
        for row in 0..rows as u32 {
            for column in 0..columns as u32 {
                let offset = Vec2::new(
                    f64::from(column) * entity.number(44),
                    f64::from(row) * entity.number(45),
                );
                let transform = placed * Affine::translate(offset) * scaled;
                self.add_all(
                    block,
                    Insertion {
                        transform,
                        depth: outer.depth + 1,
                        ..outer
                    },
                    is_any,
                )?;
            }
        }
        Ok(())
    }

    fn count_things(&mut self, count: f64) -> Result<()> {
        let total = self.thing_count as f64 + count;
        limits::DRAWN_THINGS.check(total, || "reading it".into(), "Simplify the drawing.")?;
        self.thing_count = total as usize;
        self.progress.check_cancelled()
    }

    fn count_points(&mut self, count: usize) -> Result<()> {
        self.point_count += count;
        limits::POINTS.check(
            self.point_count as f64,
            || "reading it".into(),
            "Simplify the drawing.",
        )
    }
}

fn is_any(_: &DxfRecord) -> bool {
    true
}

fn note_on_skipping(kind: &str) -> &'static str {
    match kind {
        "TEXT" | "MTEXT" | "ATTRIB" | "ATTDEF" => {
            "text was skipped. Explode it into lines to use it."
        }
        "DIMENSION" | "LEADER" | "MULTILEADER" | "MLEADER" | "TOLERANCE" => {
            "dimensions were skipped."
        }
        "HATCH" => "a hatch that is not solid was skipped. Explode it into lines to use it.",
        "SPLINE" => "a spline whose knots do not suit its points was skipped.",
        "POINT" | "XLINE" | "RAY" => "points and construction lines were skipped.",
        _ => "solids, meshes, images or other things that are not flat curves were skipped.",
    }
}
