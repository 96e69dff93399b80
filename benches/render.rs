//! Times every preset from its graph to SVG with a cold cache, the planar map of a large page, and tangles.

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
    for file in files.iter().filter(|file| file.extension().is_some_and(|suffix| suffix == "ron")) {
        let graph = Graph::open(file).unwrap();
        criterion.bench_function(&format!("preset/{}", file.file_stem().unwrap().display()), |bencher| {
            bencher.iter(|| Renderer::default().render(&graph).unwrap().encode(Format::Svg).unwrap());
        });
    }
}

fn planar_map(criterion: &mut Criterion) {
    let mut graph = Graph::open("textures/cracks").unwrap();
    graph.set_size("4000x4000").unwrap();
    criterion.bench_function("planar-map/cracks-4000", |bencher| {
        let render = || Renderer::default().render(&graph).unwrap();
        bencher.iter_batched(render, |rendering| rendering.face_count().unwrap(), criterion::BatchSize::PerIteration);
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

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    targets = presets, planar_map, tangles
}
criterion_main!(benches);
