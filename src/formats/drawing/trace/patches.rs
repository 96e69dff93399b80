//! Gives every pixel one colour of a palette, so that no border has a fringe of a third colour.
//!
//! A pixel inside a patch takes the nearest colour. A pixel on a border is explained as a blend of
//! two of the patches around it, and goes to the one that has the larger part in it.

use super::borders::{Label, NOTHING};
use super::components::Components;
use super::grid::{Grid, SIDES, Spot};
use super::light::Origin;
use super::palette::{self, Role};
use super::pixel::{Pixel, Shade, blend_error, blend_fraction, chroma, is_clear, luma, shade};
use crate::base::{Progress, Result};

/// How far a border pixel looks for patches. It spans a blurred edge.
const REACH: i32 = 3;
/// The middle of a thin line vouches for a colour that it is this close to.
const LINE_WITHIN: f32 = 48.0;
/// A colour that is not found nearby must explain a pixel better by this much.
const STRANGER_PENALTY: f32 = 56.0;
/// Paper is lighter than this, and has less chroma.
const PAPER_LUMA: f32 = 215.0;
const PAPER_CHROMA: f32 = 40.0;

/// A set of the palette's colours, with a bit for each.
type ColourSet = u64;

pub struct PixelPatches<'a> {
    picture: &'a Grid<Pixel>,
    pub palette: Vec<Shade>,
    /// Indices into the palette.
    colours: Grid<Label>,
}

impl<'a> PixelPatches<'a> {
    /// Patches of fewer pixels than `speck` join a neighbour.
    pub fn find(
        picture: &'a Grid<Pixel>,
        origin: Origin,
        wanted: Option<usize>,
        speck: u32,
        progress: &Progress,
    ) -> Result<Self> {
        let roles = palette::roles(picture, origin);
        let palette = palette::choose(picture, &roles, origin, wanted);
        progress.check_cancelled()?;

        let colours = assign(picture, &roles, &palette);
        let mut patches = Self {
            picture,
            palette,
            colours,
        };
        progress.check_cancelled()?;

        patches.absorb_specks(speck);
        Ok(patches)
    }

    /// The colour of each pixel, or nothing for transparency and for paper that reaches the side.
    pub fn labels(&self) -> Grid<Label> {
        let paper = self.paper();
        let parts = Components::of(&self.colours);
        self.colours.map(|spot, colour| {
            let is_outer_paper = Some(colour) == paper && parts.at(spot).side_pixels > 0;
            let is_left_out = is_outer_paper || is_clear(self.palette[usize::from(colour)]);
            if is_left_out { NOTHING } else { colour }
        })
    }

    /// Where the border lies between the middles of two pixels, from 0 to 1.
    pub fn crossing(&self, from: Spot, to: Spot) -> f32 {
        let [own, other] = [from, to].map(|spot| self.palette[usize::from(self.colours[spot])]);
        let [here, there] =
            [from, to].map(|spot| blend_fraction(shade(self.picture[spot]), own, other));
        if there <= here {
            return 0.5;
        }
        ((0.5 - here) / (there - here)).clamp(0.0, 1.0)
    }

    /// The whitest of the colours at the picture's side, if it is white enough. A picture with a
    /// transparent ground has no paper.
    fn paper(&self) -> Option<Label> {
        // The pixels are judged, since a short palette may have merged the paper with a tint.
        let mut sums = vec![Shade::ZERO; self.palette.len()];
        let mut counts = vec![0.0; self.palette.len()];
        let mut found: ColourSet = 0;
        for spot in self
            .colours
            .spots()
            .filter(|&spot| self.colours.is_at_side(spot))
        {
            let colour = usize::from(self.colours[spot]);
            sums[colour] += shade(self.picture[spot]);
            counts[colour] += 1.0_f32;
            found |= 1 << colour;
        }
        if members(found).any(|index| is_clear(self.palette[index])) {
            return None;
        }

        let mean = |index: usize| sums[index] / counts[index];
        members(found)
            .filter(|&index| luma(mean(index)) > PAPER_LUMA && chroma(mean(index)) < PAPER_CHROMA)
            .max_by(|&a, &b| luma(mean(a)).total_cmp(&luma(mean(b))))
            .map(|index| index as Label)
    }

    /// Eats specks away from their rims. Each pixel takes the likest colour that is beside it.
    fn absorb_specks(&mut self, speck: u32) {
        let parts = Components::of(&self.colours);
        let mut is_settled = self.colours.map(|spot, _| parts.at(spot).area >= speck);
        let mut rim: Vec<Spot> = self
            .colours
            .spots()
            .filter(|&spot| !is_settled[spot])
            .collect();

        while !rim.is_empty() {
            let likest = |&spot: &Spot| {
                let beside = SIDES.map(|step| spot.next(step));
                let settled = beside
                    .into_iter()
                    .filter(|&next| is_settled.get(next) == Some(true));
                let set = settled.fold(0, |set: ColourSet, next| set | 1 << self.colours[next]);
                Some((
                    spot,
                    nearest(shade(self.picture[spot]), &self.palette, set)?,
                ))
            };
            let changes: Vec<(Spot, usize)> = rim.iter().filter_map(likest).collect();

            rim.clear();
            for (spot, colour) in changes {
                if !is_settled[spot] {
                    is_settled[spot] = true;
                    self.colours[spot] = colour as Label;
                    rim.extend(SIDES.map(|step| spot.next(step)));
                }
            }
            rim.retain(|&spot| is_settled.get(spot) == Some(false));
        }
    }
}

fn assign(picture: &Grid<Pixel>, roles: &Grid<Role>, palette: &[Shade]) -> Grid<Label> {
    let all: ColourSet = (1 << palette.len()) - 1;
    let nearest_colours =
        picture.map(|_, own| nearest(shade(own), palette, all).unwrap_or(0) as Label);

    let vouched_for = nearest_colours.map(|spot, colour| {
        let vouches = match roles[spot] {
            Role::Inside => true,
            Role::Line => shade(picture[spot]).distance(palette[usize::from(colour)]) < LINE_WITHIN,
            Role::Border => false,
        };
        ColourSet::from(vouches) << colour
    });
    let nearby = vouched_for.spread(REACH, |a, b| a | b);

    nearest_colours.map(|spot, colour| {
        if vouched_for[spot] != 0 || nearby[spot] == 0 {
            return colour;
        }

        let own = shade(picture[spot]);
        let mut blend = best_blend(own, palette, nearby[spot], nearby[spot]);
        if blend.error > STRANGER_PENALTY {
            let with_stranger = best_blend(own, palette, nearby[spot], all);
            if with_stranger.error + STRANGER_PENALTY < blend.error {
                blend = with_stranger;
            }
        }
        blend.main_colour as Label
    })
}

/// A pixel, explained as a blend of two colours.
struct Blend {
    main_colour: usize,
    error: f32,
}

/// The best blend of a colour from each of two sets.
fn best_blend(own: Shade, palette: &[Shade], firsts: ColourSet, seconds: ColourSet) -> Blend {
    let mut best = Blend {
        main_colour: 0,
        error: f32::MAX,
    };
    for first in members(firsts) {
        for second in members(seconds) {
            let error = blend_error(own, palette[first], palette[second]);
            if error < best.error {
                let is_mostly_first = blend_fraction(own, palette[first], palette[second]) < 0.5;
                let main_colour = if is_mostly_first { first } else { second };
                best = Blend { main_colour, error };
            }
        }
    }
    best
}

fn nearest(own: Shade, palette: &[Shade], among: ColourSet) -> Option<usize> {
    let mut best = None;
    let mut least = f32::MAX;
    for index in members(among) {
        let distance = own.distance_squared(palette[index]);
        if distance < least {
            least = distance;
            best = Some(index);
        }
    }
    best
}

fn members(mut set: ColourSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}
