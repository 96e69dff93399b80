// Sews along each edge with even stitches.
// cells: edges
input length: number = 11 in 3..40      // A stitch and the gap after it.
input share: number = 0.6 in 0.1..0.9   // How much of that is thread.
input colour: colour = "#27406b"
input width: number = 2 in 0.3..6

let count = max(round(cell.length() / max(length, 1)), 1);
let out = [];
for index in 0..count {
    let middle = (index + 0.5) / count;
    let half = share / count / 2;
    out.push(path([cell.at(middle - half), cell.at(middle), cell.at(middle + half)]).stroke(colour, width));
}
out
