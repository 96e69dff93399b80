//! `pack.ron`: what a pack is called, who made it and what it needs.
//!
//! Names and versions go into the names of files, so both are checked as they are read.

use std::collections::BTreeMap;

use semver::Version;

use crate::base::{Error, Result};
use crate::formats::text;
use crate::graph::file::record::{Fragment, Record};
use crate::graph::file::syntax::{map_block, map_entry, quoted, struct_block, text_field};
use crate::graph::sentence_case;

pub const MANIFEST_FILE: &str = "pack.ron";

const MAX_NAME_LENGTH: usize = 48;

const FIELD_NAMES: [&str; 7] = [
    "name",
    "version",
    "author",
    "licence",
    "description",
    "needs",
    "inkloom",
];

#[derive(Clone, Debug, PartialEq)]
pub struct Manifest {
    pub name: String,
    pub version: Version,
    pub author: String,
    pub licence: String,
    pub description: String,
    /// The oldest version of each other pack that its nodes run on.
    pub needs: BTreeMap<String, Version>,
    /// The oldest Inkloom that it runs on.
    pub min_inkloom: Version,
}

impl Manifest {
    pub fn new(name: String) -> Self {
        Self {
            name,
            version: Version::new(1, 0, 0),
            author: String::new(),
            licence: "CC-BY-4.0".into(),
            description: String::new(),
            needs: BTreeMap::new(),
            min_inkloom: inkloom_version(),
        }
    }

    /// `file` names the manifest in errors.
    pub fn parse(bytes: &[u8], file: &str) -> Result<Self> {
        let source = text::decode(bytes);
        let mut fields = Fragment::whole_file(file, &source).fields()?;

        // This comes first, since a later Inkloom may write the other fields differently.
        let min_inkloom = read_version(fields.require("inkloom")?)?;
        if min_inkloom > inkloom_version() {
            return Err(inkloom_too_old("the pack", &min_inkloom).in_file(file));
        }

        let manifest = Self {
            name: read_name(fields.require("name")?)?,
            version: read_version(fields.require("version")?)?,
            author: fields.take_or_default("author")?,
            licence: take_licence(&mut fields)?,
            description: fields.take_or_default("description")?,
            needs: fields.take_map("needs", read_version)?,
            min_inkloom,
        };

        // A pack with a field of a later Inkloom was refused above, so any other is a typing error.
        if let Some(field) = fields.into_unknown().keys().next() {
            let error = Error::invalid(format!("a pack has no field \"{field}\"."));
            return Err(error.did_you_mean(field, FIELD_NAMES).in_file(file));
        }
        Ok(manifest)
    }

    pub fn to_text(&self) -> String {
        let needs: Vec<String> = self
            .needs
            .iter()
            .map(|(name, version)| map_entry(name, &quoted(&version.to_string())))
            .collect();

        let fields = [
            text_field("name", &self.name),
            text_field("version", &self.version.to_string()),
            text_field("author", &self.author),
            text_field("licence", &self.licence),
            text_field("description", &self.description),
            text_field("inkloom", &self.min_inkloom.to_string()),
            format!("needs: {}", map_block(&needs, 1)),
        ];
        struct_block(&fields, 0) + "\n"
    }

    pub fn title(&self) -> String {
        sentence_case(&self.name)
    }

    /// Such as `Lacework 1.0.0, by its author, CC-BY-4.0`.
    pub fn credit(&self) -> String {
        let mut parts = vec![format!("{} {}", self.title(), self.version)];
        if !self.author.is_empty() {
            parts.push(format!("by {}", self.author));
        }
        if !self.licence.is_empty() {
            parts.push(self.licence.clone());
        }
        parts.join(", ")
    }
}

fn read_name(fragment: Fragment) -> Result<String> {
    let name: String = fragment.parse()?;
    check_name(&name).map_err(|error| error.at(fragment.place()))?;
    Ok(name)
}

/// Takes both spellings, so that neither is left as an unknown field.
fn take_licence(fields: &mut Record) -> Result<String> {
    let british = fields.take("licence");
    let american = fields.take("license");
    british
        .or(american)
        .map_or(Ok(String::new()), Fragment::parse)
}

/// The version of this program.
pub fn inkloom_version() -> Version {
    parse_version(env!("CARGO_PKG_VERSION")).unwrap_or(Version::new(0, 0, 0))
}

/// `subject` is the words for the pack that needs a newer Inkloom.
pub fn inkloom_too_old(subject: &str, needed: &Version) -> Error {
    let running = inkloom_version();
    let message = format!("{subject} needs Inkloom {needed}, and this is {running}.");
    Error::invalid(message).hint("Update Inkloom.")
}

/// Reads a semantic version. It also takes `1` and `1.2`.
pub fn parse_version(text: &str) -> Result<Version> {
    for padding in ["", ".0", ".0.0"] {
        if let Ok(version) = format!("{}{padding}", text.trim()).parse() {
            return Ok(version);
        }
    }
    Err(Error::invalid(format!("\"{text}\" is not a version.")).hint("Write one like 1.0.0."))
}

pub fn read_version(fragment: Fragment) -> Result<Version> {
    let text: String = fragment.parse()?;
    parse_version(&text).map_err(|error| error.at(fragment.place()))
}

/// Fails unless the name of a pack or of a node is safe to use in the name of a file.
pub fn check_name(name: &str) -> Result<()> {
    let is_allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-';
    let is_valid = name.chars().all(is_allowed)
        && !name.starts_with('-')
        && (1..=MAX_NAME_LENGTH).contains(&name.len());
    if is_valid {
        return Ok(());
    }

    let hint = format!("Use up to {MAX_NAME_LENGTH} of a to z, digits and hyphens.");
    Err(Error::invalid(format!("\"{name}\" cannot be a name.")).hint(hint))
}

/// `Bobbin lace` gives `bobbin-lace`.
pub fn name_from_title(title: &str) -> Result<String> {
    let plain: String = title.to_lowercase().chars().map(without_accent).collect();
    let words: Vec<&str> = plain
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();

    // With no words, the title itself is checked, so that the error quotes what the user wrote.
    let name = if words.is_empty() {
        title.to_string()
    } else {
        words.join("-")
    };
    check_name(&name)?;
    Ok(name)
}

fn without_accent(letter: char) -> char {
    match letter {
        'à' | 'á' | 'â' | 'ã' | 'ä' | 'å' | 'ā' => 'a',
        'ç' | 'č' => 'c',
        'è' | 'é' | 'ê' | 'ë' | 'ē' => 'e',
        'ì' | 'í' | 'î' | 'ï' | 'ī' => 'i',
        'ñ' => 'n',
        'ò' | 'ó' | 'ô' | 'õ' | 'ö' | 'ø' | 'ō' => 'o',
        'ù' | 'ú' | 'û' | 'ü' | 'ū' => 'u',
        'ß' | 'š' => 's',
        other => other,
    }
}
