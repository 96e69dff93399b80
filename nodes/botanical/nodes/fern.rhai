// Lays a curved frond in each face.
input pairs: whole = 14 in 4..30       // How many pairs of leaflets it has.
input scale: number = 1.15 in 0.3..2   // Its length, as a share of the face's size.
input curl: number = 60 in 0..200      // How far the stem turns.
input colour: colour = "#3f6b4a"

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

let length = cell.size() * scale;
let bend = curl * cell.random(-1, 1, 1);
let heading = cell.random(0, 360) - bend / 2;
let at = cell.centre() - direction(heading + bend / 3) * length / 2;
let stem = [at];
let out = [];
for pair in 0..pairs {
    let share = pair / pairs;
    at += direction(heading) * length / pairs * (1.3 - 0.6 * share);
    heading += bend / pairs;
    stem.push(at);
    let reach = length * 0.27 * sin(40 + 135 * share);
    for side in [-1, 1] {
        let tip = at + direction(heading + side * (72 - 35 * share)) * reach;
        out.push(leaf(at, tip, 0.13).fill(colour).stroke("none", 0));
    }
}
out + [path(stem).stroke(colour, 1.3)]
