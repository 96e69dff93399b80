//! Every parser that was written here, against sound files that are damaged at random.

use crate::base::Work;
use crate::field::flow::{Element, table};
use crate::formats::{anonymous::anonymous, geo, mesh, text};
use crate::geometry::Key;

/// Only a panic, a hang or a flood of memory is a fault, so the results are dropped.
fn read_in_every_way(bytes: &[u8]) {
    let source = text::decode(bytes);
    drop(crate::graph::file::parse(bytes, "a.ron", "".as_ref()));
    drop(crate::graph::pack::Manifest::parse(bytes, "pack.ron"));
    drop(crate::field::formula::compile(&source, &["x"]).map(|formula| formula(&[1.0])));
    drop(crate::tangle::notation::parse(
        &source,
        &crate::tangle::notation::Wired { fields: vec![crate::field::Field::Constant(1.0); 3], shape: None },
    ));
    drop(table::Table::parse(&source));
    drop(anonymous(bytes));
    drop(Element::parse(&source));
    drop(source.parse::<crate::geometry::PageSize>());
    drop(crate::growth::notation::parse(&source, &["a"], &[]));
    drop(mesh::read("a.obj", bytes));
    drop(geo::read_raster(bytes));
    drop(geo::read_layer(bytes).map(|layer| layer.shape(None, |_| false, &Work::default())));
}

const SAMPLES: [&[u8]; 12] = [
include_bytes!("../../../presets/textures/wallpaper-p31m.ron"),
include_bytes!("../../../presets/drawings/sampler.tangle"),
include_bytes!("../../../presets/drawings/twig.svg"),
include_bytes!("../../../nodes/textile/pack.ron"),
b"A(n) : n < 4 ~> [RS(50) T(1, n) IC(\"leaf\")] LineSeg(a * 2) A(n + 1) : 0.5 priority 2",
b"if(x > 2, sin(x ^ 2) % 3, -noise(x, 1e3))",
b"wedge 0.5 0.5 angle 40 reach 0.2; centre 0.1 0.2 z 3",
b"x,y,angle\n0,0,10\n1,0,20\n0,1,5\n",
b"v 0 0 0 1 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 1\nf 1/2/3 2 -1 3\n",
b"ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n",
b"ncols 2\nnrows 2\nxllcorner 0\nyllcenter 0\ncellsize 1\n1 2 3 4\n",
br#"{"type":"GeometryCollection","geometries":[{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,3]],[]]},{"type":"MultiLineString","coordinates":[[[0,1],[2,3]]]}]}"#,
];
const SCRAPS: [&str; 14] =
    ["", "-", "9999999999999999999999", "1e308", "NaN", "0", "(", ")", "[", "]", "\"", "é", "\n", ","];

#[test]
fn no_damage_makes_a_reader_panic() {
    for (sample, round) in SAMPLES.into_iter().flat_map(|sample| (0..400).map(move |round| (sample, round))) {
        let mut bytes = sample.to_vec();
        for key in (0..=round % 3).map(|change| Key(round).with(change)) {
            let below = |part: u64, count: usize| (key.with(part).unit() * count as f64) as usize;
            let start = below(0, bytes.len());
            bytes.splice(start..(start + below(1, 3).pow(3)).min(bytes.len()), SCRAPS[below(2, SCRAPS.len())].bytes());
        }
        assert!(std::panic::catch_unwind(|| read_in_every_way(&bytes)).is_ok(), "{}", String::from_utf8_lossy(&bytes));
    }
}
