//! Times every preset from its graph to SVG, and then large pages, tangles and threads.
//!
//! Every iteration has a new renderer, so the cache is always cold.

use std::path::{Path, PathBuf};
use std::time::Duration;

use criterion::{BatchSize, Criterion, criterion_group, criterion_main};
use inkloom::{Format, Graph, Renderer, Rendering};

fn repository_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

fn open_at_size(preset: &str, size: &str) -> Graph {
    let mut graph = Graph::open(preset).unwrap();
    graph.set_size(size).unwrap();
    graph
}

fn render(graph: &Graph) -> Rendering {
    Renderer::default().render(graph).unwrap()
}

fn render_svg(graph: &Graph) -> Vec<u8> {
    Renderer::default()
        .render(graph)
        .unwrap()
        .encode(Format::Svg)
        .unwrap()
}

/// Times the evaluation alone.
fn bench_render(criterion: &mut Criterion, name: &str, graph: &Graph) {
    criterion.bench_function(name, |bencher| bencher.iter(|| render(graph)));
}

/// Times the evaluation and the export.
fn bench_svg(criterion: &mut Criterion, name: &str, graph: &Graph) {
    criterion.bench_function(name, |bencher| bencher.iter(|| render_svg(graph)));
}

fn preset_files() -> Vec<PathBuf> {
    let mut files = Vec::new();
    for folder in repository_path("presets").read_dir().unwrap() {
        for file in folder.unwrap().path().read_dir().unwrap() {
            files.push(file.unwrap().path());
        }
    }

    files.retain(|file| file.extension().is_some_and(|suffix| suffix == "ron"));
    files.sort();
    files
}

fn presets(criterion: &mut Criterion) {
    for file in preset_files() {
        let name = format!("preset/{}", file.file_stem().unwrap().display());
        bench_svg(criterion, &name, &Graph::open(&file).unwrap());
    }
}

/// Counting faces builds the planar map, and only that is timed.
fn planar_map(criterion: &mut Criterion) {
    let graph = open_at_size("textures/cracks", "4000x4000");
    criterion.bench_function("planar-map/cracks-4000", |bencher| {
        bencher.iter_batched(
            || render(&graph),
            |rendering| rendering.face_count().unwrap(),
            BatchSize::PerIteration,
        );
    });
}

fn tangles(criterion: &mut Criterion) {
    for size in ["600x600", "1440x1440"] {
        let graph = open_at_size("tangles/cells", size);
        bench_render(criterion, &format!("tangle/{size}"), &graph);
    }
}

/// The wall of 9,000 bricks from Loi's thesis, and one of ten times as many. With tiling, the
/// operators take the same time for both.
fn tiled(criterion: &mut Criterion) {
    for size in ["4200x4200", "13280x13280"] {
        let graph = open_at_size("textures/brick-wall", size);
        bench_render(criterion, &format!("tiled/brick-wall-{size}"), &graph);
    }
}

fn million_faces(criterion: &mut Criterion) {
    for (name, size) in [
        ("grid", "37500x37500"),
        ("honeycomb", "52200x52200"),
        ("random-cells", "56000x56000"),
    ] {
        let graph = open_at_size(&format!("textures/{name}"), size);
        bench_svg(criterion, &format!("million-faces/{name}"), &graph);
    }
}

fn threads(criterion: &mut Criterion) {
    for name in ["worn-mosaic", "herringbone", "stacked-rings", "flower-beds"] {
        let graph = open_at_size(&format!("textures/{name}"), "2400x2400");

        for thread_count in [1, 2] {
            let builder = rayon::ThreadPoolBuilder::new().num_threads(thread_count);
            let pool = builder.build().unwrap();
            criterion.bench_function(&format!("threads/{name}-{thread_count}"), |bencher| {
                bencher.iter(|| pool.install(|| render_svg(&graph)));
            });
        }
    }
}

/// Grows half a million triangles, with collisions, on a ball of 16,000.
fn growth(criterion: &mut Criterion) {
    let graph = Graph::open(repository_path("benches/dense-vines.ron")).unwrap();
    bench_render(criterion, "growth/dense-vines", &graph);
}

/// Times learning from an example, first alone and then with a walk of 4,000 steps.
fn by_example(criterion: &mut Criterion) {
    if !cfg!(feature = "by-example") {
        return;
    }

    let learn = Graph::open("by-example/rules").unwrap();
    bench_render(criterion, "example/learn", &learn);

    let mut walk = Graph::open("by-example/from-drawing").unwrap();
    walk.set("steps", "4000").unwrap();
    bench_render(criterion, "example/walk", &walk);
}

/// The variable `INKLOOM_ELEVATION` may name a raster to use in place of the preset's own.
fn rock_hatching(criterion: &mut Criterion) {
    let mut graph = Graph::open("maps/rock-hatching").unwrap();
    if let Ok(path) = std::env::var("INKLOOM_ELEVATION") {
        graph.set("elevation", &path).unwrap();
    }
    bench_svg(criterion, "maps/rock-hatching", &graph);
}

/// Saves 12 megapixels of rings as a phone would see them: with grain, and under uneven light.
fn save_snapshot(path: &Path, is_coloured: bool) {
    const PAPER: [u32; 3] = [245, 238, 216];
    const PAINTS: [[u32; 3]; 3] = [[220, 70, 50], [60, 130, 200], [240, 200, 60]];

    let snapshot = image::RgbImage::from_fn(4000, 3000, |x, y| {
        let radius = (f64::from(x % 250) - 125.0).hypot(f64::from(y % 250) - 125.0);
        let colour = match radius {
            ..80.0 if is_coloured => PAINTS[(x / 250 + y / 250) as usize % PAINTS.len()],
            80.0..90.0 => [50; 3],
            _ => PAPER,
        };
        let grain = (x * 4001 + y).wrapping_pow(2).wrapping_mul(0x9e37_79b1) >> 29;
        colour
            .map(|level| (level * (8000 - x) / 8000 + grain) as u8)
            .into()
    });
    snapshot.save(path).unwrap();
}

/// Times reading and tracing a JPEG, in each way.
fn tracing(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("snapshot.jpg");

    for mode in ["outlines", "centre-lines", "colours"] {
        let mut graph = None;
        criterion.bench_function(&format!("trace/{mode}"), |bencher| {
            let graph = graph.get_or_insert_with(|| {
                save_snapshot(&path, mode == "colours");
                let mut graph = Graph::open("tools/trace").unwrap();
                graph.set("drawing", path.to_str().unwrap()).unwrap();
                graph.set("trace", mode).unwrap();
                graph
            });
            bencher.iter(|| render(graph));
        });
    }
}

fn short_runs() -> Criterion {
    Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
}

criterion_group! {
    name = benches;
    config = short_runs();
    targets = presets, planar_map, tangles, tiled, million_faces, threads, growth, by_example,
        rock_hatching, tracing
}
criterion_main!(benches);
