//! What the fill tool does to the document.
//!
//! A region that was clicked has a point in just one fill, and a fill that loses its last region is
//! removed. So the graph holds no more than the picture shows.
//!
//! Some fills also cover regions that nobody clicked: Fill by tone, and one that selects by a rule.
//! Such a fill cannot give a region up, so the fill that is to show there must come after it.

use std::collections::BTreeMap;

use super::{FillSwatch, ViewedRegions};
use crate::base::Result;
use crate::editor::canvas::layout;
use crate::editor::session::Session;
use crate::editor::slot::SettingSlot;
use crate::geometry::Colour;
use crate::graph::edit::{FILL, FILL_BY_TONE, FillStack};
use crate::graph::{Literal, NodeId, Setting};

/// A fill that shows a swatch. It is a new one, unless there is one of that plain colour already.
pub fn fill_for(swatch: &FillSwatch, session: &mut Session) -> Result<NodeId> {
    let settings = match swatch {
        FillSwatch::Colour(colour) => {
            let colour = Setting::Value(Literal::Text(colour.to_string()));
            let is_alike = |id: &NodeId| {
                let network = session.network();
                let inputs = &network.nodes[id].inputs;
                inputs.get("colour") == Some(&colour)
                    && !inputs.contains_key("pattern")
                    && !network.fills_unclicked_regions(id)
            };
            if let Some(fill) = fills(session).into_iter().find(is_alike) {
                return Ok(fill);
            }
            BTreeMap::from([("colour".into(), colour)])
        }
        FillSwatch::Pattern(pattern) => {
            let graph = pattern.graph(&session.shelf)?;
            let mut settings = session.edit().add_pattern_of(graph)?;
            settings.insert("layout".into(), Setting::Value(pattern.layout.into()));
            settings.insert("size".into(), Setting::Value(pattern.size.into()));
            settings
        }
    };

    let fill = session.edit().add_fill(FILL, settings)?;
    layout::tidy(session);
    Ok(fill)
}

/// Takes some regions from whichever fills have points in them, and gives them to `receiver`.
/// With no receiver, they are only taken.
pub fn give_regions(
    given: &[usize],
    receiver: Option<&NodeId>,
    session: &mut Session,
    regions: &ViewedRegions,
) -> Result<()> {
    // The latest fill goes first, so that on reaching the receiver this says whether a later fill
    // may cover its regions.
    let mut is_hidden = false;
    for fill in fills(session).into_iter().rev() {
        let before = session.network().points_of_fill(&fill);
        let covers_more = session.network().fills_unclicked_regions(&fill);
        // For each of the fill's points, the region that it lies in.
        let holders: Vec<_> = before.iter().map(|&it| regions.index.at(it)).collect();

        if Some(&fill) == receiver {
            let missing = given.iter().filter(|&&it| !holders.contains(&Some(it)));
            let added = missing.filter_map(|&region| regions.point_to_store(region));
            let points: Vec<_> = before.iter().copied().chain(added).collect();
            if points != before {
                session.edit().set_points_of_fill(&fill, &points);
            }
            if is_hidden {
                session.edit().raise_fill(&fill)?;
            }
            continue;
        }
        is_hidden |= covers_more;

        // Any other fill loses its points in the given regions. A point in no region stays.
        let kept = before.iter().zip(&holders);
        let kept = kept.filter(|(_, holder)| holder.is_none_or(|it| !given.contains(&it)));
        let points: Vec<_> = kept.map(|(&point, _)| point).collect();
        if points.len() == before.len() {
            continue;
        }
        if points.is_empty() && !covers_more {
            remove(&fill, session)?;
        } else {
            session.edit().set_points_of_fill(&fill, &points);
        }
    }
    Ok(())
}

/// Gives some regions their own colours back.
pub fn erase(erased: &[usize], session: &mut Session, regions: &ViewedRegions) -> Result<()> {
    // Taking points away does not free a region from a fill that needs none. The region is then
    // given to a later fill that has no colour and no pattern, which lets its own colour show.
    let covers_more = |fill: &NodeId| session.network().fills_unclicked_regions(fill);
    let bare = if fills(session).iter().any(covers_more) {
        Some(fill_for(&FillSwatch::Colour(Colour::NONE), session)?)
    } else {
        None
    };
    give_regions(erased, bare.as_ref(), session, regions)
}

pub fn remove(fill: &NodeId, session: &mut Session) -> Result<()> {
    session.edit().remove_fill(fill)?;
    session.forget_removed_nodes();
    layout::tidy(session);
    Ok(())
}

/// The latest fill that has a point in a region, or that may cover it without one.
pub fn fill_shown_in(region: usize, session: &Session, regions: &ViewedRegions) -> Option<NodeId> {
    let network = session.network();
    fills(session).into_iter().rfind(|fill| {
        let mut points = network.points_of_fill(fill).into_iter();
        network.fills_unclicked_regions(fill)
            || points.any(|point| regions.index.at(point) == Some(region))
    })
}

pub fn fill_by_tone(session: &Session) -> Option<NodeId> {
    let is_by_tone = |id: &NodeId| session.network().nodes[id].kind == FILL_BY_TONE;
    fills(session).into_iter().rfind(is_by_tone)
}

/// Fills by tone all that was not clicked, or rolls that again, and selects the fill.
pub fn roll_fill_by_tone(session: &mut Session) -> Result<()> {
    let fill = match fill_by_tone(session) {
        Some(fill) => {
            let slot = SettingSlot::input(session, &fill, "seed");
            let seed = slot.number(&session.document).unwrap_or_default();
            slot.set(&mut session.document, Literal::Number(seed + 1.0));
            fill
        }
        None => {
            let fill = session.edit().add_fill_by_tone()?;
            layout::tidy(session);
            fill
        }
    };
    session.selected = [fill].into();
    Ok(())
}

/// The fills of the stack, from the earliest to the latest.
pub fn fills(session: &Session) -> Vec<NodeId> {
    FillStack::of(&session.document).map_or_else(Vec::new, |stack| stack.fills)
}
