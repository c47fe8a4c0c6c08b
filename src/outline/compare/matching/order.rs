//! The fewest items that must move to put a list in order.

/// The indexes of the values that are not in a longest rising subsequence. In `[2, 0, 1]` that is
/// the first alone, although all three are in the wrong place.
pub fn out_of_order(values: &[usize]) -> Vec<usize> {
    if values.is_sorted() {
        return Vec::new();
    }
    // `ends[n]` is the index of the least value so far that ends a rising run of `n + 1` values.
    let mut ends: Vec<usize> = Vec::new();
    // For each index, the one before it in the longest run that it ends.
    let mut predecessors = vec![None; values.len()];
    for (index, &value) in values.iter().enumerate() {
        let run_length = ends.partition_point(|&end| values[end] < value);
        predecessors[index] = ends[..run_length].last().copied();
        match ends.get_mut(run_length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let mut stays = vec![false; values.len()];
    for index in std::iter::successors(ends.last().copied(), |&index| predecessors[index]) {
        stays[index] = true;
    }
    (0..values.len()).filter(|&index| !stays[index]).collect()
}
