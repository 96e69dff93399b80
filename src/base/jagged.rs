//! A list of lists, stored in one flat array.

use std::ops::{Index, IndexMut, Range};

use super::parallel;

#[derive(Clone, Debug, PartialEq)]
pub struct Jagged<T> {
    items: Vec<T>,
    ends: Vec<u32>,
}

impl<T> Default for Jagged<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            ends: Vec::new(),
        }
    }
}

impl<T> Jagged<T> {
    pub fn with_capacity(runs: usize, items: usize) -> Self {
        Self {
            items: Vec::with_capacity(items),
            ends: Vec::with_capacity(runs),
        }
    }

    /// Sorts items into `count` runs by the number beside each, keeping their order within a run.
    pub fn grouped(count: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self
    where
        T: Clone + Default,
    {
        let mut ends = vec![0_u32; count];
        entries.clone().for_each(|(run, _)| ends[run] += 1);
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut items = vec![T::default(); total as usize];
        entries.for_each(|(run, item)| {
            items[ends[run] as usize] = item;
            ends[run] += 1;
        });
        Self { items, ends }
    }

    pub fn push(&mut self, run: impl IntoIterator<Item = T>) {
        self.items.extend(run);
        self.end_row();
    }

    /// Adds an item to the run that the next [`Self::end_run`] closes.
    pub fn add(&mut self, item: T) {
        self.items.push(item);
    }

    pub fn end_row(&mut self) {
        self.ends.push(self.items.len() as u32);
    }

    /// The items added since the last run was closed.
    pub fn open_row(&self) -> &[T] {
        &self.items[self.ends.last().map_or(0, |&end| end as usize)..]
    }

    pub fn clear(&mut self) {
        self.items.clear();
        self.ends.clear();
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Where a run lies in [`Self::items`].
    pub fn span(&self, run: usize) -> Range<usize> {
        run.checked_sub(1)
            .map_or(0, |before| self.ends[before] as usize)..self.ends[run] as usize
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn into_items(self) -> Vec<T> {
        self.items
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|run| &self[run])
    }

    pub fn bytes(&self) -> usize {
        size_of::<T>() * self.items.capacity() + size_of::<u32>() * self.ends.capacity()
    }
}

impl<T: Copy + Send + Sync> Jagged<T> {
    /// Adds the runs of all the parts.
    pub fn append_all(&mut self, parts: &[&Self]) {
        let (starts, before) = (
            parallel::starts(parts.iter().map(|part| part.items.len())).0,
            self.items.len(),
        );
        let ends: Vec<_> = parts.iter().map(|part| &part.ends[..]).collect();
        parallel::extend(&mut self.ends, &ends, |part, end| {
            end + (before + starts[part]) as u32
        });
        parallel::extend(
            &mut self.items,
            &parts.iter().map(|part| part.items()).collect::<Vec<_>>(),
            |_, item| item,
        );
    }

    pub fn joined(mut parts: Vec<Self>) -> Self {
        let mut all = if parts.is_empty() {
            Self::default()
        } else {
            parts.remove(0)
        };
        all.append_all(&parts.iter().collect::<Vec<_>>());
        all
    }

    /// The same runs, with each item changed.
    pub fn mapped<U: Send>(&self, change: impl Fn(T) -> U + Sync) -> Jagged<U> {
        Jagged {
            items: parallel::par_map(self.items.len(), |index| change(self.items[index])),
            ends: self.ends.clone(),
        }
    }

    /// Shortens each run in place to the items that `keep` lets through, which is given the run's number
    /// and the item before. With `drop_empty`, runs that come to nothing go.
    pub fn retain(
        &mut self,
        drop_empty: bool,
        mut keep: impl FnMut(usize, Option<&T>, &T) -> bool,
    ) {
        let (mut read, mut written, mut runs) = (0, 0, 0);
        for run in 0..self.ends.len() {
            let (first, end) = (written, self.ends[run] as usize);
            for index in std::mem::replace(&mut read, end)..end {
                if keep(run, self.items[first..written].last(), &self.items[index]) {
                    self.items[written] = self.items[index];
                    written += 1;
                }
            }
            self.ends[runs] = written as u32;
            runs += usize::from(written > first || !drop_empty);
        }
        self.items.truncate(written);
        self.ends.truncate(runs);
    }
}

impl<T> Index<usize> for Jagged<T> {
    type Output = [T];

    fn index(&self, run: usize) -> &[T] {
        &self.items[self.span(run)]
    }
}

impl<T> IndexMut<usize> for Jagged<T> {
    fn index_mut(&mut self, run: usize) -> &mut [T] {
        let span = self.span(run);
        &mut self.items[span]
    }
}

impl<T, R: IntoIterator<Item = T>> FromIterator<R> for Jagged<T> {
    fn from_iter<I: IntoIterator<Item = R>>(runs: I) -> Self {
        let mut all = Self::default();
        runs.into_iter().for_each(|run| all.push(run));
        all
    }
}
