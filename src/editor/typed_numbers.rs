//! Reads what is typed into a number's field. The field can only drop what it cannot read, so the reason is left here
//! for the status bar.

use eframe::egui::{Context, Id, Ui};

use crate::geometry::{Quantity, Unit};
use crate::graph::Input;

pub fn reader(ui: &Ui, quantity: Quantity) -> impl Fn(&str) -> Option<f64> + use<> {
    telling(ui, move |typed| quantity.read(typed))
}

/// For a field that shows a length in some unit. A bare number is in that unit.
pub fn reader_in(ui: &Ui, unit: Unit) -> impl Fn(&str) -> Option<f64> + use<> {
    telling(ui, move |typed| {
        Quantity::Plain
            .read(typed)
            .or_else(|_| Quantity::Length.read(typed).map(|px| px / unit.pixels()))
    })
}

/// Also refuses what is past an input's limits.
pub fn reader_for<'a>(ui: &Ui, input: &'a Input) -> impl Fn(&str) -> Option<f64> + use<'a> {
    telling(ui, |typed| {
        input
            .checked(input.quantity.read(typed)?)
            .map_err(Into::into)
    })
}

fn telling<Read: Fn(&str) -> Result<f64, String>>(
    ui: &Ui,
    read: Read,
) -> impl Fn(&str) -> Option<f64> + use<Read> {
    let context = ui.ctx().clone();
    move |typed| {
        let number = read(typed);
        let why = number.clone().err().filter(|_| !typed.trim().is_empty());
        context.data_mut(|data| _ = data.insert_temp(id(), why));
        number.ok()
    }
}

/// Why the last number was refused, once.
pub fn take_refusal(context: &Context) -> Option<String> {
    context
        .data_mut(|data| data.remove_temp::<Option<String>>(id()))
        .flatten()
}

fn id() -> Id {
    Id::new("refused number")
}
