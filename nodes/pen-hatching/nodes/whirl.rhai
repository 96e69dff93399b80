// Fills each face with straight lines that chase each other into a whirl.
input turns: whole = 18 in 1..60         // How many outlines are drawn.
input step: number = 0.12 in 0.02..0.5   // How far along the last outline's sides each one starts.

let corners = [];
for corner in cell.vertices() { corners.push(corner.centre()); }
if corners.len() < 3 { return cell.outline(); }

let out = [];
for turn in 0..turns {
    out.push(polygon(corners));
    let next = [];
    for index in 0..corners.len() {
        next.push(mix(corners[index], corners[(index + 1) % corners.len()], step));
    }
    corners = next;
}
out
