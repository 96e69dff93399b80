//! Decides which items of a drawing are wanted, from the colours, layers and ids asked for.

use super::item::PaintedItem;
use super::{ImportMode, SvgImport, covers_page};
use crate::base::{Error, Result};
use crate::geometry::{Colour, PageSize};

/// An item is wanted if it has any of the names or colours. With none of either, every item is.
pub struct ItemSelection<'a> {
    names: &'a [String],
    colours: Vec<Colour>,
}

impl<'a> ItemSelection<'a> {
    /// It is an error to ask for something that no item has. `part_names` are then suggested.
    pub fn new(
        import: &SvgImport<'a>,
        items: &[PaintedItem],
        page: PageSize,
        part_names: &[String],
    ) -> Result<Self> {
        // Regions keep the background's colour where it lies within the drawing, as in an eye.
        let drops_by_colour = import.drop_background && import.mode != ImportMode::Regions;
        let colours = if drops_by_colour && import.only.is_empty() {
            foreground_colours(items, page)
        } else {
            colours_named(import.only, items, part_names)?
        };
        Ok(Self {
            names: import.only,
            colours,
        })
    }

    pub fn wants(&self, item: &PaintedItem) -> bool {
        let wants_everything = self.names.is_empty() && self.colours.is_empty();
        wants_everything
            || self.colours.contains(&item.colour)
            || self.names.iter().any(|name| item.is_named(name))
    }

    /// Whether the unwanted items must still hide the wanted ones beneath them. A colour is taken
    /// only where it shows, whereas a layer or an id is taken whole.
    pub fn is_by_colour(&self) -> bool {
        !self.colours.is_empty()
    }
}

/// The colours among `names`. A name counts as a colour only if it is no layer or id.
fn colours_named(
    names: &[String],
    items: &[PaintedItem],
    part_names: &[String],
) -> Result<Vec<Colour>> {
    let mut colours = Vec::new();
    for name in names {
        if items.iter().any(|item| item.is_named(name)) {
            continue;
        }

        match name.parse::<Colour>() {
            Ok(colour) if items.iter().any(|item| item.colour == colour) => colours.push(colour),
            _ => {
                let message = format!("it has no colour, layer or id \"{name}\".");
                return Err(Error::invalid(message).did_you_mean(name, part_names));
            }
        }
    }
    Ok(colours)
}

/// The colours other than the background's, or none if the first item does not cover the page.
fn foreground_colours(items: &[PaintedItem], page: PageSize) -> Vec<Colour> {
    let Some(background) = items.first().filter(|item| covers_page(&item.paths, page)) else {
        return Vec::new();
    };

    let mut colours: Vec<Colour> = items
        .iter()
        .map(|item| item.colour)
        .filter(|&colour| colour != background.colour)
        .collect();
    colours.dedup();
    colours
}
