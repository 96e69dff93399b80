//! A list of rows of different lengths, stored in one flat array.
//!
//! This is a compressed sparse row table: the rows' items lie end to end, and a second array says
//! where each row ends. So a million polylines cost two allocations. The ends never decrease, and
//! the items after the last end form the *open row*, which is still being added to.
//! The ends are 32-bit: the [limits](super::limits) keep the number of items within that.

use std::ops::{Index, IndexMut, Range};

use super::parallel;

#[derive(Clone, Debug, PartialEq)]
pub struct Jagged<T> {
    items: Vec<T>,
    /// For each row, the index in `items` just past its last item.
    ends: Vec<u32>,
}

impl<T> Default for Jagged<T> {
    fn default() -> Self {
        Self::with_capacity(0, 0)
    }
}

impl<T> Jagged<T> {
    pub fn with_capacity(rows: usize, items: usize) -> Self {
        Self {
            items: Vec::with_capacity(items),
            ends: Vec::with_capacity(rows),
        }
    }

    /// Sorts `(row, item)` pairs into their rows, keeping their order within a row.
    ///
    /// It is a counting sort, so `entries` is read twice.
    pub fn grouped(row_count: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self
    where
        T: Clone + Default,
    {
        // `for_each` runs nested iterators faster than a `for` loop does.
        let mut cursors = vec![0_u32; row_count];
        entries.clone().for_each(|(row, _)| cursors[row] += 1);

        // Turn each row's length into its start.
        let mut total = 0;
        for cursor in &mut cursors {
            let length = *cursor;
            *cursor = total;
            total += length;
        }

        // Filling a row moves its cursor from its start to its end.
        let mut items = vec![T::default(); total as usize];
        entries.for_each(|(row, item)| {
            items[cursors[row] as usize] = item;
            cursors[row] += 1;
        });
        Self {
            items,
            ends: cursors,
        }
    }

    /// Adds items to the open row, and closes it.
    pub fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.end_row();
    }

    /// Adds an item to the open row.
    pub fn add(&mut self, item: T) {
        self.items.push(item);
    }

    /// Closes the open row.
    pub fn end_row(&mut self) {
        self.ends.push(self.items.len() as u32);
    }

    /// The items added since the last row was closed.
    pub fn open_row(&self) -> &[T] {
        &self.items[self.start_of(self.len())..]
    }

    pub fn clear(&mut self) {
        self.items.clear();
        self.ends.clear();
    }

    /// The number of rows, not counting the open one.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Where a row lies in [`Self::items`].
    pub fn span(&self, row: usize) -> Range<usize> {
        self.start_of(row)..self.end_of(row)
    }

    fn start_of(&self, row: usize) -> usize {
        if row == 0 { 0 } else { self.end_of(row - 1) }
    }

    fn end_of(&self, row: usize) -> usize {
        self.ends[row] as usize
    }

    /// The items of all rows, end to end.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn into_items(self) -> Vec<T> {
        self.items
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|row| &self[row])
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of::<T>() * self.items.capacity() + size_of::<u32>() * self.ends.capacity()
    }
}

impl<T: Copy + Send + Sync> Jagged<T> {
    /// Adds the rows of all the parts, in order. The open rows of all the tables must be empty.
    pub fn append_all(&mut self, parts: &[&Self]) {
        let part_items: Vec<&[T]> = parts.iter().map(|part| part.items()).collect();
        let part_ends: Vec<&[u32]> = parts.iter().map(|part| &part.ends[..]).collect();

        // A part's ends move by the number of items that come before the part.
        let old_item_count = self.items.len();
        let (part_starts, _) = parallel::starts(part_items.iter().map(|items| items.len()));
        parallel::extend(&mut self.ends, &part_ends, |part, end| {
            end + (old_item_count + part_starts[part]) as u32
        });
        parallel::extend(&mut self.items, &part_items, |_, item| item);
    }

    /// The rows of all the parts. The first part's memory is reused.
    pub fn joined(parts: Vec<Self>) -> Self {
        let mut parts = parts.into_iter();
        let mut all = parts.next().unwrap_or_default();
        let others: Vec<&Self> = parts.as_slice().iter().collect();
        all.append_all(&others);
        all
    }

    /// The same rows, with each item changed.
    pub fn mapped<U: Send>(&self, change: impl Fn(T) -> U + Sync) -> Jagged<U> {
        Jagged {
            items: parallel::par_map(self.items.len(), |index| change(self.items[index])),
            ends: self.ends.clone(),
        }
    }

    /// Shortens each row in place to the items that `keep` lets through.
    ///
    /// `keep` is given the row's old number, the last item kept in that row, and the item. With
    /// `drop_empty`, rows that come to nothing are removed.
    pub fn retain(
        &mut self,
        drop_empty: bool,
        mut keep: impl FnMut(usize, Option<&T>, &T) -> bool,
    ) {
        let mut old_start = 0;
        let mut kept_items = 0;
        let mut kept_rows = 0;

        for row in 0..self.len() {
            let old_end = self.end_of(row);
            let new_start = kept_items;
            for index in old_start..old_end {
                let previous = self.items[new_start..kept_items].last();
                if keep(row, previous, &self.items[index]) {
                    self.items[kept_items] = self.items[index];
                    kept_items += 1;
                }
            }
            old_start = old_end;

            if kept_items > new_start || !drop_empty {
                self.ends[kept_rows] = kept_items as u32;
                kept_rows += 1;
            }
        }

        self.items.truncate(kept_items);
        self.ends.truncate(kept_rows);
    }
}

impl<T> Index<usize> for Jagged<T> {
    type Output = [T];

    fn index(&self, row: usize) -> &[T] {
        &self.items[self.span(row)]
    }
}

impl<T> IndexMut<usize> for Jagged<T> {
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        let span = self.span(row);
        &mut self.items[span]
    }
}

impl<T, Row: IntoIterator<Item = T>> FromIterator<Row> for Jagged<T> {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> Self {
        let mut all = Self::default();
        rows.into_iter().for_each(|row| all.push(row));
        all
    }
}
