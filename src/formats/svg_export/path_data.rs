//! Writes the `d` attribute of a path in as few bytes as it can.
//!
//! Points are rounded to hundredths of a px, which is under 3 µm. Each is written relative to the
//! rounded point before it, so rounding errors do not add up along a path.

use kurbo::PathEl;

use crate::geometry::{Point, fitting};

/// A point in hundredths of a px.
type Hundredths = [i64; 2];

/// Appends a polyline. One that rounds to a single point adds nothing.
pub fn push_polyline(path: &[Point], data: &mut Vec<u8>) {
    let Some(start) = path.first().copied().map(to_hundredths) else {
        return;
    };

    let mut current = start;
    let mut segments_written = 0;
    for (index, &point) in path.iter().enumerate() {
        let next = to_hundredths(point);
        if next == current {
            continue;
        }

        // `z` draws the last side of a ring, which needs at least two sides before it.
        let returns_to_start = index == path.len() - 1 && next == start;
        if segments_written == 0 {
            push_move(start, data);
            // One `l` serves for all the offsets that follow it.
            data.push(b'l');
        } else if segments_written > 1 && returns_to_start {
            data.push(b'z');
            return;
        }

        push_offset(current, next, data);
        current = next;
        segments_written += 1;
    }
}

/// Appends Bézier curves and lines that stay within `tolerance` px of a polyline.
pub fn push_fitted_curves(path: &[Point], tolerance: f64, data: &mut Vec<u8>) {
    let elements = fitting::fit_beziers(path, tolerance);
    if path.is_empty() || elements.is_empty() {
        return;
    }

    let mut current = to_hundredths(path[0]);
    push_move(current, data);

    for element in elements {
        if let PathEl::CurveTo(first, second, end) = element {
            let [first, second, end] = [first, second, end].map(to_hundredths);
            data.push(b'c');
            for point in [first, second, end] {
                push_offset(current, point, data);
            }
            current = end;
        } else if let Some(end) = element.end_point().map(to_hundredths) {
            data.push(b'l');
            push_offset(current, end, data);
            current = end;
        }
    }

    if path.first() == path.last() {
        data.push(b'z');
    }
}

/// Halves round away from zero. The cast truncates, which is faster than a call to `round`.
fn to_hundredths(point: Point) -> Hundredths {
    [point.x, point.y].map(|px| (px * 100.0 + 0.5_f64.copysign(px)) as i64)
}

fn push_move([x, y]: Hundredths, data: &mut Vec<u8>) {
    data.push(b'M');
    push_number(x, data);
    push_number(y, data);
}

fn push_offset([from_x, from_y]: Hundredths, [to_x, to_y]: Hundredths, data: &mut Vec<u8>) {
    push_number(to_x - from_x, data);
    push_number(to_y - from_y, data);
}

/// Appends a number in px, with no needless zeros: 50 hundredths are `.5`, and 300 are `3`.
fn push_number(hundredths: i64, data: &mut Vec<u8>) {
    // A minus sign or a command letter separates numbers as well as a space does.
    if hundredths < 0 {
        data.push(b'-');
    } else if data.last().is_some_and(u8::is_ascii_digit) {
        data.push(b' ');
    }

    let whole = hundredths.abs() / 100;
    let fraction = (hundredths.abs() % 100) as u8;
    if whole > 0 || fraction == 0 {
        data.extend(itoa::Buffer::new().format(whole).bytes());
    }

    match [fraction / 10, fraction % 10] {
        [0, 0] => {}
        [first, 0] => data.extend([b'.', b'0' + first]),
        [first, second] => data.extend([b'.', b'0' + first, b'0' + second]),
    }
}
