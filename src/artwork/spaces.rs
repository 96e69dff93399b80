//! Cuts patches into *spaces* at the gaps in their lines, and decides which spaces are regions.
//!
//! This is a watershed on the mesh. Triangles are united across their sides, the longest first, so
//! each space grows from its widest place outwards. When two spaces meet, the side between them is
//! the narrowest point of the neck that joins them. If it is short enough to be a gap, and both
//! spaces are much wider, they stay apart. A wedge that only tapers has one widest place, so its
//! tip is never cut off.

use super::RegionFinder;
use super::mesh::{MeshSide, PatchMesh};
use super::paint::DrawnPaint;
use super::patches::{PatchId, Patches, are_alike};
use crate::base::convert::round_int;
use crate::base::{DisjointSets, NumberedSets};
use crate::geometry::{Area, AreaId, Key, Labels, Point, Vec2};

// These three lengths are fractions of the drawing's size.
/// A break this narrow is closed, whatever gap the user asks for.
const HAIRLINE_GAP: f64 = 0.0012;
/// A space no larger than a square of this side is a speck.
const LARGEST_SPECK: f64 = 0.005;
/// So is one that is no wider than this on average, however long it is.
const WIDEST_SLIVER: f64 = 0.001;

/// A neck is a gap only if the spaces on both sides of it are this many times as wide.
const LEAST_WIDENING: f64 = 2.0;
/// Both spaces must also be this many steps of the mesh wide. The sides across a narrower strip
/// run askew for up to a step, so their lengths would show necks that are not there.
const NARROWEST_SPACE_IN_STEPS: f64 = 2.5;
/// Bare paper is enclosed by lines if they make at least this fraction of its rim. Otherwise it is
/// a hole in a shape.
const LEAST_INKED_RIM: f64 = 0.5;

/// The label of the bare paper that reaches the side of the page.
const SURROUND_LABEL: &str = "background";

/// What becomes of a triangle.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Claim {
    /// It belongs to this region, or to none.
    Settled(Option<AreaId>),
    /// It is ink or a speck, and is shared out among its neighbours.
    Open,
}

pub(super) struct Spaces {
    /// By triangle.
    pub claims: Vec<Claim>,
    pub regions: Vec<Area>,
    /// A segment across each gap that was closed.
    pub closed_gaps: Vec<[Point; 2]>,
}

#[derive(Clone, Copy, Default)]
struct SpaceMeasures {
    patch: PatchId,
    area: f64,
    /// The area times the centroid.
    moment: Vec2,
    rim: f64,
    /// The length of the rim that is ink, or a gap in it.
    inked_rim: f64,
    reaches_side: bool,
}

impl Spaces {
    pub fn new(
        finder: &RegionFinder,
        mesh: &PatchMesh,
        patches: &Patches,
        paints: &[DrawnPaint],
        size: f64,
    ) -> Self {
        let spaces = watershed(mesh, patches, finder.gap, size);

        let mut regions = Vec::new();
        let mut claim_of_space = Vec::new();
        for space in measure(mesh, patches, &spaces) {
            let claim = if space.patch == PatchId::OFF_PAGE {
                Claim::Settled(None)
            } else if patches.get(space.patch).is_ink || space.is_speck(size) {
                Claim::Open
            } else {
                let region = space.as_region(finder, patches, paints);
                let id = region.map(|_| AreaId::new(regions.len()));
                regions.extend(region);
                Claim::Settled(id)
            };
            claim_of_space.push(claim);
        }

        let claims: Vec<Claim> = spaces.set_of.iter().map(|&s| claim_of_space[s]).collect();
        Self {
            closed_gaps: list_closed_gaps(mesh, &claims),
            claims,
            regions,
        }
    }
}

impl SpaceMeasures {
    fn is_speck(&self, size: f64) -> bool {
        let mean_width = 2.0 * self.area / self.rim;
        self.area <= (LARGEST_SPECK * size).powi(2) || mean_width <= WIDEST_SLIVER * size
    }

    /// The region that this space makes, unless it is paper or paint that is not to be kept.
    fn as_region(
        &self,
        finder: &RegionFinder,
        patches: &Patches,
        paints: &[DrawnPaint],
    ) -> Option<Area> {
        // A key that comes from the position survives an edit elsewhere in the drawing.
        let centroid = self.moment / self.area;
        let key = Key::default().with_cell(round_int(centroid.x), round_int(centroid.y));
        let mut region = Area::keyed(key);

        // The surround: bare paper or the backdrop, where it reaches the side of the page.
        let look = patches.get(self.patch).look;
        let is_backdrop = finder.has_backdrop && are_alike(look.colour, paints[0].colour);
        if self.reaches_side && (look.owner.is_none() || is_backdrop) {
            region.labels = Labels::from_names([SURROUND_LABEL]);
            region.fill = look.owner.map(|_| look.colour);
            return finder.keeps_surround.then_some(region);
        }

        // Other bare paper is either enclosed by lines, or a hole in a shape.
        let Some(owner) = look.owner.map(|index| &paints[index]) else {
            let is_enclosed = self.inked_rim >= LEAST_INKED_RIM * self.rim;
            let is_kept = finder.keeps_surround || (is_enclosed && finder.keeps_bare_regions);
            return is_kept.then_some(region);
        };

        let colour_label = Labels::from_names([look.colour.hex().as_str()]);
        region.labels = owner.labels.union(colour_label);
        region.fill = Some(look.colour);
        owner.is_wanted.then_some(region)
    }
}

/// Unites the triangles of each patch, except across its gaps.
fn watershed(mesh: &PatchMesh, patches: &Patches, gap: f64, size: f64) -> NumberedSets {
    let touches_ink = points_on_ink(mesh, patches);
    // The far side of a gap has a point only at each step, so the side across it may run askew.
    let longest_across = |gap: f64| gap.hypot(mesh.step / 2.0);
    let hairline = longest_across(HAIRLINE_GAP * size);
    let asked = longest_across(gap);
    // A hairline gap may lie between any two things. A wider one must have ink at one end.
    let could_be_gap = |side: MeshSide, length: f64| {
        let ends_on_ink = side.ends.iter().any(|&end| touches_ink[end]);
        length <= hairline || (length <= asked && ends_on_ink)
    };

    let mut inner_sides: Vec<(f64, MeshSide)> = mesh
        .sides
        .iter()
        .filter(|&&side| matches!(mesh.patches_beside(side), [right, left] if right == left))
        .map(|&side| (mesh.length(side), side))
        .collect();
    inner_sides.sort_by(|(one, _), (other, _)| other.total_cmp(one));

    let mut spaces = DisjointSets::new(mesh.patch_of.len());
    // For the root of each space, the longest side within it.
    let mut widest = vec![0.0_f64; mesh.patch_of.len()];
    for (length, side) in inner_sides {
        let [right, left] = side.triangles.map(|triangle| widest[spaces.root(triangle)]);
        let wide_enough = (LEAST_WIDENING * length).max(NARROWEST_SPACE_IN_STEPS * mesh.step);
        if right.min(left) >= wide_enough && could_be_gap(side, length) {
            continue;
        }
        widest[spaces.unite(side.triangles)] = right.max(left).max(length);
    }
    spaces.numbered()
}

/// For each point of the mesh, whether ink touches it.
fn points_on_ink(mesh: &PatchMesh, patches: &Patches) -> Vec<bool> {
    let mut touches_ink = vec![false; mesh.points.len()];
    for &side in &mesh.sides {
        let beside = mesh.patches_beside(side);
        if beside.iter().any(|&patch| patches.get(patch).is_ink) {
            for end in side.ends {
                touches_ink[end] = true;
            }
        }
    }
    touches_ink
}

/// Measures each space from its rim, by the shoelace formula.
fn measure(mesh: &PatchMesh, patches: &Patches, spaces: &NumberedSets) -> Vec<SpaceMeasures> {
    let mut measures = vec![SpaceMeasures::default(); spaces.count];
    for &side in &mesh.sides {
        let [right, left] = side.triangles.map(|triangle| spaces.set_of[triangle]);
        if right == left {
            continue;
        }
        let [right_patch, left_patch] = mesh.patches_beside(side);
        let [start, end] = mesh.segment(side).map(Point::to_vec2);
        let length = mesh.length(side);

        let mut add_side = |space: usize, patch: PatchId, across: PatchId, area: f64| {
            let space = &mut measures[space];
            space.patch = patch;
            space.area += area;
            space.moment += area * (start + end) / 3.0;
            space.rim += length;
            // Two spaces of one patch meet only at a closed gap.
            if across == patch || patches.get(across).is_ink {
                space.inked_rim += length;
            }
            space.reaches_side |= across == PatchId::OFF_PAGE;
        };
        let area = start.cross(end) / 2.0;
        add_side(right, right_patch, left_patch, area);
        add_side(left, left_patch, right_patch, -area);
    }
    measures
}

/// The sides that part two regions, or a region from the paper, within one patch.
fn list_closed_gaps(mesh: &PatchMesh, claims: &[Claim]) -> Vec<[Point; 2]> {
    let is_closed_gap = |side: &MeshSide| {
        let [right_patch, left_patch] = mesh.patches_beside(*side);
        let [right, left] = side.triangles.map(|triangle| claims[triangle]);
        right_patch == left_patch && right != left && right != Claim::Open && left != Claim::Open
    };
    let gaps = mesh.sides.iter().copied().filter(is_closed_gap);
    gaps.map(|side| mesh.segment(side)).collect()
}
