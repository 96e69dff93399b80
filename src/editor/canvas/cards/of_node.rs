//! Makes the [`Card`] that the canvas draws for a node: which inputs get a pin, and what each says.
//!
//! Every wire gets a row, even if the node's kind or that input is unknown to this Inkloom. A pin
//! of unknown kind is given [`Kind::Text`], which has the neutral colour.

use std::sync::Arc;

use eframe::egui::pos2;

use super::{CHARS_PER_ROW, Card, CardRow, RowValueOrigin, ellipsized};
use crate::geometry::Quantity;
use crate::graph::edit::{FILL, GROUP_INPUTS};
use crate::graph::{
    Definition, Input, Kind, Literal, NOTE, Network, Node, OUTPUT, Output, Setting, Wire,
};

/// The most characters of a value that a row shows. The input's title gets the rest of the row.
const MAX_TEXT_CHARS: usize = 10;
const MAX_NUMBER_CHARS: usize = 7;

/// A node, and what else its card depends on.
pub struct CardSource<'a> {
    pub node: &'a Node,
    /// There is none if the node's kind is unknown.
    pub definition: Option<&'a Definition>,
    /// The network that holds the node.
    pub network: &'a Network,
    pub is_in_group: bool,
}

impl CardSource<'_> {
    pub fn to_card(&self) -> Card {
        let mut outputs = match self.definition {
            Some(definition) => definition.outputs.clone(),
            None => Output::only(Kind::Text),
        };
        let has_thumbnail = outputs.first().is_some_and(can_have_thumbnail);

        // No input takes a finished picture, so it needs no pin.
        outputs.retain(|output| output.kind != Kind::Picture);

        let [x, y] = self.node.position;
        Card {
            title: ellipsized(&self.title(), CHARS_PER_ROW),
            family: self.definition.map_or("", Definition::family).into(),
            at: pos2(x as f32, y as f32),
            rows: self.rows(),
            outputs,
            has_thumbnail,
            folded_rows: 0,
            is_bypassed: self.node.bypassed,
            note: (self.node.kind == NOTE).then(|| self.note_text()),
        }
    }

    /// A node that reads a file is called by that file's name.
    fn title(&self) -> String {
        let mut settings = self.node.inputs.values();
        if let Some(name) =
            settings.find_map(|setting| file_name(self.network.resolve_parameter(setting)))
        {
            return name;
        }

        match self.definition {
            Some(definition) => definition.title.clone(),
            None => self.node.kind.clone(),
        }
    }

    fn note_text(&self) -> String {
        match self.node.inputs.get("text") {
            Some(Setting::Value(text)) => text.to_string(),
            _ => String::new(),
        }
    }

    /// The declared inputs that have a pin, and then any undeclared ones that have a wire.
    fn rows(&self) -> Vec<CardRow> {
        let mut rows = Vec::new();
        if let Some(definition) = self.definition {
            let with_pins = definition.inputs.iter().filter(|input| self.has_pin(input));
            rows.extend(with_pins.map(|input| self.row(input.clone())));
        }

        for name in self.node.inputs.keys() {
            if self.wire_into(name).is_some() && !self.declares(name) {
                rows.push(self.row(Arc::new(Input::new(name, "", Kind::Text))));
            }
        }
        rows
    }

    fn declares(&self, input: &str) -> bool {
        self.definition
            .is_some_and(|definition| definition.input(input).is_some())
    }

    fn has_pin(&self, input: &Input) -> bool {
        // Switches and page settings are seldom wired, and would double the height of a node.
        // On a maths node, a toggle is an operand and not a switch.
        let is_switch = input.kind == Kind::Toggle && !self.node.kind.starts_with("math.");
        let is_page_setting = self.node.kind == OUTPUT;
        // A graph has many fills, and their poses are set in the picture.
        let is_pose = self.node.kind == FILL;
        let is_often_wired = input.kind.takes_wires() && !is_switch && !is_page_setting && !is_pose;

        input.kind.needs_a_wire()
            || input.per_cell
            || is_often_wired
            || self.wire_into(&input.name).is_some()
    }

    /// Inside a group, the use of a parameter is shown as a wire from the group's inputs.
    fn wire_into(&self, input: &str) -> Option<Wire> {
        match self.node.inputs.get(input)? {
            Setting::Parameter(parameter) if self.is_in_group => Some(Wire {
                node: GROUP_INPUTS.into(),
                output: Some(parameter.clone()),
            }),
            setting => setting.wire().cloned(),
        }
    }

    fn row(&self, input: Arc<Input>) -> CardRow {
        let setting = self.node.inputs.get(&input.name);
        let is_parameter = matches!(setting, Some(Setting::Parameter(_)));
        let resolved = setting.map(|setting| self.network.resolve_parameter(setting));
        let (literal, origin) = match resolved {
            Some(Setting::Value(literal)) if is_parameter => {
                (Some(literal), RowValueOrigin::Parameter)
            }
            Some(Setting::Value(literal)) => (Some(literal), RowValueOrigin::SetOnNode),
            _ => (input.default.as_ref(), RowValueOrigin::Default),
        };

        let wire = self.wire_into(&input.name);
        let value = match literal {
            Some(literal) if wire.is_none() => abbreviated(literal, input.quantity),
            _ => String::new(),
        };
        CardRow {
            input,
            wire,
            value,
            origin,
        }
    }
}

fn can_have_thumbnail(output: &Output) -> bool {
    !matches!(
        output.kind,
        Kind::Cells | Kind::Grammar | Kind::Rules | Kind::Point | Kind::Text | Kind::Picture
    )
}

/// The name of the file that a setting holds, if it holds one.
fn file_name(setting: &Setting) -> Option<String> {
    let Setting::Value(literal) = setting else {
        return None;
    };
    match literal {
        Literal::File(path) | Literal::UntrustedFile(path) => {
            Some(path.file_name()?.to_string_lossy().into_owned())
        }
        Literal::Builtin(_) | Literal::Embedded(_) | Literal::Absent(_) => {
            Some(literal.to_string())
        }
        _ => None,
    }
}

/// A value in few enough characters to stand beside its input's title.
fn abbreviated(literal: &Literal, quantity: Quantity) -> String {
    let Literal::Number(number) = literal else {
        return ellipsized(&literal.to_string(), MAX_TEXT_CHARS);
    };

    let rounded = (number * 100.0).round() / 100.0;
    let unit = if quantity == Quantity::Angle {
        "°"
    } else {
        ""
    };
    ellipsized(&format!("{rounded}{unit}"), MAX_NUMBER_CHARS)
}
