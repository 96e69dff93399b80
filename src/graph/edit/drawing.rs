//! Puts a person's own file to work in a graph, with no wiring on their part.

use std::path::Path;

use super::Editing;
use crate::base::Result;
use crate::graph::{Catalogue, Kind, Literal, NodeId, Setting};

const COLUMN: i32 = 220;

impl Editing<'_> {
    /// Gives a file to the first parameter that takes its kind, and returns whether there was one.
    pub fn give_to_parameter(&mut self, path: &Path) -> bool {
        let suffix = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let (network, catalogue) = (self.network(), Catalogue::new(self.library, self.document));
        let takes_it = |parameter| {
            catalogue.parameter_input(network, parameter).is_some_and(
                |input| matches!(input.kind, Kind::File(suffixes) if suffixes.contains(&&*suffix)),
            )
        };
        let Some(place) = network.parameters.iter().position(takes_it) else {
            return false;
        };
        // The parts that were picked from the old drawing are not in the new one.
        let picks: Vec<_> = network
            .uses_of(&network.parameters[place].name)
            .filter_map(|(node, _)| node.inputs.get("only").cloned())
            .collect();
        for (index, parameter) in self.network_mut().parameters.iter_mut().enumerate() {
            if index == place {
                parameter.value = Some(Setting::Value(Literal::File(path.into())));
            } else if picks.contains(&Setting::Parameter(parameter.name.clone())) {
                parameter.value = Some(Setting::Value(Literal::List(Vec::new())));
            }
        }
        true
    }

    /// Cuts whatever the graph draws to the shape of a drawing, and exposes that drawing. With
    /// nothing drawn yet, the drawing itself is shown.
    pub fn cut_to_drawing(&mut self, path: &Path) -> Result<NodeId> {
        let output = self
            .document
            .output()
            .cloned()
            .ok_or("The graph has no output.")?;
        let ([x, y], drawn) = (
            self.network().nodes[&output].at,
            self.network().nodes[&output].inputs.get("pattern").cloned(),
        );
        let import = self.add(
            "shape.import",
            if drawn.is_some() {
                [x, y + 200]
            } else {
                [x - 3 * COLUMN, y - 60]
            },
        )?;
        self.set(
            &import,
            "file",
            Some(Setting::Value(Literal::File(path.into()))),
        );
        let mut last = import.clone();
        if drawn.is_some() {
            last = self.add("merge.inside", [x + COLUMN, y])?;
            self.set(&last, "pattern", drawn);
            self.set(&last, "mask", Some(import.clone().into()));
            self.network_mut()
                .nodes
                .entry(output.clone())
                .and_modify(|node| node.at = [x + 2 * COLUMN, y]);
            for (node, input, title) in [
                (&last, "border", "At its edge"),
                (&import, "only", "Only these parts"),
                (&import, "file", "Drawing"),
            ] {
                let Some(input) = self.definition(node)?.input(input).cloned() else {
                    continue;
                };
                self.toggle_exposed(node, &input);
                let parameters = &mut self.network_mut().parameters;
                parameters.rotate_right(1);
                parameters[0].title = title.into();
            }
        }
        self.set(&output, "pattern", Some(last.into()));
        self.set(&output, "page_from", Some(import.clone().into()));
        Ok(import)
    }
}
