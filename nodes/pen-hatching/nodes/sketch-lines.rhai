// Draws each edge a few times over, running past its ends as a quick pencil does.
// cells: edges
input strokes: whole = 3 in 1..6
input overshoot: number = 9 in 0..30   // How far a stroke may run past a corner.
input slip: number = 2.5 in 0..10      // How far a stroke may miss its line.

let ahead = direction(angle(cell.at(0), cell.at(1)));
let aside = point(-ahead.y, ahead.x);
let out = [];
for stroke in 0..strokes {
    let from = aside * cell.random(-slip, slip, 4 * stroke);
    let to = aside * cell.random(-slip, slip, 4 * stroke + 1);
    let points = [cell.at(0) + from - ahead * cell.random(0, overshoot, 4 * stroke + 2)];
    for step in 1..12 { points.push(cell.at(step / 12) + mix(from, to, step / 12)); }
    points.push(cell.at(1) + to + ahead * cell.random(0, overshoot, 4 * stroke + 3));
    out.push(path(points));
}
out
