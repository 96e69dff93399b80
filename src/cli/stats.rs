//! The figures that `--stats` writes for one render.

use serde_json::json;

use crate::base::{Progress, Result};
use crate::eval::Evaluation;
use crate::formats::Export;
use crate::geometry::Unit;
use crate::host::Host;

/// Counting needs the output's planar map, so building that is part of the time.
pub fn of(
    host: &dyn Host,
    evaluation: &Evaluation,
    export: &Export,
    progress: &Progress,
) -> Result<serde_json::Value> {
    let started = host.now();
    let map = export.flat()?.pattern.map(progress)?;
    let seconds = (evaluation.took + host.elapsed_since(started)).as_secs_f64();
    let plot = export.plot()?.map(|(_, effort)| {
        let [drawn, travel] = [effort.drawn, effort.travel].map(|px| px / Unit::Millimetre.pixels());
        json!({ "pens": effort.pens, "strokes": effort.strokes, "drawn_mm": drawn, "travel_mm": travel, "scale": effort.scale })
    });
    let nodes = evaluation.nodes.iter();
    let nodes = nodes.map(|(id, run)| {
        let period = run.period.map(|period| period.vectors().iter().map(|vector| [vector.x, vector.y]).collect::<Vec<_>>());
        json!({ "id": *id.0, "kind": run.kind, "computed": run.computed, "seconds": run.took.as_secs_f64(), "period": period, "tiled": run.tiled, "summary": run.summary })
    });
    Ok(json!({
        "seconds": seconds,
        "planar_seconds": progress.planar_time().as_secs_f64(),
        "vertices": map.vertex_count(),
        "edges": map.edge_count(),
        "faces": map.face_count(),
        "triangles": export.picture.surface.as_ref().map(|surface| surface.mesh.faces.len()),
        "plot": plot,
        "nodes": nodes.collect::<Vec<_>>(),
    }))
}
