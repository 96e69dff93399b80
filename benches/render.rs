//! Times every preset from its graph to SVG with a cold cache, and then large pages, tangles and threads.

use std::path::Path;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use inkloom::{Format, Graph, Renderer};

fn presets(criterion: &mut Criterion) {
    let folders = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("presets")).unwrap();
    let mut files: Vec<_> = folders
        .flat_map(|folder| folder.unwrap().path().read_dir().unwrap())
        .map(|file| file.unwrap().path())
        .collect();
    files.sort();
    for file in files
        .iter()
        .filter(|file| file.extension().is_some_and(|suffix| suffix == "ron"))
    {
        let graph = Graph::open(file).unwrap();
        criterion.bench_function(
            &format!("preset/{}", file.file_stem().unwrap().display()),
            |bencher| {
                bencher.iter(|| svg(&graph));
            },
        );
    }
}

fn planar_map(criterion: &mut Criterion) {
    let mut graph = Graph::open("textures/cracks").unwrap();
    graph.set_size("4000x4000").unwrap();
    criterion.bench_function("planar-map/cracks-4000", |bencher| {
        let render = || Renderer::default().render(&graph).unwrap();
        bencher.iter_batched(
            render,
            |rendering| rendering.face_count().unwrap(),
            criterion::BatchSize::PerIteration,
        );
    });
}

fn tangles(criterion: &mut Criterion) {
    for size in ["600x600", "1440x1440"] {
        let mut graph = Graph::open("tangles/cells").unwrap();
        graph.set_size(size).unwrap();
        criterion.bench_function(&format!("tangle/{size}"), |bencher| {
            bencher.iter(|| Renderer::default().render(&graph).unwrap())
        });
    }
}

/// The thesis's wall of 9,000 bricks, and ten times as many. Its operators take the same time for both.
fn tiled(criterion: &mut Criterion) {
    for size in ["4200x4200", "13280x13280"] {
        let mut graph = Graph::open("textures/brick-wall").unwrap();
        graph.set_size(size).unwrap();
        criterion.bench_function(&format!("tiled/brick-wall-{size}"), |bencher| {
            bencher.iter(|| Renderer::default().render(&graph).unwrap())
        });
    }
}

fn million_faces(criterion: &mut Criterion) {
    for (name, size) in [
        ("grid", "37500x37500"),
        ("honeycomb", "52200x52200"),
        ("random-cells", "56000x56000"),
    ] {
        let mut graph = Graph::open(format!("textures/{name}")).unwrap();
        graph.set_size(size).unwrap();
        criterion.bench_function(&format!("million-faces/{name}"), |bencher| {
            bencher.iter(|| svg(&graph))
        });
    }
}

fn threads(criterion: &mut Criterion) {
    for (name, count) in ["worn-mosaic", "herringbone", "stacked-rings", "flower-beds"]
        .into_iter()
        .flat_map(|name| [(name, 1), (name, 2)])
    {
        let mut graph = Graph::open(format!("textures/{name}")).unwrap();
        graph.set_size("2400x2400").unwrap();
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            .build()
            .unwrap();
        criterion.bench_function(&format!("threads/{name}-{count}"), |bencher| {
            bencher.iter(|| pool.install(|| svg(&graph)))
        });
    }
}

/// Half a million triangles with collisions, on a ball of 16,000.
fn growth(criterion: &mut Criterion) {
    let graph =
        Graph::open(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/dense-vines.ron")).unwrap();
    criterion.bench_function("growth/dense-vines", |bencher| {
        bencher.iter(|| Renderer::default().render(&graph).unwrap())
    });
}

/// Learning alone, and with a walk of 4,000 steps.
#[cfg(feature = "by-example")]
fn examples(criterion: &mut Criterion) {
    let mut walk = Graph::open("by-example/from-drawing").unwrap();
    walk.set("steps", "4000").unwrap();
    for (name, graph) in [
        ("learn", Graph::open("by-example/rules").unwrap()),
        ("walk", walk),
    ] {
        criterion.bench_function(&format!("example/{name}"), |bencher| {
            bencher.iter(|| Renderer::default().render(&graph).unwrap())
        });
    }
}

#[cfg(not(feature = "by-example"))]
fn examples(_: &mut Criterion) {}

/// `INKLOOM_ELEVATION` names a raster to use in place of the preset's own.
fn rock(criterion: &mut Criterion) {
    let mut graph = Graph::open("maps/rock-hatching").unwrap();
    std::env::var("INKLOOM_ELEVATION")
        .iter()
        .for_each(|path| graph.set("elevation", path).unwrap());
    criterion.bench_function("maps/rock-hatching", |bencher| bencher.iter(|| svg(&graph)));
}

fn svg(graph: &Graph) -> Vec<u8> {
    Renderer::default()
        .render(graph)
        .unwrap()
        .encode(Format::Svg)
        .unwrap()
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    targets = presets, planar_map, tangles, tiled, million_faces, threads, growth, examples, rock
}
criterion_main!(benches);
