//! The direction and strength of the edges in a photo, from its structure tensor.
//!
//! The gradients on the two sides of a line are opposite, and would cancel if they were blurred. So
//! each edge is held as a vector at twice its angle, which is the same for both and adds up.

use super::channel::{Channel, pixel_centre};
use crate::geometry::{Point, Vec2, angle_of, norm};

/// Keeps a photo of one flat colour from dividing by zero.
const MIN_STRONGEST: f64 = 1e-12;

/// For each pixel, a vector at twice the angle of the edge, as long as the squared gradient.
pub struct EdgeField {
    x: Channel,
    y: Channel,
    /// The length of the longest vector.
    strongest: f64,
}

impl EdgeField {
    /// The edges in a photo's brightness, averaged over about `blur` pixels.
    pub fn new(brightness: &Channel, blur: f64) -> Self {
        let width = brightness.width();
        let gradients: Vec<Vec2> = (0..brightness.values().len())
            .map(|index| gradient_at(brightness, pixel_centre(index, width)))
            .collect();

        let blurred_component = |component: fn(Vec2) -> f64| {
            let values = gradients.iter().map(|&gradient| component(gradient) as f32);
            Channel::new(width, values.collect()).blurred(blur)
        };
        // As a complex number this is minus the square of the gradient. The sign makes the quarter
        // turn from the gradient to the edge.
        let x = blurred_component(|gradient| gradient.y * gradient.y - gradient.x * gradient.x);
        let y = blurred_component(|gradient| -2.0 * gradient.x * gradient.y);

        let longest_squared = std::iter::zip(x.values(), y.values())
            .map(|(x, y)| x * x + y * y)
            .fold(0.0, f32::max);
        let strongest = f64::from(longest_squared).sqrt().max(MIN_STRONGEST);
        Self { x, y, strongest }
    }

    /// The direction along the edge, from -90 to 90 degrees.
    pub fn direction(&self, pixel: Point) -> f64 {
        angle_of(self.doubled_angle_vector(pixel)) / 2.0
    }

    /// From 0 where the photo is flat to 1 at its strongest edge.
    pub fn strength(&self, pixel: Point) -> f64 {
        (norm(self.doubled_angle_vector(pixel)) / self.strongest).sqrt()
    }

    fn doubled_angle_vector(&self, pixel: Point) -> Vec2 {
        Vec2::new(self.x.at(pixel), self.y.at(pixel))
    }
}

/// By central differences. Only ratios of gradients are used, so they are not halved.
fn gradient_at(channel: &Channel, pixel: Point) -> Vec2 {
    let rise = |step: Vec2| channel.at(pixel + step) - channel.at(pixel - step);
    Vec2::new(rise(Vec2::new(1.0, 0.0)), rise(Vec2::new(0.0, 1.0)))
}
