//! Grows small grammars, and checks where their shapes and lines end up.

mod arithmetic;
mod collisions;
mod derivation;
mod notation;

use std::sync::Arc;

use super::notation::parse;
use super::{GrownGeometry, Growth, GrowthDomain, Rules};
use crate::base::Result;
use crate::field::flow::{Flow, FlowDesign, FlowElement, Ground, marks, page_to_space};
use crate::field::{Field, Site};
use crate::geometry::{Key, Rect, Region};

const PAGE: Rect = Rect::new(0.0, 0.0, 400.0, 400.0);
/// The grammar's unit, in px.
const UNIT: f64 = 10.0;
const BUDGET: usize = 3000;

/// Rules with one input, `a`, which is 3.
fn try_rules(text: &str) -> Result<Rules> {
    let program = parse(text, &["a"], &[])?;
    Ok(Rules {
        smooth: false,
        ..Rules::new(program, vec![Field::Constant(3.0)])
    })
}

fn rules(text: &str) -> Rules {
    try_rules(text).unwrap()
}

/// Grows from the middle of the ground, heading to the right.
fn try_grow(rules: &Rules, ground: Ground, flow: Option<Flow>) -> Result<GrownGeometry> {
    let site = Site::page(PAGE, Region::rectangle(PAGE), Arc::default());
    let flow = flow.map(|flow| flow.sampled_on(&ground, &site).unwrap());
    let growth = Growth {
        rules,
        flows: [flow, None, None],
        unit: UNIT,
        starts: marks::parse("start 0.5 0.5").unwrap(),
        sow_spacing: 0.0,
        budget: BUDGET,
        seed: Key(1),
    };
    let domain = GrowthDomain {
        ground: ground.clone(),
        window: PAGE,
        mask: None,
        frame: ground,
    };
    growth.derive(&domain, &site)
}

fn grow_on_page(text: &str, flow: Option<Flow>) -> GrownGeometry {
    try_grow(&rules(text), Ground::Plane(PAGE), flow).unwrap()
}

/// A tensor flow, from the text of its design elements.
fn tensor_flow(elements: &str) -> Flow {
    Flow::new(
        FlowDesign::Elements(FlowElement::parse_list(elements).unwrap()),
        2,
    )
}

/// Where a grammar's shapes stand, in units from the middle of the page, with y up.
fn places(text: &str) -> Vec<(f64, f64)> {
    // Adding 0 turns -0 into 0.
    let in_units = |px: f64| (px * 100.0).round() / (100.0 * UNIT) + 0.0;
    let instances = grow_on_page(text, None).instances;
    instances
        .iter()
        .map(|instance| instance.frame.translation - page_to_space(PAGE.center()))
        .map(|offset| (in_units(offset.x), in_units(offset.y)))
        .collect()
}
