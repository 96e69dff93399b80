//! What can be changed in a graph from outside: its parameters, its page size and how it repeats.
//!
//! The flags of the command line, the export dialog and the Rust API all come through here. Each
//! change is written into the document as an ordinary setting, so it can be saved with it.

use super::{Catalogue, Document, Input, Library, Literal, Node, OUTPUT, Setting};
use crate::base::{Error, Place, Result, limits};
use crate::formats::tile::Repeat;
use crate::geometry::PageSize;

impl Document {
    /// Sets an exposed parameter from what a person typed.
    pub fn set_parameter(&mut self, name: &str, typed: &str, library: &Library) -> Result<()> {
        let index = self.parameter_index(name)?;
        let literal = self
            .parameter_declaration(index, library)?
            .parse(typed)
            .map_err(|error| error.at(Place::default().parameter(name)))?;

        self.main.parameters[index].value = Some(Setting::Value(literal));
        Ok(())
    }

    /// A copy of the document for each of a parameter's values, which are typed as a list.
    pub fn sweep_parameter(
        &self,
        name: &str,
        values: &str,
        library: &Library,
    ) -> Result<Vec<Self>> {
        let input = self.parameter_declaration(self.parameter_index(name)?, library)?;
        let values = input.split_sweep(values);
        let count = values.len() as f64;
        limits::BATCH.check(count, || "the sweep".into(), "Give it fewer values.")?;

        let mut variants = Vec::new();
        for value in values {
            let mut variant = self.clone();
            variant.set_parameter(name, value, library)?;
            variants.push(variant);
        }
        Ok(variants)
    }

    fn parameter_index(&self, name: &str) -> Result<usize> {
        let parameters = &self.main.parameters;
        let names = || parameters.iter().map(|parameter| &parameter.name);

        names().position(|known| known == name).ok_or_else(|| {
            Error::invalid(format!("the graph has no parameter \"{name}\"."))
                .did_you_mean(name, names())
        })
    }

    /// The type and limits of the main network's parameter at an index.
    fn parameter_declaration(&self, index: usize, library: &Library) -> Result<Input> {
        let parameter = &self.main.parameters[index];
        let name = &parameter.name;
        Catalogue::new(library, self)
            .parameter_input(&self.main, parameter)
            .ok_or_else(|| Error::invalid(format!("no node uses the parameter \"{name}\".")))
    }

    /// Gives the page a size, in place of the one that it had or took from a drawing.
    pub fn set_size(&mut self, size: PageSize) {
        for output in self.output_nodes_mut() {
            set_literal(output, "page_from", None);
            set_literal(output, "size", Some(Literal::Text(size.to_string())));
        }
    }

    /// How the output is set to repeat. Settings that come from a parameter are not looked at.
    pub fn repeat(&self) -> Option<Repeat> {
        let output = &self.main.nodes[self.output()?];
        let is_set_to =
            |input: &str, value: Literal| output.inputs.get(input) == Some(&Setting::Value(value));

        let half_drop = is_set_to("repeat", "half-drop".into());
        let is_straight = is_set_to("repeat", "straight".into());
        (half_drop || is_straight).then(|| Repeat {
            half_drop,
            fills_page: is_set_to("tile_size", "page".into()),
            as_swatch: is_set_to("swatch", true.into()),
        })
    }

    /// Makes the output repeat, or with `None` stops it from repeating.
    pub fn set_repeat(&mut self, repeat: Option<Repeat>) {
        let layout = match repeat {
            Some(repeat) if repeat.half_drop => Some("half-drop"),
            Some(_) => Some("straight"),
            None => None,
        };
        let fills_page = repeat.is_some_and(|repeat| repeat.fills_page);
        let as_swatch = repeat.is_some_and(|repeat| repeat.as_swatch);

        for output in self.output_nodes_mut() {
            set_literal(output, "repeat", layout.map(Literal::from));
            set_literal(output, "tile_size", fills_page.then(|| "page".into()));
            set_literal(output, "swatch", as_swatch.then_some(Literal::Toggle(true)));
        }
    }

    /// A sound graph has just one output, but a file may hold any number.
    fn output_nodes_mut(&mut self) -> impl Iterator<Item = &mut Node> {
        let nodes = self.main.nodes.values_mut();
        nodes.filter(|node| node.kind == OUTPUT)
    }
}

/// Gives an input a value, or with `None` its default.
fn set_literal(node: &mut Node, input: &str, literal: Option<Literal>) {
    match literal {
        Some(literal) => node.inputs.insert(input.into(), Setting::Value(literal)),
        None => node.inputs.remove(input),
    };
}
