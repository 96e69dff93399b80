//! One door to every parser that was written here, for `fuzz/` and for the test of what that found.

use crate::base::Work;
use crate::field::flow::{Element, table};
use crate::formats::{anonymous::anonymous, geo, mesh, text};

/// Only a panic, a hang or a flood of memory is a fault, so the results are dropped.
pub fn read_in_every_way(bytes: &[u8]) {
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

#[cfg(test)]
mod tests {
    #[test]
    fn no_input_that_fuzzing_kept_is_a_fault() {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/fuzz");
        let files: Vec<_> =
            folder.read_dir().unwrap().map(|file| std::fs::read(file.unwrap().path()).unwrap()).collect();
        assert!(!files.is_empty());
        files.iter().for_each(|bytes| super::read_in_every_way(bytes));
    }
}
