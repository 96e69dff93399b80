// Gives each face sloping sides, lit from one direction.
input slope: number = 0.25 in 0.05..1     // How much of the way to the middle the sides take.
input colour: colour = "#7fa6b8"
input light: number = -125 in -180..180   // Where the light comes from.
input relief: number = 0.5 in 0..1        // How strong the light and the shade are.

let middle = cell.centre();
let out = [];
for edge in cell.edges() {
    let a = edge.source().centre();
    let b = edge.target().centre();
    let along = angle(a, b);
    let outwards = if sin(angle(middle, a) - along) > 0 { along + 90 } else { along - 90 };
    let lit = cos(outwards - light) * relief;
    let tone = mix_colours(colour, if lit > 0 { "#ffffff" } else { "#10141f" }, abs(lit));
    out.push(polygon([a, b, mix(b, middle, slope), mix(a, middle, slope)]).fill(tone).stroke("none", 0));
}
[cell.outline().fill(colour).stroke("none", 0)] + out
