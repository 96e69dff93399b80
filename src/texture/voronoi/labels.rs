//! Labels that are dealt out at random, by weight, to the cells of an irregular partition.

use crate::base::{Error, Result};
use crate::geometry::{Key, Labels};

/// Weights stay under this, so that their sum is finite.
const WEIGHT_LIMIT: f64 = 1e12;

/// The labels for each kind of cell.
#[derive(Default)]
pub struct CellLabels {
    pub faces: WeightedLabels,
    pub edges: WeightedLabels,
    pub vertices: WeightedLabels,
}

/// A choice of labels, each with a chance that is proportional to its weight.
#[derive(Default)]
pub struct WeightedLabels {
    choices: Vec<LabelChoice>,
}

struct LabelChoice {
    labels: Labels,
    /// The weight of this choice and of all before it.
    cumulative_weight: f64,
}

impl WeightedLabels {
    /// Reads entries such as `stone` and `moss:3`. A label with no weight has a weight of one.
    pub fn parse(entries: &[String]) -> Result<Self> {
        let mut choices = Vec::new();
        let mut cumulative_weight = 0.0;

        for entry in entries {
            let (name, weight) = entry.rsplit_once(':').unwrap_or((entry, "1"));
            let Some(weight) = parse_weight(weight) else {
                return Err(Error::invalid(format!(
                    "\"{entry}\" needs a weight of 0 or more after the colon, as in moss:3."
                )));
            };

            cumulative_weight += weight;
            choices.push(LabelChoice {
                labels: Labels::from_names([name.trim()]),
                cumulative_weight,
            });
        }
        Ok(Self { choices })
    }

    /// The label for the cell with this key, or none if no choice has any weight.
    pub fn pick(&self, key: Key) -> Labels {
        let Some(last) = self.choices.last() else {
            return Labels::NONE;
        };

        let roll = key.random_fraction() * last.cumulative_weight;
        self.choices
            .iter()
            .find(|choice| roll < choice.cumulative_weight)
            .map_or(Labels::NONE, |choice| choice.labels)
    }
}

fn parse_weight(text: &str) -> Option<f64> {
    let weight: f64 = text.trim().parse().ok()?;
    (0.0..WEIGHT_LIMIT).contains(&weight).then_some(weight)
}
