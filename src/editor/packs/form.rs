//! The form that saves the selected nodes as a node of a pack.

use eframe::egui::{self, RichText, Ui};

use crate::base::Result;
use crate::editor::inspector::label;
use crate::editor::session::Session;
use crate::editor::theme;
use crate::graph::pack::{Manifest, Origin, pack_of, parse_version};
use crate::graph::{Document, Parameter, Setting};

pub struct PackForm {
    /// A copy of the graph, in which the selection is one group.
    document: Document,
    group: String,
    manifest: Manifest,
    version: String,
    refusal: Option<String>,
}

impl PackForm {
    pub fn new(session: &Session) -> Result<Self> {
        let mut copy = session.clone();
        let is_group = |id: &_| session.network().nodes[id].group().is_some();
        let id = session
            .active()
            .filter(is_group)
            .map_or_else(|| copy.edit().make_group(&session.selected), Ok)?;
        if pack_of(&copy.network().nodes[&id].kind).is_some() {
            copy.edit().make_own_copy(&id)?;
        }
        let (node, outer) = (copy.network().nodes[&id].clone(), copy.network().clone());
        let group = node.group().unwrap_or_default().to_string();
        copy.catalogue()
            .group(&group)?
            .output(None)
            .ok_or("These nodes give nothing, so they cannot be a node.")?;
        let network = &mut copy
            .document
            .groups
            .entry(group.clone())
            .or_default()
            .network;
        // What the node is set to now becomes its defaults.
        for parameter in &mut network.parameters {
            let given = node
                .inputs
                .get(&parameter.name)
                .map(|setting| outer.resolved(setting));
            parameter.value = given
                .filter(|given| matches!(given, Setting::Value(_)))
                .cloned()
                .or(parameter.value.take());
        }
        network.add_credits(&outer.credits);
        let own = session
            .shelf
            .newest()
            .find(|pack| matches!(pack.origin, Origin::Folder(_)));
        let mut form = Self {
            document: copy.document,
            group,
            manifest: Manifest::new(String::new()),
            version: "1.0.0".into(),
            refusal: None,
        };
        own.into_iter().for_each(|pack| form.add_to(&pack.manifest));
        Ok(form)
    }

    /// Whoever has the pack already needs a new version number to install it again.
    fn add_to(&mut self, manifest: &Manifest) {
        self.version = format!(
            "{}.{}.0",
            manifest.version.major,
            manifest.version.minor.saturating_add(1)
        );
        self.manifest = manifest.clone();
    }

    /// Returns the name of the pack that it saved to, or `Some(None)` when it is given up.
    pub fn show(&mut self, ui: &mut Ui, session: &Session) -> Option<Option<String>> {
        ui.set_width(440.0);
        ui.heading("Save as a pack node");
        let network = &mut self
            .document
            .groups
            .entry(self.group.clone())
            .or_default()
            .network;
        field(ui, "Node's title", &mut network.title, "Scalloped edge");
        field(ui, "What it does", &mut network.description, "");
        let inputs: Vec<_> = network
            .parameters
            .iter()
            .map(Parameter::shown_title)
            .collect();
        let inputs = if inputs.is_empty() {
            "none".into()
        } else {
            inputs.join(", ")
        };
        ui.weak(format!(
            "Its inputs: {inputs}. Expose a setting first to give it another."
        ));
        ui.separator();
        if field(
            ui,
            "Pack's name",
            &mut self.manifest.name,
            "A new name, or one of your own packs",
        ) && let Some((own, _)) = session.shelf.worked_on(&self.manifest.name)
        {
            self.add_to(&Manifest {
                name: self.manifest.name.clone(),
                ..own
            });
        }
        field(ui, "Version", &mut self.version, "");
        field(ui, "Author", &mut self.manifest.author, "");
        field(ui, "Licence", &mut self.manifest.licence, "");
        field(ui, "About the pack", &mut self.manifest.description, "");
        self.refusal
            .iter()
            .for_each(|why| _ = ui.colored_label(theme::of(ui).error, theme::sentence(why)));
        ui.add_space(6.0);
        let [saves, cancels] = ui
            .horizontal(|ui| {
                [
                    ui.add(theme::of(ui).main_button("Save the node")),
                    ui.button("Cancel"),
                ]
            })
            .inner;
        if saves.clicked() {
            match self.save(session) {
                Ok(pack) => return Some(Some(pack)),
                Err(why) => self.refusal = Some(why.to_string()),
            }
        }
        cancels.clicked().then_some(None)
    }

    fn save(&self, session: &Session) -> Result<String> {
        if [
            &self.document.network(Some(&self.group)).title,
            &self.manifest.name,
        ]
        .iter()
        .any(|text| text.trim().is_empty())
        {
            return Err("give the node a title, and the pack a name.".into());
        }
        let manifest = Manifest {
            version: parse_version(&self.version)?,
            ..self.manifest.clone()
        };
        let kind = session
            .shelf
            .save_node(manifest, &self.document, &self.group)?;
        Ok(pack_of(&kind).unwrap_or_default().into())
    }
}

/// Returns whether it changed.
fn field(ui: &mut Ui, title: &str, text: &mut String, hint: &str) -> bool {
    let row = |ui: &mut Ui| {
        let name = label(ui, RichText::new(title));
        ui.add(
            egui::TextEdit::singleline(text)
                .hint_text(hint)
                .desired_width(f32::INFINITY),
        )
        .labelled_by(name.id)
        .changed()
    };
    ui.horizontal(row).inner
}
