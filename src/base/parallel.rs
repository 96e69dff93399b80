//! Loops that use every core when they are long, and cost nothing extra when they are short. What
//! they give never depends on the number of threads.

use std::ops::Range;

use rayon::prelude::*;

/// Light work on fewer items than this is done before another thread would wake.
const WORTH_A_THREAD: usize = 4096;
/// Each task of [`in_shares`] reads all of the input, so more would gain little.
const MOST_SHARES: usize = 4;

/// `value` for each number below `count`.
pub fn par_map<T: Send>(count: usize, value: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    if count < WORTH_A_THREAD {
        return (0..count).map(value).collect();
    }
    (0..count)
        .into_par_iter()
        .with_min_len(WORTH_A_THREAD / 8)
        .map(value)
        .collect()
}

/// The numbers below `count`, in stretches of `length`.
pub fn chunks(count: usize, length: usize) -> Vec<Range<usize>> {
    (0..count)
        .step_by(length.max(1))
        .map(|start| start..count.min(start + length.max(1)))
        .collect()
}

/// Runs `task` on stretches of the numbers below `count`, and gives its results in order.
pub fn par_chunks<T: Send>(count: usize, task: impl Fn(Range<usize>) -> T + Sync + Send) -> Vec<T> {
    if count < WORTH_A_THREAD {
        return vec![task(0..count)];
    }
    chunks(count, (count / 64).max(WORTH_A_THREAD / 8))
        .into_par_iter()
        .map(task)
        .collect()
}

/// Like [`in_stretches`], with one stretch for each thread. `weight` is about how many items they handle in all.
pub fn par_chunk_per_thread<T: Send>(
    count: usize,
    weight: usize,
    task: impl Fn(Range<usize>) -> T + Sync + Send,
) -> Vec<T> {
    let shares = rayon::current_num_threads().min(MOST_SHARES);
    if weight < WORTH_A_THREAD || count < shares {
        return vec![task(0..count)];
    }
    chunks(count, count.div_ceil(shares))
        .into_par_iter()
        .map(task)
        .collect()
}

/// Where each of some lengths starts when they are laid end to end, and where the last one ends.
pub fn starts(lengths: impl Iterator<Item = usize>) -> (Vec<usize>, usize) {
    let mut total = 0;
    let start = |length: usize| {
        total += length;
        total - length
    };
    (lengths.map(start).collect(), total)
}

/// Adds the items of all the parts. `change` is given each with the number of its part.
pub fn extend<T: Copy + Send + Sync>(
    all: &mut Vec<T>,
    parts: &[&[T]],
    change: impl Fn(usize, T) -> T + Sync,
) {
    let (starts, total) = starts(parts.iter().map(|part| part.len()));
    if size_of::<T>() * total < 64 * WORTH_A_THREAD {
        all.reserve(total);
        return parts
            .iter()
            .enumerate()
            .for_each(|(number, part)| all.extend(part.iter().map(|&item| change(number, item))));
    }
    // A task remembers the part that it is reading, and where that starts.
    let item = |(number, start): &mut (usize, usize), index: usize| {
        if index.wrapping_sub(*start) >= parts[*number].len() {
            *number = starts.partition_point(|&start| start <= index) - 1;
            *start = starts[*number];
        }
        change(*number, parts[*number][index - *start])
    };
    all.par_extend(
        (0..total)
            .into_par_iter()
            .with_min_len(WORTH_A_THREAD)
            .map_init(|| (0, 0), item),
    );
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
            par_chunks(100_000, |stretch| numbers[stretch].to_vec()).concat(),
            numbers
        );
        assert_eq!(
            par_chunk_per_thread(100_000, 100_000, |stretch| numbers[stretch].to_vec()).concat(),
            numbers
        );
    }
}
