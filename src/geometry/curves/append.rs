//! Adds one set of curves to another: as it is, transformed, or drawn in parallel batches.
//!
//! The areas that are added go after those that are there, so the ids in the added curves are
//! renumbered. The order of the result never depends on the number of threads.

use std::convert::Infallible;
use std::ops::Range;

use rayon::prelude::*;

use super::{Area, AreaId, Curves, LineAttributes};
use crate::base::convert::floor_count;
use crate::base::{Result, parallel};
use crate::geometry::grid::IntVec2;
use crate::geometry::{Affine, Basis, Key, Labels, Rect};

/// At most this many batches are drawn before they are appended, which bounds the memory they hold.
const BATCHES_AT_ONCE: usize = 32;
/// Enough items of light work to be worth a task.
const LIGHT_BATCH_SIZE: usize = 512;

/// Appending curves as they are.
impl Curves {
    /// Adds all of `other`, painted over what is here.
    pub fn append(&mut self, other: &Self) {
        self.append_all(&[other], 0);
    }

    /// Adds all of `other`, with its layers above those that are here.
    pub fn append_above(&mut self, other: &Self) {
        let top = self.lines.iter().map(|line| line.layer.height).max();
        let raise_by = top.map_or(0, |height| height.saturating_add(1));
        self.append_all(&[other], raise_by);
    }

    /// Adds the parts in order, with their layers raised. Large ones are copied in parallel.
    fn append_all(&mut self, parts: &[&Self], raise_by: u32) {
        let first_new_area = self.next_area_index();
        let (area_offsets, _) = parallel::starts(parts.iter().map(|part| part.areas.len()));

        let points: Vec<_> = parts.iter().map(|part| part.points()).collect();
        self.points.append_all(&points);

        let lines: Vec<_> = parts.iter().map(|part| part.lines()).collect();
        parallel::extend(&mut self.lines, &lines, |part, line| LineAttributes {
            layer: line.layer.raised(raise_by),
            ..parts[part].renumber_areas(line, first_new_area + area_offsets[part])
        });

        let areas: Vec<_> = parts.iter().map(|part| part.areas()).collect();
        parallel::extend(&mut self.areas, &areas, |_, area| Area {
            layer: area.layer.raised(raise_by),
            ..area
        });
    }

    /// The attributes of one of this set's curves, with the ids that they need once this set's
    /// areas start at `new_first_index`. An id below `first_area_index` already names an area of
    /// the receiving set, and stays as it is.
    #[inline]
    fn renumber_areas(&self, line: LineAttributes, new_first_index: usize) -> LineAttributes {
        let renumber = |area: AreaId| match area.index().checked_sub(self.first_area_index) {
            Some(offset) => AreaId::new(new_first_index + offset),
            None => area,
        };
        line.between(line.right.map(renumber), line.left.map(renumber))
    }
}

/// Drawing in parallel.
impl Curves {
    /// Calls `draw` for batches of the numbers below `count`, in parallel, and adds what it draws
    /// in order. Its curves may bound the areas that are here before the call.
    pub fn draw_in_batches<E: Send>(
        &mut self,
        count: usize,
        batch_size: usize,
        draw: impl Fn(Range<usize>, &mut Self) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        if count <= batch_size {
            return draw(0..count, self);
        }

        // Every batch numbers its own areas from here on. Appending it moves them to their place.
        let first_area_index = self.next_area_index();
        let draw_batch = |numbers: &Range<usize>| -> Result<Self, E> {
            let mut batch = Self {
                first_area_index,
                ..Self::default()
            };
            draw(numbers.clone(), &mut batch)?;
            Ok(batch)
        };

        for ranges in parallel::chunks(count, batch_size).chunks(BATCHES_AT_ONCE) {
            let batches: Vec<Self> = ranges
                .par_iter()
                .map(draw_batch)
                .collect::<Result<_, E>>()?;
            self.append_all(&batches.iter().collect::<Vec<_>>(), 0);
        }
        Ok(())
    }

    /// [`Self::draw_in_batches`] for light work that cannot fail, one number at a time.
    pub fn draw_each(mut self, count: usize, draw: impl Fn(usize, &mut Self) + Sync) -> Self {
        let Ok(()) = self.draw_in_batches(count, LIGHT_BATCH_SIZE, |numbers, batch| {
            for number in numbers {
                draw(number, batch);
            }
            Ok::<_, Infallible>(())
        });
        self
    }
}

/// Appending transformed copies.
impl Curves {
    /// Adds a transformed copy of `other` that belongs to a cell. The copy gains the cell's labels,
    /// and keys derived from the cell's, so that each copy has random values of its own.
    pub fn stamp(&mut self, other: &Self, transform: Affine, cell_key: Key, cell_labels: Labels) {
        let adapt_line = |index: usize, line: LineAttributes| LineAttributes {
            // Lines that have no key are told apart by their order.
            key: if line.key == Key::default() {
                cell_key.with(index as u64)
            } else {
                cell_key.with_key(line.key)
            },
            labels: line.labels.union(cell_labels),
            ..line
        };
        let adapt_area = |area: Area| Area {
            key: cell_key.with_key(area.key),
            labels: area.labels.union(cell_labels),
            ..area
        };
        self.append_adapted(other, transform, adapt_line, adapt_area);
    }

    pub fn transformed(&self, transform: Affine) -> Self {
        let mut result = Self::default();
        result.append_transformed(self, transform);
        result
    }

    /// A copy at each translation of a lattice that brings it over `window`, row by row.
    pub fn repeated_over(&self, basis: Basis, window: Rect) -> Result<Self> {
        // A copy overlaps the window when its centre lies within half its size of it.
        let bounds = self.bounds();
        let reachable = window.inflate(bounds.width() / 2.0, bounds.height() / 2.0);
        let estimated_copies = reachable.area() / basis.area();
        let total = |per_copy: usize| floor_count(estimated_copies * per_copy as f64);
        Self::check_size(total(self.len()), total(self.points.items().len()))?;

        let mut copies = Self::default();
        if self.is_empty() {
            return Ok(copies);
        }

        let [first, last] = basis.shifts_over(bounds, window);
        for row in first.y..=last.y {
            for column in first.x..=last.x {
                let offset = basis.translation(IntVec2::new(column, row));
                if (bounds + offset).overlaps(window) {
                    copies.append_transformed(self, Affine::translate(offset));
                }
            }
        }
        Ok(copies)
    }

    fn append_transformed(&mut self, other: &Self, transform: Affine) {
        self.append_adapted(other, transform, |_, line| line, |area| area);
    }

    /// Adds a transformed copy of `other`, with its attributes passed through two functions.
    /// `adapt_line` is also given the curve's index in `other`.
    fn append_adapted(
        &mut self,
        other: &Self,
        transform: Affine,
        adapt_line: impl Fn(usize, LineAttributes) -> LineAttributes,
        adapt_area: impl Fn(Area) -> Area,
    ) {
        let first_new_area = self.next_area_index();
        self.areas
            .extend(other.areas.iter().copied().map(adapt_area));

        // In a mirror image, what lay on a curve's right lies on its left.
        let is_mirrored = transform.determinant() < 0.0;
        for (index, (points, &line)) in other.iter().enumerate() {
            let mut line = other.renumber_areas(line, first_new_area);
            if is_mirrored {
                line = line.between(line.left, line.right);
            }
            let points = points.iter().map(|&point| transform * point);
            self.push(points, adapt_line(index, line));
        }
    }
}
