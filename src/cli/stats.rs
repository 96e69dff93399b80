//! The counts and times that `--stats` writes for one render, as JSON.

use serde_json::{Value, json};

use crate::base::{Progress, Result};
use crate::eval::Evaluation;
use crate::formats::Export;
use crate::formats::plot::PlotStatistics;
use crate::geometry::Unit;
use crate::host::Host;

pub fn measure(
    host: &dyn Host,
    evaluation: &Evaluation,
    export: &Export,
    progress: &Progress,
) -> Result<Value> {
    // Counting needs the output's planar map, so the time to build that is part of the total.
    let started = host.now();
    let map = export.flat()?.pattern.map(progress)?;
    let total_time = evaluation.duration + host.elapsed_since(started);

    let plot = export.plot()?.map(|(_, statistics)| plot_json(statistics));
    let surface = export.picture.surface.as_ref();
    Ok(json!({
        "seconds": total_time.as_secs_f64(),
        "planar_seconds": progress.planar_time().as_secs_f64(),
        "vertices": map.vertex_count(),
        "edges": map.edge_count(),
        "faces": map.face_count(),
        "triangles": surface.map(|surface| surface.mesh.faces.len()),
        "plot": plot,
        "nodes": nodes_json(evaluation),
    }))
}

fn plot_json(statistics: &PlotStatistics) -> Value {
    let px_per_mm = Unit::Millimetre.pixels();
    json!({
        "pens": statistics.pens,
        "strokes": statistics.strokes,
        "drawn_mm": statistics.drawn / px_per_mm,
        "travel_mm": statistics.travel / px_per_mm,
        "scale": statistics.scale,
    })
}

fn nodes_json(evaluation: &Evaluation) -> Vec<Value> {
    let mut nodes = Vec::new();
    for (id, run) in &evaluation.nodes {
        let period: Option<Vec<[f64; 2]>> = run.period.map(|period| {
            let vectors = period.vectors();
            vectors.iter().map(|vector| [vector.x, vector.y]).collect()
        });
        nodes.push(json!({
            "id": id.as_str(),
            "kind": run.kind,
            "computed": run.computed,
            "seconds": run.duration.as_secs_f64(),
            "period": period,
            "tiled": run.tiled,
            "summary": run.summary,
        }));
    }
    nodes
}
