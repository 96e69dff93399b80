// Stands a tuft of grass in each face.
input blades: whole = 9 in 1..30
input height: number = 0.7 in 0.1..2   // As a share of the face's size.
input wind: number = 15 in -60..60     // How far the blades lean.
input colour: colour = "#5d8a55"

let foot = cell.centre() + point(0, cell.size() * height / 2);
let out = [];
for blade in 0..blades {
    let spread = (blade + 0.5) / blades - 0.5;
    let length = cell.size() * height * cell.random(0.6, 1.1, blade);
    let at = foot + point(spread * length * 0.25, 0);
    let left = [];
    let right = [];
    for step in 0..=8 {
        let heading = -90 + (spread * 130 + wind) * (0.3 + step / 8);
        let half = direction(heading + 90) * length * 0.028 * (1 - step / 8);
        left.push(at - half);
        right.insert(0, at + half);
        at += direction(heading) * length / 8;
    }
    out.push(polygon(left + right).fill(colour).stroke("none", 0));
}
out
