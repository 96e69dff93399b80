// Grows leaves along each edge, on one side and then the other.
// cells: edges
input length: number = 22 in 4..60   // The length of a leaf.
input spacing: number = 13 in 4..60
input colour: colour = "#5d8a55"
input stem: colour = "#2f4a35"

// A pointed leaf from its foot to its tip.
fn leaf(foot, tip, plump) {
    let aside = point(foot.y - tip.y, tip.x - foot.x) * plump;
    let points = [];
    for step in 0..16 {
        let share = 1 - abs(step - 8) / 8;
        points.push(mix(foot, tip, share) + aside * sin(22.5 * step) * (1.2 - 0.5 * share));
    }
    polygon(points)
}

let count = round(cell.length() / max(spacing, 1));
let out = [cell.outline().stroke(stem, 1.6)];
for index in 0..count {
    let share = (index + 0.3) / count;
    let foot = cell.at(share);
    let heading = angle(foot, cell.at(share + 0.01)) + if index % 2 == 0 { 48 } else { -48 };
    let tip = foot + direction(heading) * length * cell.random(0.75, 1.1, index);
    out.push(leaf(foot, tip, 0.23).fill(colour).stroke(stem, 0.6));
}
out
