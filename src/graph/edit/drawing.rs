//! Puts a person's own file to work in a graph, with no wiring on their part.
//!
//! The file goes to a parameter that takes files of its type. A drawing can also have its regions
//! filled with whatever the graph draws.

use std::collections::BTreeMap;
use std::path::Path;

use super::swatches::{OUTPUT_STYLE, tangle_the_region};
use super::{COLUMN_WIDTH, FILL, NetworkEditor};
use crate::base::Result;
use crate::formats::file_types::DRAWING;
use crate::graph::{Kind, Literal, NodeId, Setting};

/// A pattern that was made for a whole page is drawn this large in the regions of a drawing.
const CUT_PATTERN_SIZE: f64 = 0.6;

impl NetworkEditor<'_> {
    /// Gives a file to the first parameter that takes its type, and returns whether there was one.
    pub fn give_to_parameter(&mut self, path: &Path) -> bool {
        let Some(file_index) = self.index_of_parameter_for(path) else {
            return false;
        };

        // The input "only" picks parts of the old file by name, and the new one will not have them.
        let network = self.network();
        let part_pickers: Vec<String> = network
            .uses_of(&network.parameters[file_index].name)
            .filter_map(|(node, _)| node.inputs.get("only")?.parameter_name())
            .map(String::from)
            .collect();

        for (index, parameter) in self.network_mut().parameters.iter_mut().enumerate() {
            if index == file_index {
                parameter.value = Some(link_to(path));
            } else if part_pickers.contains(&parameter.name) {
                parameter.value = Some(Setting::Value(Literal::List(Vec::new())));
            }
        }
        true
    }

    fn index_of_parameter_for(&self, path: &Path) -> Option<usize> {
        let extension = path.extension().unwrap_or_default();
        let suffix = extension.to_string_lossy().to_lowercase();
        let network = self.network();
        let catalogue = self.catalogue();

        let first_that = |is_suitable: &dyn Fn(&[&str]) -> bool| {
            network.parameters.iter().position(|parameter| {
                let input = catalogue.parameter_input(network, parameter);
                matches!(input.map(|input| input.kind), Some(Kind::File(suffixes)) if is_suitable(suffixes))
            })
        };

        // A drawing may be a bitmap, but a bitmap goes there only if nothing else takes it.
        let takes_it = |suffixes: &[&str]| suffixes.contains(&suffix.as_str());
        first_that(&|suffixes| takes_it(suffixes) && suffixes != DRAWING.suffixes)
            .or_else(|| first_that(&takes_it))
    }

    /// Cuts whatever the graph draws to the regions of a drawing, under its ink, and takes the page
    /// from it. If the graph draws nothing yet, the drawing itself is shown.
    ///
    /// Returns the node that imports the drawing.
    pub fn cut_to_drawing(&mut self, path: &Path) -> Result<NodeId> {
        let output = self.output()?;
        if let Some(pattern) = self.setting(&output, "pattern").cloned() {
            return self.fill_drawing_with(pattern, path);
        }

        let [x, y] = self.network().nodes[&output].position;
        let import = self.add("shape.import", [x - 3 * COLUMN_WIDTH, y - 60])?;
        self.set(&import, "file", Some(link_to(path)));
        self.set(&output, "pattern", Some(import.clone().into()));
        self.set(&output, "page_from", Some(import.clone().into()));
        Ok(import)
    }

    /// Makes the output's pattern the fill of every region of a drawing, and returns the import.
    fn fill_drawing_with(&mut self, pattern: Setting, path: &Path) -> Result<NodeId> {
        let output = self.output()?;
        let mut settings = BTreeMap::from([
            ("pattern".into(), pattern),
            ("select".into(), Setting::Value(true.into())),
            ("border".into(), Setting::Value("outline".into())),
            ("layout".into(), Setting::Value("each".into())),
            ("size".into(), Setting::Value(CUT_PATTERN_SIZE.into())),
        ]);
        for (from, to) in OUTPUT_STYLE {
            if let Some(setting) = self.setting(&output, from) {
                settings.insert(to.into(), setting.clone());
            }
        }

        let old_sources = self.sources_of(&output);
        tangle_the_region(self.network_mut());
        let import = self.show_regions_of(path)?;
        let fill = self.add_fill(FILL, settings)?;
        self.remove_unused(old_sources);

        // The output's colour for faces would otherwise paint the regions that are bare paper.
        self.set(&output, "fill", None);

        self.expose_at_top(&fill, "border", "At its edge")?;
        self.expose_at_top(&fill, "keep_colour", "Its own colours")?;
        let keeps_colour = self.setting(&fill, "keep_colour").cloned();
        self.set(&fill, "tint", keeps_colour);
        self.expose_at_top(&fill, "size", "Pattern size")?;
        self.expose_at_top(&fill, "layout", "In its regions")?;
        self.expose_at_top(&import, "only", "Only these parts")?;
        self.expose_at_top(&import, "file", "Drawing")?;
        Ok(import)
    }

    /// Exposes an input as a parameter with a title, and puts that first in the list.
    pub(super) fn expose_at_top(&mut self, id: &NodeId, input: &str, title: &str) -> Result<()> {
        let definition = self.definition(id)?;
        let Some(input) = definition.input(input) else {
            return Ok(());
        };
        self.toggle_exposed(id, input);

        let parameters = &mut self.network_mut().parameters;
        parameters.rotate_right(1);
        parameters[0].title = title.into();
        Ok(())
    }
}

pub(super) fn link_to(path: &Path) -> Setting {
    Setting::Value(Literal::File(path.into()))
}
