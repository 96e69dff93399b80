//! Keeps what some pages of a PDF paint, for a graph that is shared.
//!
//! A PDF may also hold its author's name, other pages, attachments and earlier versions, in more
//! places than could be cleaned. So none of it is copied: each page's SVG and its bitmaps go into a
//! zip, from which the same drawing is read.

use std::collections::BTreeSet;

use super::{PdfPage, interpret, with_pdf};
use crate::base::{Error, Progress, Result, limits};
use crate::formats::archive::{self, FileTree};
use crate::formats::drawing::{not_a_drawing, trace};
use crate::formats::{photo, text};

/// Which pages of a PDF a graph may draw.
#[derive(Clone, Debug, PartialEq)]
pub enum PageChoice {
    /// Those of these numbers, from 1.
    Only(BTreeSet<usize>),
    Any,
}

pub fn pack_pages(bytes: &[u8], choice: &PageChoice, progress: &Progress) -> Result<Vec<u8>> {
    let mut files = FileTree::new();
    with_pdf(bytes, |pdf| {
        for number in 1..=pdf.pages().len() {
            if matches!(choice, PageChoice::Only(numbers) if !numbers.contains(&number)) {
                continue;
            }

            let page = interpret(pdf, number, progress)?;
            files.insert(svg_name(number), page.svg.into_bytes());
            for (index, bitmap) in page.bitmaps.into_iter().enumerate() {
                files.insert(
                    bitmap_name(number, index),
                    photo::encode_png(&bitmap.into())?,
                );
            }

            let size: usize = files.values().map(Vec::len).sum();
            if size as u64 > limits::FILE_BYTES {
                return Err(Error::invalid("its pages are too large to embed."));
            }
        }
        Ok(())
    })?;
    Ok(archive::zip(&files)?)
}

/// Reads a page from what [`pack_pages`] gave.
pub fn unpack_page(bytes: &[u8], number: usize) -> Result<PdfPage> {
    let files = archive::unzip_data(bytes).map_err(|_| not_a_drawing())?;
    let Some(svg) = files.get(&svg_name(number)) else {
        if !files.keys().any(|name| name.starts_with(PREFIX)) {
            return Err(not_a_drawing());
        }
        let message = format!("page {number} was not shared with this graph.");
        return Err(Error::invalid(message).hint("Choose the PDF itself as the file."));
    };

    let mut bitmaps = Vec::new();
    let mut pixel_count = 0.0;
    while let Some(png) = files.get(&bitmap_name(number, bitmaps.len())) {
        let bitmap = photo::decode(png)?.pixels.into_rgba8();
        pixel_count += f64::from(bitmap.width()) * f64::from(bitmap.height());
        photo::check_size(pixel_count)?;
        bitmaps.push(trace::reduced(bitmap));
    }
    Ok(PdfPage {
        svg: text::decode(svg),
        bitmaps,
        notes: BTreeSet::new(),
    })
}

const PREFIX: &str = "pdf-page-";

fn svg_name(page: usize) -> String {
    format!("{PREFIX}{page}.svg")
}

fn bitmap_name(page: usize, index: usize) -> String {
    format!("{PREFIX}{page}-bitmap-{index}.png")
}
