//! Measures how deep each pixel lies in the ink, and wears the ink down to lines one pixel wide.

use super::grid::{AROUND, Grid, SIDES, Spot};
use crate::base::{Progress, Result};

/// For each pixel, about how far its middle is from that of the nearest one that is not set.
///
/// It is the chamfer distance, found in one sweep down and one up.
pub fn depths(mask: &Grid<bool>) -> Grid<f32> {
    let far = (mask.width + mask.height) as f32;
    let mut depths = mask.map(|_, is_set| if is_set { far } else { 0.0 });

    let mut relax = |spot: Spot, steps: &[Spot]| {
        if !mask[spot] {
            return;
        }
        for &step in steps {
            let length = if step.x * step.y == 0 {
                1.0
            } else {
                std::f32::consts::SQRT_2
            };
            let through = depths.get(spot.next(step)).unwrap_or(far) + length;
            depths[spot] = depths[spot].min(through);
        }
    };
    for spot in mask.spots() {
        relax(spot, &AROUND[4..]);
    }
    for spot in mask.spots() {
        relax(
            Spot::new(mask.width - 1 - spot.x, mask.height - 1 - spot.y),
            &AROUND[..4],
        );
    }
    depths
}

/// The skeleton: as connected as the ink is, with pixels joined by their sides or their corners.
///
/// Pixels are peeled from each of the four sides in turn, unless that would shorten a line or
/// change what is connected (Rosenfeld, "A Characterization of Parallel Thinning Algorithms").
pub fn skeleton(mask: &Grid<bool>, progress: &Progress) -> Result<Grid<bool>> {
    let mut skeleton = mask.clone();
    let is_set = |grid: &Grid<bool>, spot: Spot| grid.get(spot) == Some(true);
    let mut rim: Vec<Spot> = mask
        .spots()
        .filter(|&spot| mask[spot] && SIDES.iter().any(|&step| !is_set(mask, spot.next(step))))
        .collect();

    while !rim.is_empty() {
        progress.check_cancelled()?;

        // Only a pixel beside one that went can have become free to go.
        let mut next_rim = Vec::new();
        for side in [0, 2, 1, 3].map(|index| SIDES[index]) {
            let can_go = |&spot: &Spot| {
                skeleton[spot] && !is_set(&skeleton, spot.next(side)) && is_spare(&skeleton, spot)
            };
            let going: Vec<Spot> = rim.iter().copied().filter(can_go).collect();
            for spot in going {
                skeleton[spot] = false;
                next_rim.extend(AROUND.map(|step| spot.next(step)));
            }
        }

        next_rim.retain(|&spot| is_set(&skeleton, spot));
        next_rim.sort_unstable_by_key(|spot| [spot.y, spot.x]);
        next_rim.dedup();
        rim = next_rim;
    }
    Ok(skeleton)
}

/// Whether a pixel is no end of a line, and its neighbours stay joined without it.
fn is_spare(grid: &Grid<bool>, spot: Spot) -> bool {
    let around = AROUND.map(|step| grid.get(spot.next(step)) == Some(true));
    let neighbour_count = around.iter().filter(|&&is_set| is_set).count();

    // Yokoi's connectivity number.
    let opens_group = |&side: &usize| !around[side] && (around[side + 1] || around[(side + 2) % 8]);
    let group_count = [0, 2, 4, 6].into_iter().filter(opens_group).count();
    neighbour_count > 1 && group_count == 1
}
