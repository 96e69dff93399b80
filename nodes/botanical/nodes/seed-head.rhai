// Fills each face with seeds in the spirals of a sunflower.
input seeds: whole = 110 in 10..600
input scale: number = 0.85 in 0.2..1.5   // Its width, as a share of the face's size.
input heart: colour = "#5b3a29"
input rim: colour = "#e9a93c"

let golden_angle = 137.50776;
let radius = cell.size() * scale / 2;
let out = [];
for index in 0..seeds {
    let share = sqrt((index + 0.5) / seeds);
    let place = cell.centre() + direction(index * golden_angle) * radius * share;
    let seed = circle(radius / sqrt(1.0 * seeds) * (0.55 + 0.25 * share)).translate(place);
    out.push(seed.fill(mix_colours(heart, rim, share * share)).stroke("none", 0));
}
out
