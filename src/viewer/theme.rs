//! Colours and type: dark and quiet, so that the picture is the brightest thing in the room.

use egui::{
    Color32, Context, CornerRadius, FontDefinitions, FontFamily, FontId, Frame, Id, Modal, Stroke, TextStyle, vec2,
};

pub const PANEL: Color32 = Color32::from_rgb(17, 20, 28);
pub const WELL: Color32 = Color32::from_rgb(9, 11, 16);
pub const CONTROL: Color32 = Color32::from_rgb(36, 42, 56);
pub const RULE: Color32 = Color32::from_rgb(52, 60, 78);
pub const TEXT: Color32 = Color32::from_rgb(232, 235, 242);
pub const QUIET: Color32 = Color32::from_rgb(158, 168, 188);
pub const ACCENT: Color32 = Color32::from_rgb(110, 200, 255);
pub const CHOSEN: Color32 = Color32::from_rgb(34, 98, 148);
pub const GOOD: Color32 = Color32::from_rgb(112, 214, 150);
pub const WARM: Color32 = Color32::from_rgb(255, 196, 102);
pub const BAD: Color32 = Color32::from_rgb(255, 122, 110);

/// The backing of whatever floats over the picture.
pub fn card() -> Frame {
    Frame::new().fill(PANEL.gamma_multiply(0.94)).stroke(Stroke::new(1.0, RULE)).corner_radius(8).inner_margin(12)
}

/// A card in the middle of the window, which takes all input. It dims nothing, which would take a software driver long.
pub fn modal(name: &str) -> Modal {
    Modal::new(Id::unique(name)).frame(card().fill(PANEL).inner_margin(22)).backdrop_color(Color32::TRANSPARENT)
}

/// Controls that `are_touched` are large enough for a finger.
pub fn install(context: &Context, are_touched: bool) {
    let mut fonts = FontDefinitions::default();
    // The monospaced font has the arrows and triangles that the other lacks.
    let monospaced = fonts.families[&FontFamily::Monospace].clone();
    fonts.families.entry(FontFamily::Proportional).or_default().extend(monospaced.into_iter().take(1));
    context.set_fonts(fonts);
    context.set_theme(egui::Theme::Dark);
    context.global_style_mut(|style| {
        let sizes =
            [(TextStyle::Small, 12.0), (TextStyle::Body, 14.0), (TextStyle::Button, 14.0), (TextStyle::Heading, 20.0)];
        style.text_styles.extend(sizes.map(|(kind, size)| (kind, FontId::proportional(size))));
        style.interaction.selectable_labels = false;
        // Every frame of a fade would be drawn at the tracer's cost.
        style.animation_time = 0.0;
        let spacing = &mut style.spacing;
        (spacing.item_spacing, spacing.button_padding) = (vec2(8.0, 6.0), vec2(9.0, 3.0));
        (spacing.interact_size.y, spacing.slider_rail_height, spacing.tooltip_width) = (22.0, 4.0, 320.0);
        if are_touched {
            (spacing.interact_size.y, spacing.button_padding.y, spacing.icon_width) = (34.0, 8.0, 20.0);
        }
        spacing.scroll = egui::style::ScrollStyle::thin();

        let visuals = &mut style.visuals;
        // Each glyph is then drawn once, and not at four offsets, so new text appears three times as fast.
        visuals.text_options.subpixel_binning = false;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (PANEL, PANEL, WELL);
        (visuals.window_stroke, visuals.weak_text_color) = (Stroke::new(1.0, RULE), Some(QUIET));
        (visuals.selection.bg_fill, visuals.selection.stroke) = (CHOSEN, Stroke::new(1.0, Color32::WHITE));
        (visuals.slider_trailing_fill, visuals.handle_shape) = (true, egui::style::HandleShape::Circle);
        (visuals.indent_has_left_vline, visuals.popup_shadow) = (false, egui::Shadow::NONE);
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke = Stroke::new(1.0, CONTROL);
        for (state, fill) in [
            (&mut widgets.noninteractive, PANEL),
            (&mut widgets.inactive, CONTROL),
            (&mut widgets.hovered, RULE),
            (&mut widgets.open, RULE),
            (&mut widgets.active, CHOSEN),
        ] {
            (state.bg_fill, state.weak_bg_fill, state.fg_stroke.color) = (fill, fill, TEXT);
            state.corner_radius = CornerRadius::same(5);
        }
    });
}
