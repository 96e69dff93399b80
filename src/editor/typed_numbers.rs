//! Parsers for what is typed into a number's field, such as `12.5mm` or `50 %`.
//!
//! egui's field can only drop a text that does not parse, and has no way to say why. So each parser
//! here leaves its reason in egui's temporary memory, where the status bar collects it.

use std::fmt::Display;

use eframe::egui::{Context, Id, Ui};

use crate::geometry::{Quantity, Unit};
use crate::graph::Input;

/// A parser for a number with any unit that suits a quantity.
pub fn quantity_parser(ui: &Ui, quantity: Quantity) -> impl Fn(&str) -> Option<f64> + use<> {
    let context = ui.ctx().clone();
    move |typed| record_refusal(&context, typed, quantity.parse(typed))
}

/// A parser for a field that shows a length in some unit. A bare number is in that unit, and a
/// length in another unit is converted to it.
pub fn length_parser(ui: &Ui, unit: Unit) -> impl Fn(&str) -> Option<f64> + use<> {
    let context = ui.ctx().clone();
    move |typed| {
        let length = Quantity::Plain
            .parse(typed)
            .or_else(|_| Quantity::Length.parse(typed).map(|px| px / unit.pixels()));
        record_refusal(&context, typed, length)
    }
}

/// A parser for a node's input, which also refuses a number beyond the input's limits.
pub fn input_parser<'a>(ui: &Ui, input: &'a Input) -> impl Fn(&str) -> Option<f64> + use<'a> {
    let context = ui.ctx().clone();
    let parse_within_limits = |typed: &str| input.check_limits(input.quantity.parse(typed)?);
    move |typed| record_refusal(&context, typed, parse_within_limits(typed))
}

/// Why the last number was refused, if it was. Taking the reason clears it.
pub fn take_refusal(context: &Context) -> Option<String> {
    context
        .data_mut(|data| data.remove_temp::<Option<String>>(refusal_id()))
        .flatten()
}

/// Stores why a text was refused, or clears an earlier reason, and passes on the number.
fn record_refusal(
    context: &Context,
    typed: &str,
    parsed: Result<f64, impl Display>,
) -> Option<f64> {
    // An empty field is not a mistake that needs explaining.
    let refusal = match &parsed {
        Err(error) if !typed.trim().is_empty() => Some(error.to_string()),
        _ => None,
    };
    context.data_mut(|data| {
        data.insert_temp(refusal_id(), refusal);
    });
    parsed.ok()
}

fn refusal_id() -> Id {
    Id::new("refused number")
}
