//! Edits as text, which is how a graph holds them.
//!
//! Each line is one edit: the key of its step in hexadecimal, and then its settings.
//!
//! ```text
//! d3310fcc6f9f1913 roll=2 size=12 form=wave
//! ```

use std::collections::BTreeMap;

use super::{Edit, Edits};
use crate::base::{Error, Result};
use crate::geometry::Key;
use crate::tangle::notation::MAX_NUMBER;

impl Edits {
    pub fn parse(text: &str) -> Result<Self> {
        let mut edits = BTreeMap::new();
        for (index, line) in text.lines().enumerate() {
            if line.trim().is_empty() {
                continue;
            }
            let Some((step, edit)) = parse_line(line) else {
                let message = format!("line {} of its edits cannot be read.", index + 1);
                return Err(Error::invalid(message).hint("Clear them, or mend that line."));
            };
            edits.insert(step, edit);
        }
        Ok(Self(edits))
    }

    /// Edits that change nothing are left out.
    pub fn to_text(&self) -> String {
        let Self(edits) = self;
        edits
            .iter()
            .filter(|(_, edit)| **edit != Edit::default())
            .map(|(&step, edit)| format_line(step, edit))
            .collect()
    }
}

fn parse_line(line: &str) -> Option<(Key, Edit)> {
    let mut words = line.split_whitespace();
    let step = Key(u64::from_str_radix(words.next()?, 16).ok()?);

    let mut edit = Edit::default();
    for word in words {
        let (name, value) = word.split_once('=')?;
        match name {
            "roll" => edit.roll = value.parse().ok()?,
            "rule" => edit.rule = Some(value.parse().ok()?),
            "form" => edit.form = Some(value.into()),
            "path" => edit.path = value.split(',').map(parse_number).collect::<Option<_>>()?,
            _ => {
                edit.numbers.insert(name.into(), parse_number(value)?);
            }
        }
    }
    Some((step, edit))
}

fn parse_number(text: &str) -> Option<f64> {
    let number: f64 = text.parse().ok()?;
    (number.abs() <= MAX_NUMBER).then_some(number)
}

fn format_line(Key(step): Key, edit: &Edit) -> String {
    let mut words = vec![format!("{step:016x}")];
    if edit.roll > 0 {
        words.push(format!("roll={}", edit.roll));
    }
    if let Some(rule) = edit.rule {
        words.push(format!("rule={rule}"));
    }
    for (name, number) in &edit.numbers {
        words.push(format!("{name}={number}"));
    }
    if let Some(form) = &edit.form {
        words.push(format!("form={form}"));
    }
    if !edit.path.is_empty() {
        let coordinates: Vec<_> = edit.path.iter().map(f64::to_string).collect();
        words.push(format!("path={}", coordinates.join(",")));
    }
    words.join(" ") + "\n"
}
