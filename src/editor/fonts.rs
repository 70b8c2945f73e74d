//! The editor's own font, and text that runs from right to left.

use egui::text::LayoutJob;
use egui::{FontData, FontDefinitions, FontFamily, Galley};
use std::borrow::Cow;
use std::sync::Arc;
use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

/// egui always has two families, and nothing here is monospaced, so that one holds the second weight.
pub const MEDIUM: FontFamily = FontFamily::Monospace;

pub fn install(ctx: &egui::Context) {
    // Roboto's digits are all as wide as each other, so readouts hold still.
    let mut fonts = FontDefinitions::default();
    for (name, family, data) in [
        (
            "regular",
            FontFamily::Proportional,
            damascene_fonts_roboto::ROBOTO_REGULAR,
        ),
        ("medium", MEDIUM, damascene_fonts_roboto::ROBOTO_MEDIUM),
    ] {
        (fonts.font_data).insert(name.into(), Arc::new(FontData::from_static(data)));
        (fonts.families.entry(family).or_default()).insert(0, name.into());
    }
    ctx.set_fonts(fonts);
    #[cfg(not(target_family = "wasm"))]
    ctx.add_font_provider(Arc::new(super::system_fonts::system_font));
}

/// A line with its words in the order in which they stand from the left. egui draws each Arabic or
/// Hebrew word properly, but sets the words, and the numbers among them, from left to right.
pub fn from_the_left(text: &str) -> Cow<'_, str> {
    let is_right_to_left = |c: char| matches!(bidi_class(c), BidiClass::R | BidiClass::AL);
    if text.is_ascii() || !text.contains(is_right_to_left) {
        return text.into();
    }
    let is_in_word = |c: char| is_right_to_left(c) || bidi_class(c) == BidiClass::NSM;
    let mirrored = |c: char| {
        let at = "()[]{}<>".find(c);
        at.and_then(|at| ")(][}{><".chars().nth(at)).unwrap_or(c)
    };
    let (levels, runs) =
        ParagraphBidiInfo::new(text, Some(Level::ltr())).visual_runs(0..text.len());
    let mut line = String::new();
    for run in runs {
        if levels[run.start].is_ltr() {
            line.push_str(&text[run]);
        } else {
            let letters = Vec::from_iter(text[run].chars().map(mirrored));
            let words = letters.chunk_by(|&a, &b| is_in_word(a) && is_in_word(b));
            line.extend(words.rev().flatten());
        }
    }
    line.into()
}

/// Lays out the one line of a text field in that order.
pub fn line_to_edit(ctx: &egui::Context, job: LayoutJob) -> Arc<Galley> {
    let Cow::Owned(text) = from_the_left(&job.text) else {
        return ctx.fonts_mut(|fonts| fonts.layout_job(job));
    };
    let shown = LayoutJob {
        text,
        ..job.clone()
    };
    let mut galley = Arc::unwrap_or_clone(ctx.fonts_mut(|fonts| fonts.layout_job(shown)));
    // egui pads such a word with empty glyphs, and its cursor would count them as characters.
    let characters = job.text.chars().count();
    for placed in &mut galley.rows {
        let glyphs = &mut Arc::make_mut(&mut placed.row).glyphs;
        let surplus = glyphs.len().saturating_sub(characters);
        let empty = glyphs.extract_if(.., |glyph| glyph.advance_width == 0.0);
        empty.take(surplus).for_each(drop);
    }
    galley.job = job.into();
    galley.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_and_numbers_stand_in_reading_order() {
        let (echo, long) = ("\u{5d4}\u{5d3}", "\u{5d0}\u{5e8}\u{5d5}\u{5da}");
        for (typed, shown) in [
            (format!("{echo} {long}"), format!("{long} {echo}")),
            (format!("Dub {echo} 12"), format!("Dub 12 {echo}")),
            (format!("{echo} ({long})"), format!("({long}) {echo}")),
            ("Écho 1/8".into(), "Écho 1/8".into()),
        ] {
            assert_eq!(from_the_left(&typed), shown);
        }
    }
}
