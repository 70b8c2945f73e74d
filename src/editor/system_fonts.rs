//! The system's fonts, for the scripts that the editor's own lacks. A browser finds those itself.

use egui::FontFamily;
use egui::epaint::text::{FallbackRequest, FontInsert, FontProvider};
use egui_system_font_provider::SystemFontProvider;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

/// egui calls this while it draws, for a character that no font so far has. Until then, none of the
/// system's fonts is read.
pub fn system_font(request: &FallbackRequest<'_>) -> Option<FontInsert> {
    static SYSTEM: LazyLock<SystemFontProvider> = LazyLock::new(SystemFontProvider::new);
    let request = FallbackRequest {
        cluster: request.cluster,
        family: &FontFamily::Proportional,
    };
    // A broken font on the system should cost a character, and not the editor.
    catch_unwind(AssertUnwindSafe(|| SYSTEM.font_for(&request))).ok()?
}
