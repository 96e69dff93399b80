//! The form that saves the selected nodes as a node of a pack.
//!
//! It groups the selection in a copy of the graph and edits that, so the open graph never changes.

use eframe::egui::{self, RichText, Ui};

use crate::base::{Error, Result};
use crate::editor::inspector::row_label;
use crate::editor::session::Session;
use crate::editor::theme;
use crate::graph::pack::{Manifest, Shelf, pack_of, parse_version};
use crate::graph::{Document, Network, Node, NodeId, Parameter, Setting};

pub struct PackForm {
    /// A copy of the graph, in which the selection is one group.
    document: Document,
    /// The name of that group.
    group: String,
    manifest: Manifest,
    /// The version as it is typed. It is parsed on saving.
    version: String,
    /// Why the last attempt to save failed.
    error: Option<Error>,
}

/// Where the form stands after a frame.
pub enum PackFormStatus {
    Open,
    Cancelled,
    Saved { pack_name: String },
}

impl PackForm {
    pub fn new(session: &Session) -> Result<Self> {
        let mut copy = session.clone();
        let id = group_selection(session, &mut copy)?;
        let outer = copy.network().clone();
        let node = &outer.nodes[&id];
        let group = node.group().unwrap_or_default().to_string();

        let definition = copy.catalogue().group(&group)?;
        if definition.output(None).is_none() {
            let message = "These nodes give nothing, so they cannot be a node.";
            return Err(Error::invalid(message));
        }

        let mut form = Self {
            document: copy.document,
            group,
            manifest: Manifest::new(String::new()),
            version: "1.0.0".into(),
            error: None,
        };
        let inner = form.network_mut();
        use_settings_as_defaults(inner, node, &outer);
        inner.add_credits(&outer.credits);

        let mut packs = session.shelf.newest_packs();
        if let Some(pack) = packs.find(|pack| pack.working_folder().is_some()) {
            form.fill_in_from(pack.manifest.clone());
        }
        Ok(form)
    }

    /// Shows the form, and saves the node if the user asks for that.
    pub fn run(&mut self, ui: &mut Ui, shelf: &Shelf) -> PackFormStatus {
        ui.set_width(440.0);
        ui.heading("Save as a pack node");
        self.show_node_fields(ui);
        ui.separator();
        self.show_pack_fields(ui, shelf);

        if let Some(error) = &self.error {
            ui.colored_label(
                theme::colours(ui).error,
                theme::as_sentence(&error.to_string()),
            );
        }
        ui.add_space(6.0);

        let buttons = ui.horizontal(|ui| {
            let save = ui.add(theme::colours(ui).main_button("Save the node"));
            let cancel = ui.button("Cancel");
            [save, cancel]
        });
        let [save, cancel] = buttons.inner;

        if save.clicked() {
            match self.save(shelf) {
                Ok(pack_name) => return PackFormStatus::Saved { pack_name },
                Err(error) => self.error = Some(error),
            }
        }
        if cancel.clicked() {
            PackFormStatus::Cancelled
        } else {
            PackFormStatus::Open
        }
    }

    fn show_node_fields(&mut self, ui: &mut Ui) {
        let network = self.network_mut();
        text_row(ui, "Node's title", &mut network.title, "Scalloped edge");
        text_row(ui, "What it does", &mut network.description, "");

        let parameters = network.parameters.iter();
        let titles: Vec<String> = parameters.map(Parameter::shown_title).collect();
        let inputs = if titles.is_empty() {
            "none".into()
        } else {
            titles.join(", ")
        };
        ui.weak(format!(
            "Its inputs: {inputs}. Expose a setting first to give it another."
        ));
    }

    fn show_pack_fields(&mut self, ui: &mut Ui, shelf: &Shelf) {
        let hint = "A new name, or one of your own packs";
        let name_field = text_row(ui, "Pack's name", &mut self.manifest.name, hint);
        if name_field.changed()
            && let Some(existing) = shelf.find_editable(&self.manifest.name)
        {
            // The name stays as it is being typed.
            self.fill_in_from(Manifest {
                name: self.manifest.name.clone(),
                ..existing.manifest
            });
        }

        text_row(ui, "Version", &mut self.version, "");
        text_row(ui, "Author", &mut self.manifest.author, "");
        text_row(ui, "Licence", &mut self.manifest.licence, "");
        text_row(ui, "About the pack", &mut self.manifest.description, "");
    }

    /// The network of the group that is to be saved.
    fn network_mut(&mut self) -> &mut Network {
        let group = self.document.groups.entry(self.group.clone());
        &mut group.or_default().network
    }

    /// Takes the fields of an existing pack, and offers its next minor version. Whoever has the
    /// pack already can install it again only under a new number.
    fn fill_in_from(&mut self, manifest: Manifest) {
        let major = manifest.version.major;
        let next_minor = manifest.version.minor.saturating_add(1);
        self.version = format!("{major}.{next_minor}.0");
        self.manifest = manifest;
    }

    /// Returns the name of the pack that it saved to.
    fn save(&self, shelf: &Shelf) -> Result<String> {
        let title = &self.document.network(Some(&self.group)).title;
        if title.trim().is_empty() || self.manifest.name.trim().is_empty() {
            let message = "give the node a title, and the pack a name.";
            return Err(Error::invalid(message));
        }

        let manifest = Manifest {
            version: parse_version(&self.version)?,
            ..self.manifest.clone()
        };
        let kind = shelf.save_node(manifest, &self.document, &self.group)?;
        Ok(pack_of(&kind).unwrap_or_default().into())
    }
}

/// Makes the selection of `session` one editable group in `copy`, and returns that group's node.
fn group_selection(session: &Session, copy: &mut Session) -> Result<NodeId> {
    let id = match session.active_node() {
        Some(id) if session.network().nodes[&id].group().is_some() => id,
        _ => copy.edit().make_group(&session.selected)?,
    };

    let is_from_pack = pack_of(&copy.network().nodes[&id].kind).is_some();
    if is_from_pack {
        copy.edit().make_own_copy(&id)?;
    }
    Ok(id)
}

/// Makes the values that a group's node has in `outer` the defaults of the group's parameters.
fn use_settings_as_defaults(inner: &mut Network, node: &Node, outer: &Network) {
    for parameter in &mut inner.parameters {
        let Some(setting) = node.inputs.get(&parameter.name) else {
            continue;
        };
        if let value @ Setting::Value(_) = outer.resolve_parameter(setting) {
            parameter.value = Some(value.clone());
        }
    }
}

/// A label with a text field beside it. The response is that of the field.
fn text_row(ui: &mut Ui, title: &str, text: &mut String, hint: &str) -> egui::Response {
    let row = ui.horizontal(|ui| {
        let title = row_label(ui, RichText::new(title));
        let field = egui::TextEdit::singleline(text)
            .hint_text(hint)
            .desired_width(f32::INFINITY);
        ui.add(field).labelled_by(title.id)
    });
    row.inner
}
