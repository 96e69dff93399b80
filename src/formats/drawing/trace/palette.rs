//! Chooses the colours that a picture is traced in.
//!
//! Only pixels inside patches have a vote, so the blends along borders never become colours. The
//! votes are gathered around the commonest colours, and those clusters are merged by Ward's rule
//! until few enough are left. Lines that are too thin to have an inside are looked for afterwards.

use std::collections::BTreeMap;

use super::grid::{AROUND, Grid, SIDES, Spot};
use super::light::Origin;
use super::pixel::{Pixel, Shade, blend_error, is_clear, luma, shade};

/// A set of colours fits in the bits of a `u64`, with one to spare for transparency.
pub const MOST_COLOURS: usize = 48;
/// The most clusters that merging starts from.
const MOST_SEEDS: usize = 160;
/// Votes closer than this start no cluster of their own.
const SEED_SPACING: f32 = 9.0;
/// A colour with less than this share of the pixels is noise.
const LEAST_SHARE: f32 = 5e-5;
/// A line whose colour is this far from every blend of the palette needs a colour of its own.
const UNEXPLAINED: f32 = 56.0;
/// The middle of a thin line differs from both its sides by this much luma.
const LINE_CONTRAST: f32 = 40.0;

/// What a pixel says about the picture's colours.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// It is like its neighbours.
    Inside,
    /// It is the darkest or the lightest across a thin line.
    Line,
    /// It may be a blend of what lies on either side.
    Border,
}

/// How finely colours are told apart, which depends on how noisy the picture is.
struct Discernment {
    /// Neighbours in a patch differ by less than this.
    grain: f32,
    /// Unless a number of colours is asked for, those closer than this are one.
    alike: f32,
    /// The most colours that are guessed.
    most_guessed: usize,
}

impl Discernment {
    fn of(origin: Origin) -> Self {
        match origin {
            Origin::Computer => Self {
                grain: 10.0,
                alike: 16.0,
                most_guessed: 24,
            },
            Origin::Sheet => Self {
                grain: 22.0,
                alike: 52.0,
                most_guessed: 12,
            },
            Origin::Scene => Self {
                grain: 22.0,
                alike: 28.0,
                most_guessed: 12,
            },
        }
    }
}

pub fn roles(picture: &Grid<Pixel>, origin: Origin) -> Grid<Role> {
    let grain = Discernment::of(origin).grain;
    picture.map(|spot, own| {
        let is_like = |step: Spot| {
            let other = picture.nearest(spot.next(step));
            other == own || shade(other).distance_squared(shade(own)) < grain * grain
        };
        if SIDES.into_iter().all(is_like) {
            Role::Inside
        } else if is_on_line(picture, spot) {
            Role::Line
        } else {
            Role::Border
        }
    })
}

fn is_on_line(picture: &Grid<Pixel>, spot: Spot) -> bool {
    let own = luma(shade(picture[spot]));
    let is_extreme_across = |&step: &Spot| {
        let rise = |count| luma(shade(picture.nearest(spot.after(step, count)))) - own;
        let is_darkest = rise(1).min(rise(-1)) >= 0.0 && rise(2).min(rise(-2)) > LINE_CONTRAST;
        let is_lightest = rise(1).max(rise(-1)) <= 0.0 && rise(2).max(rise(-2)) < -LINE_CONTRAST;
        is_darkest || is_lightest
    };
    AROUND[..4].iter().any(is_extreme_across)
}

/// Pixels of about one colour.
#[derive(Clone, Copy, Default)]
struct Cluster {
    mean: Shade,
    weight: f32,
}

impl Cluster {
    fn absorb(&mut self, other: Self) {
        self.weight += other.weight;
        self.mean = self.mean.lerp(other.mean, other.weight / self.weight);
    }

    /// How much squared error merging would add.
    fn merging_cost(self, other: Self) -> f32 {
        let weight = self.weight * other.weight / (self.weight + other.weight);
        weight * self.mean.distance_squared(other.mean)
    }
}

/// The colours of a picture, of which there is at least one. Transparency is one of them, but does
/// not count towards `wanted`. With none wanted, the number is guessed.
pub fn choose(
    picture: &Grid<Pixel>,
    roles: &Grid<Role>,
    origin: Origin,
    wanted: Option<usize>,
) -> Vec<Shade> {
    let discernment = Discernment::of(origin);
    let least_weight = (LEAST_SHARE * picture.values.len() as f32).max(2.0);

    let mut votes = histogram(picture, |spot| roles[spot] == Role::Inside);
    if votes.is_empty() {
        votes = histogram(picture, |_| true);
    }
    let mut clusters = gather(&votes, SEED_SPACING);
    let heaviest = clusters
        .iter()
        .map(|cluster| cluster.weight)
        .fold(0.0, f32::max);
    clusters.retain(|cluster| cluster.weight >= least_weight.min(heaviest));

    let line_votes = histogram(picture, |spot| roles[spot] == Role::Line);
    add_line_colours(&mut clusters, line_votes, least_weight);

    let (clear, mut opaque): (Vec<_>, Vec<_>) = clusters
        .into_iter()
        .partition(|cluster| is_clear(cluster.mean));
    merge_alike(&mut opaque, discernment.alike, wanted.unwrap_or(1));
    let most = wanted
        .unwrap_or(discernment.most_guessed)
        .clamp(1, MOST_COLOURS);
    while opaque.len() > most {
        merge_cheapest(&mut opaque, f32::INFINITY);
    }

    let colours = opaque.into_iter().chain(clear.into_iter().take(1));
    colours.map(|cluster| cluster.mean).collect()
}

/// The pixels that vote, in bins of similar colours, with the fullest bin first.
fn histogram(picture: &Grid<Pixel>, votes: impl Fn(Spot) -> bool) -> Vec<Cluster> {
    /// A bin is 4 levels wide in each channel.
    const DROPPED_BITS: u8 = 2;
    /// So many votes are enough. A larger picture is sampled.
    const MOST_VOTES: usize = 400_000;

    // An odd stride is unlikely to divide the width, so the samples do not fall in columns.
    let stride = (picture.values.len() / MOST_VOTES) | 1;
    let mut bins = BTreeMap::<u32, Cluster>::new();
    for spot in picture.spots().step_by(stride).filter(|&spot| votes(spot)) {
        let key = u32::from_le_bytes(picture[spot].map(|channel| channel >> DROPPED_BITS));
        let vote = Cluster {
            mean: shade(picture[spot]),
            weight: stride as f32,
        };
        bins.entry(key).or_default().absorb(vote);
    }

    let mut bins: Vec<Cluster> = bins.into_values().collect();
    bins.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    bins
}

/// Gathers votes around the commonest of them, which are at least `spacing` apart. The spacing is
/// widened until the clusters are few enough.
fn gather(votes: &[Cluster], spacing: f32) -> Vec<Cluster> {
    let mut clusters: Vec<Cluster> = Vec::new();
    for &vote in votes {
        let distance = |cluster: &Cluster| cluster.mean.distance_squared(vote.mean);
        let nearest = clusters
            .iter_mut()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        match nearest {
            Some(cluster) if distance(cluster) < spacing * spacing => cluster.absorb(vote),
            _ => clusters.push(vote),
        }
        if clusters.len() > MOST_SEEDS {
            return gather(votes, 1.4 * spacing);
        }
    }
    clusters
}

/// Adds the colours of thin lines that no blend of the other colours explains.
fn add_line_colours(clusters: &mut Vec<Cluster>, line_votes: Vec<Cluster>, least_weight: f32) {
    /// Thin lines are seldom covered fully, so their votes are scattered.
    const SPACING: f32 = 32.0;
    const MOST_ADDED: usize = 8;

    let mut candidates = gather(&line_votes, SPACING);
    candidates.retain(|candidate| candidate.weight >= 4.0 * least_weight);

    // The least explained goes first, since it may explain its own paler blends.
    for _ in 0..MOST_ADDED {
        let error = |candidate: &Cluster| {
            let pairs = clusters
                .iter()
                .flat_map(|from| clusters.iter().map(move |to| [from.mean, to.mean]));
            pairs
                .map(|[from, to]| blend_error(candidate.mean, from, to))
                .fold(f32::MAX, f32::min)
        };
        let scored = candidates
            .iter()
            .map(|candidate| (error(candidate), *candidate));
        match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((error, candidate)) if error > UNEXPLAINED => clusters.push(candidate),
            _ => return,
        }
    }
}

/// Merges clusters that are closer than `alike`, while there are more than `fewest`.
fn merge_alike(clusters: &mut Vec<Cluster>, alike: f32, fewest: usize) {
    while clusters.len() > fewest && merge_cheapest(clusters, alike) {}
}

/// Merges the pair that costs least, among those closer than `within`, and tells if there was one.
fn merge_cheapest(clusters: &mut Vec<Cluster>, within: f32) -> bool {
    let pairs =
        (0..clusters.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
    let cost = |&[a, b]: &[usize; 2]| clusters[a].merging_cost(clusters[b]);
    let cheapest = pairs
        .filter(|&[a, b]| clusters[a].mean.distance(clusters[b].mean) < within)
        .min_by(|a, b| cost(a).total_cmp(&cost(b)));

    let Some([earlier, later]) = cheapest else {
        return false;
    };
    let merged = clusters.remove(later);
    clusters[earlier].absorb(merged);
    true
}
