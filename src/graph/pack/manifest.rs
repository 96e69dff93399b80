//! `pack.ron`: what a pack is called, who made it and what it needs.

use std::collections::BTreeMap;

use semver::Version;

use crate::base::Result;
use crate::base::did_you_mean;
use crate::formats::text;
use crate::graph::file::record::Part;
use crate::graph::file::write::{block, quoted};
use crate::graph::sentence_case;

pub const FILE: &str = "pack.ron";
const LONGEST_NAME: usize = 48;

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
    pub inkloom: Version,
}

pub fn this_inkloom() -> Version {
    parse_version(env!("CARGO_PKG_VERSION")).unwrap_or(Version::new(0, 0, 0))
}

/// Also takes `1` and `1.2`.
pub fn parse_version(text: &str) -> Result<Version> {
    let mut completed = ["", ".0", ".0.0"]
        .into_iter()
        .filter_map(|rest| format!("{}{rest}", text.trim()).parse().ok());
    completed
        .next()
        .ok_or(format!("\"{text}\" is not a version. Write one like 1.0.0.").into())
}

pub fn read_version(part: Part) -> Result<Version> {
    parse_version(&part.parse::<String>()?)
        .map_err(|why| part.error(why))
        .map_err(Into::into)
}

/// The name of a pack or of a node goes into file names, so it is kept plain.
pub fn checked_name(name: &str) -> Result<&str> {
    let is_plain = name
        .chars()
        .all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-');
    if is_plain && !name.starts_with('-') && (1..=LONGEST_NAME).contains(&name.len()) {
        return Ok(name);
    }
    Err(format!(
        "\"{name}\" cannot be a name. Use up to {LONGEST_NAME} of a to z, digits and hyphens."
    )
    .into())
}

/// A name from a title: `Bobbin lace` gives `bobbin-lace`.
pub fn name_from(title: &str) -> Result<String> {
    const ACCENTED: [(&str, char); 8] = [
        ("àáâãäåā", 'a'),
        ("çč", 'c'),
        ("èéêëē", 'e'),
        ("ìíîïī", 'i'),
        ("ñ", 'n'),
        ("òóôõöøō", 'o'),
        ("ùúûüū", 'u'),
        ("ßš", 's'),
    ];
    let plain = |letter: char| {
        ACCENTED
            .iter()
            .find(|own| own.0.contains(letter))
            .map_or(letter, |own| own.1)
    };
    let lower: String = title.to_lowercase().chars().map(plain).collect();
    let words: Vec<_> = lower
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    checked_name(&if words.is_empty() {
        title.into()
    } else {
        words.join("-")
    })
    .map(String::from)
}

impl Manifest {
    pub fn new(name: String) -> Self {
        let (author, description, needs) = Default::default();
        let (version, licence) = (Version::new(1, 0, 0), "CC-BY-4.0".into());
        Self {
            name,
            version,
            author,
            licence,
            description,
            needs,
            inkloom: this_inkloom(),
        }
    }

    pub fn parse(bytes: &[u8], file: &str) -> Result<Self> {
        let whole = text::decode(bytes);
        let mut fields = Part::whole(file, &whole).fields()?;
        // This comes first, since a later Inkloom may write the rest otherwise.
        let inkloom = read_version(fields.require("inkloom")?)?;
        if inkloom > this_inkloom() {
            return Err(format!(
                "{file}: the pack needs Inkloom {inkloom}, and this is {}. Update Inkloom.",
                this_inkloom()
            )
            .into());
        }
        let name = fields.require("name")?;
        let manifest = Self {
            name: checked_name(&name.parse::<String>()?)
                .map_err(|why| name.error(why))?
                .into(),
            version: read_version(fields.require("version")?)?,
            author: fields.or_default("author")?,
            licence: fields
                .take("licence")
                .or(fields.take("license"))
                .map_or(Ok(String::new()), Part::parse)?,
            description: fields.or_default("description")?,
            needs: fields.map_of("needs", read_version)?,
            inkloom,
        };
        // A field that a later Inkloom added would come with a later `inkloom`, so any other is a slip.
        let known = [
            "name",
            "version",
            "author",
            "licence",
            "description",
            "needs",
            "inkloom",
        ];
        fields
            .rest()
            .into_keys()
            .next()
            .map_or(Ok(manifest), |field| {
                Err(format!(
                    "{file}: a pack has no field \"{field}\".{}",
                    did_you_mean(&field, known)
                )
                .into())
            })
    }

    pub fn to_text(&self) -> String {
        let needs = self
            .needs
            .iter()
            .map(|(name, version)| format!("{}: \"{version}\"", quoted(name)));
        let texts = [
            ("name", &self.name),
            ("version", &self.version.to_string()),
            ("author", &self.author),
            ("licence", &self.licence),
            ("description", &self.description),
            ("inkloom", &self.inkloom.to_string()),
        ];
        let fields = texts
            .iter()
            .map(|(field, text)| format!("{field}: {}", quoted(text)));
        block(
            "()",
            fields
                .chain([format!("needs: {}", block("{}", needs.collect(), 1))])
                .collect(),
            0,
        ) + "\n"
    }

    pub fn title(&self) -> String {
        sentence_case(&self.name)
    }

    /// Such as `Lacework 1.0.0, by its author, CC-BY-4.0`.
    pub fn credit(&self) -> String {
        let by = if self.author.is_empty() {
            String::new()
        } else {
            format!("by {}", self.author)
        };
        let parts = [
            format!("{} {}", self.title(), self.version),
            by,
            self.licence.clone(),
        ];
        parts
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(", ")
    }
}
