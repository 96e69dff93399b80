//! Nodes for a field that the user defines freely, by painting it or by typing a formula.

use crate::base::Result;
use crate::field::painted::PaintedField;
use crate::field::{Field, formula};
use crate::geometry::Point;
use crate::graph::{Symmetry, Tool, UnwiredInputs, Value, nodes};

/// The names that a formula can use, in the order in which it is given their values.
const VARIABLES: [&str; 7] = ["x", "y", "u", "v", "a", "b", "c"];
/// Those of the [`VARIABLES`] that tell the position on the page.
const POSITION_VARIABLES: [&str; 4] = ["x", "y", "u", "v"];

nodes! {
    /// A value that you paint. Select this node and drag in the preview.
    "field.painted", "Painted map", "brush draw paint mask"; Symmetry::Placed => fn(
        _,
        /// The value where nothing is painted.
        unpainted: f64 = 0; slider(0, 1),
        /// Each is a value, a radius, and then x and y for each point, in px.
        strokes: Vec<Vec<f64>>; tool(Tool::Brush),
    ) -> Field<f64> {
        let painted = PaintedField::new(&strokes)?;
        Ok(Field::new(move |site| Ok(site.sample_seamlessly(|point| painted.at(point, unpainted)))))
    }

    /// A value from a formula that you type.
    "field.formula", "Formula", "expression equation function position";
    Symmetry::Depends(formula_symmetry) => fn(
        _,
        /// It can use x and y in px, u and v from 0 to 1 across and down the page, and a, b and c.
        formula: String = "0.5 + 0.5 * sin(x)",
        /// A number or a field to use in it.
        a: Field<f64> = 0; slider(-2, 2),
        /// Another.
        b: Field<f64> = 0; slider(-2, 2),
        /// And another.
        c: Field<f64> = 0; slider(-2, 2),
    ) -> Field<f64> {
        formula_field(&formula, a, b, c)
    }
}

fn formula_field(text: &str, a: Field<f64>, b: Field<f64>, c: Field<f64>) -> Result<Field<f64>> {
    let evaluate = formula::compile(text, &VARIABLES)?;
    let depends_on_position = reads_position(text);

    Ok(Field::new(move |site| {
        let page = site.scope.page;
        let [a, b, c] = [a.at(site)?, b.at(site)?, c.at(site)?];
        let value_at = |Point { x, y }| {
            let u = x / page.width();
            let v = y / page.height();
            evaluate(&[x, y, u, v, a, b, c])
        };

        // Only a formula of position has to be cross-faded to join up in a seamless repeat.
        if depends_on_position {
            Ok(site.sample_seamlessly(value_at))
        } else {
            Ok(value_at(site.point))
        }
    }))
}

fn reads_position(formula: &str) -> bool {
    formula
        .split(|letter: char| !letter.is_alphabetic())
        .any(|name| POSITION_VARIABLES.contains(&name))
}

/// A formula is fixed to the page, unless it is known not to read the position.
fn formula_symmetry(unwired: &UnwiredInputs) -> Symmetry {
    match unwired("formula") {
        Some(Value::Text(formula)) if !reads_position(formula) => Symmetry::Regular,
        _ => Symmetry::Placed,
    }
}
