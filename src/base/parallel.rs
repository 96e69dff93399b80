//! Loops that use every core when they are long, and cost nothing extra when they are short.
//!
//! They run on rayon and always give their results in order, so what they give never depends on
//! the number of threads.

use std::ops::Range;

use rayon::prelude::*;

/// Light work on fewer items than this is done before another thread would wake.
const WORTH_A_THREAD: usize = 4096;
/// Copying is lighter still, so it needs this many bytes.
const BYTES_WORTH_A_THREAD: usize = 64 * WORTH_A_THREAD;
/// The fewest items that one task of a parallel loop takes.
const SHORTEST_CHUNK: usize = WORTH_A_THREAD / 8;
/// So many chunks keep the threads evenly busy, even where some chunks are slow.
const CHUNK_COUNT: usize = 64;
/// Each task of [`par_chunk_per_thread`] reads all of the input, so more would gain little.
const MOST_THREADS: usize = 4;

/// `value` for each number below `count`.
pub fn par_map<T: Send>(count: usize, value: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    if count < WORTH_A_THREAD {
        return (0..count).map(value).collect();
    }
    (0..count)
        .into_par_iter()
        .with_min_len(SHORTEST_CHUNK)
        .map(value)
        .collect()
}

/// The numbers below `count`, in ranges of `length`. The last may be shorter.
pub fn chunks(count: usize, length: usize) -> Vec<Range<usize>> {
    let length = length.max(1);
    (0..count)
        .step_by(length)
        .map(|start| start..count.min(start + length))
        .collect()
}

/// Runs `task` on chunks of the numbers below `count`.
pub fn par_chunks<T: Send>(count: usize, task: impl Fn(Range<usize>) -> T + Sync + Send) -> Vec<T> {
    if count < WORTH_A_THREAD {
        return vec![task(0..count)];
    }
    let length = (count / CHUNK_COUNT).max(SHORTEST_CHUNK);
    chunks(count, length).into_par_iter().map(task).collect()
}

/// Like [`par_chunks`], with one chunk for each thread.
///
/// `weight` is about how many items the tasks handle in all. If it is small, there is one chunk.
pub fn par_chunk_per_thread<T: Send>(
    count: usize,
    weight: usize,
    task: impl Fn(Range<usize>) -> T + Sync + Send,
) -> Vec<T> {
    let threads = rayon::current_num_threads().min(MOST_THREADS);
    if weight < WORTH_A_THREAD || count < threads {
        return vec![task(0..count)];
    }
    let length = count.div_ceil(threads);
    chunks(count, length).into_par_iter().map(task).collect()
}

/// Where each of some lengths starts when they are laid end to end, and their total.
pub fn starts(lengths: impl Iterator<Item = usize>) -> (Vec<usize>, usize) {
    let mut starts = Vec::with_capacity(lengths.size_hint().0);
    let mut total = 0;
    for length in lengths {
        starts.push(total);
        total += length;
    }
    (starts, total)
}

/// The part that a task of [`extend`] read last. Its next item most likely lies there too.
#[derive(Default)]
struct PartCursor {
    part: usize,
    /// The index of the part's first item, among the items of all parts.
    start: usize,
}

/// Adds the items of all the parts. `change` is given each with the number of its part.
pub fn extend<T: Copy + Send + Sync>(
    all: &mut Vec<T>,
    parts: &[&[T]],
    change: impl Fn(usize, T) -> T + Sync,
) {
    let (starts, total) = starts(parts.iter().map(|part| part.len()));

    if size_of::<T>() * total < BYTES_WORTH_A_THREAD {
        all.reserve(total);
        for (number, part) in parts.iter().enumerate() {
            all.extend(part.iter().map(|&item| change(number, item)));
        }
        return;
    }

    let item_at = |cursor: &mut PartCursor, index: usize| {
        // An index before the part wraps around to a huge offset, so one test covers both sides.
        let is_in_part = index.wrapping_sub(cursor.start) < parts[cursor.part].len();
        if !is_in_part {
            cursor.part = starts.partition_point(|&start| start <= index) - 1;
            cursor.start = starts[cursor.part];
        }
        change(cursor.part, parts[cursor.part][index - cursor.start])
    };
    let indices = (0..total).into_par_iter().with_min_len(WORTH_A_THREAD);
    all.par_extend(indices.map_init(PartCursor::default, item_at));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_of_any_length_are_joined_in_order() {
        let numbers: Vec<u64> = (0..100_000).collect();
        let parts = [
            &numbers[..0],
            &numbers[..7],
            &numbers[7..7],
            &numbers[7..60_000],
            &numbers[60_000..],
        ];
        let mut all = Vec::new();
        extend(&mut all, &parts, |_, number| number);
        assert_eq!(all, numbers);
        assert_eq!(
            par_chunks(100_000, |chunk| numbers[chunk].to_vec()).concat(),
            numbers
        );
        assert_eq!(
            par_chunk_per_thread(100_000, 100_000, |chunk| numbers[chunk].to_vec()).concat(),
            numbers
        );
    }
}
