// Draws each face again and again, smaller and turned a little further.
input rings: whole = 7 in 1..20      // How many outlines each face gets.
input twist: number = 7 in -30..30   // How far each turns from the one before.

let out = [];
for ring in 0..rings {
    out.push(cell.outline().scale(0.8 - 0.8 * ring / rings).rotate(twist * ring));
}
out
