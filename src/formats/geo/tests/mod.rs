//! Tests of the readers of map data, on small files that are built here or kept as fixtures.

mod layers;
mod rasters;

use crate::formats::archive;

/// A .prj file as ESRI's software writes it, with a name and no code.
const UTM: &str = concat!(
    r#"PROJCS["WGS_1984_UTM_Zone_33N","#,
    r#"GEOGCS["GCS_WGS_1984",UNIT["Degree",0.01745]],"#,
    r#"UNIT["Meter",1.0]]"#,
);

/// A zip of files that are given by their names and contents.
fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let tree = files
        .iter()
        .map(|&(name, bytes)| (name.into(), bytes.into()))
        .collect();
    archive::zip(&tree).unwrap()
}
