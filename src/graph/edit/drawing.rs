//! Puts a person's own file to work in a graph, with no wiring on their part.
//!
//! The file goes to a parameter that takes files of its type. A drawing can also be used as a mask
//! for whatever the graph draws.

use std::path::Path;

use super::{COLUMN_WIDTH, NetworkEditor};
use crate::base::{Error, Result};
use crate::formats::file_types::DRAWING;
use crate::graph::{Kind, Literal, NodeId, Setting};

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

    /// Cuts whatever the graph draws to the shape of a drawing, and takes the page from it. If the
    /// graph draws nothing yet, the drawing itself is shown.
    ///
    /// Returns the node that imports the drawing.
    pub fn cut_to_drawing(&mut self, path: &Path) -> Result<NodeId> {
        let Some(output) = self.document.output().cloned() else {
            return Err(Error::invalid("The graph has no output."));
        };
        let [x, y] = self.network().nodes[&output].position;
        let old_pattern = self.setting(&output, "pattern").cloned();

        let import_position = match old_pattern {
            Some(_) => [x, y + 200],
            None => [x - 3 * COLUMN_WIDTH, y - 60],
        };
        let import = self.add("shape.import", import_position)?;
        self.set(&import, "file", Some(link_to(path)));

        let shown = match old_pattern {
            Some(pattern) => self.add_mask(pattern, &import, &output)?,
            None => import.clone(),
        };
        self.set(&output, "pattern", Some(shown.into()));
        self.set(&output, "page_from", Some(import.clone().into()));
        Ok(import)
    }

    /// Adds a node that keeps the part of a pattern inside an imported drawing, and returns it.
    /// The output node moves right to make room, and the drawing's settings become parameters.
    fn add_mask(&mut self, pattern: Setting, import: &NodeId, output: &NodeId) -> Result<NodeId> {
        let [x, y] = self.network().nodes[output].position;
        let mask = self.add("merge.inside", [x + COLUMN_WIDTH, y])?;
        self.set(&mask, "pattern", Some(pattern));
        self.set(&mask, "mask", Some(import.clone().into()));
        if let Some(output) = self.node_mut(output) {
            output.position = [x + 2 * COLUMN_WIDTH, y];
        }

        self.expose_at_top(&mask, "border", "At its edge")?;
        self.expose_at_top(import, "only", "Only these parts")?;
        self.expose_at_top(import, "file", "Drawing")?;
        Ok(mask)
    }

    /// Exposes an input as a parameter with a title, and puts that first in the list.
    fn expose_at_top(&mut self, id: &NodeId, input: &str, title: &str) -> Result<()> {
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

fn link_to(path: &Path) -> Setting {
    Setting::Value(Literal::File(path.into()))
}
