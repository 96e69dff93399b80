//! The heat scale, which gives colours to the values of a field.
//!
//! Numbers are spread over the whole scale, whatever their range, and the legend gives its ends.

use crate::base::convert::floor_count;
use crate::geometry::Colour;
use crate::graph::Value;

const COLDEST: Colour = Colour([0x1c, 0x1f, 0x4a, 255]);
const COOL: Colour = Colour([0x8a, 0x35, 0x78, 255]);
pub const WARM: Colour = Colour([0xee, 0x74, 0x48, 255]);
pub const HOTTEST: Colour = Colour([0xfd, 0xee, 0xa8, 255]);
const STOPS: [Colour; 4] = [COLDEST, COOL, WARM, HOTTEST];

/// The scale for one set of values.
pub struct HeatScale {
    low: f64,
    high: f64,
    pub legend: Vec<(Colour, String)>,
}

impl HeatScale {
    /// The values are taken to be all of one kind.
    pub fn fitted_to(values: &[Value]) -> Self {
        let mut low = f64::INFINITY;
        let mut high = f64::NEG_INFINITY;
        for value in values {
            if let &Value::Number(number) = value {
                low = low.min(number);
                high = high.max(number);
            }
        }

        let legend = match values.first() {
            Some(Value::Number(_)) if low < high => vec![
                (COLDEST, format!("{low:.2}")),
                (HOTTEST, format!("{high:.2}")),
            ],
            Some(Value::Number(_)) => vec![(COLDEST, format!("{low:.2}"))],
            Some(Value::Toggle(_)) => vec![(COLDEST, "no".into()), (HOTTEST, "yes".into())],
            _ => Vec::new(),
        };
        Self { low, high, legend }
    }

    pub fn colour_of(&self, value: &Value) -> Colour {
        let Self { low, high, .. } = *self;
        match *value {
            Value::Colour(colour) => colour,
            Value::Toggle(true) => HOTTEST,
            Value::Number(number) if low < high => {
                // The position stays just short of the last stop, so that one always follows it.
                let position = (3.0 * (number - low) / (high - low)).clamp(0.0, 2.999);
                let stop = floor_count(position);
                STOPS[stop].lerp(STOPS[stop + 1], position.fract())
            }
            _ => COLDEST,
        }
    }
}
