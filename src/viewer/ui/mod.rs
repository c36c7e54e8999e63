//! What is on the screen. Panels change a copy of the scene, and ask for everything else with an [`Action`].

mod banners;
mod camera;
mod caption;
mod film;
mod gestures;
mod help;
mod look;
mod meter;
mod picture_area;
mod playback;
mod tide;
mod toolbar;

use std::fmt::Display;

use egui::{CentralPanel, Color32, Context, Frame, Margin, Panel, ScrollArea, TextureHandle, Ui, Vec2, vec2};

use super::action::Action;
use super::figures::Figures;
use super::player::Player;
use super::render_thread::{BackendChoice, InUse, Picture, Subject};
use super::session::Session;
use super::{Options, Page, theme, widgets};
use crate::scene::Scene;

const SIDE_WIDTH: f32 = 304.0;
/// A smaller window gives all its room to the picture.
const SMALLEST_WITH_PANELS: Vec2 = vec2(290.0, 250.0);
/// In a smaller one, such as a phone's, the controls come only when asked for.
const SMALLEST_WITH_CONTROLS: Vec2 = vec2(700.0, 440.0);
/// A larger window shows the picture enlarged. A modest device gets one band of a lens map.
const MOST_PIXELS: f64 = 3840.0 * 2400.0;
const MOST_MODEST_PIXELS: f64 = 2e6;

/// What the panels see and change during one frame.
pub struct View<'a> {
    pub scene: &'a mut Scene,
    pub session: &'a Session,
    pub player: &'a mut Player,
    pub picture: Option<&'a (Picture, TextureHandle)>,
    pub choice: &'a BackendChoice,
    pub in_use: &'a InUse,
    pub is_settled: bool,
    pub is_page: bool,
    pub takes_drops: bool,
    pub actions: &'a mut Vec<Action>,
}

impl<'a> View<'a> {
    fn subject(&self) -> Option<&'a std::sync::Arc<Subject>> {
        self.picture.map(|(picture, _)| &picture.subject)
    }

    /// Asks for `action` when the control is clicked.
    fn on_click(&mut self, response: egui::Response, tip: &str, action: Action) {
        if response.on_hover_text(tip).clicked() {
            self.actions.push(action);
        }
    }
}

/// A line over the picture, which goes away by itself.
pub struct Notice {
    pub text: String,
    pub is_fault: bool,
    pub seconds: f64,
    since: Option<f64>,
}

impl Notice {
    pub fn news(text: impl Display) -> Self {
        Self { text: text.to_string(), is_fault: false, seconds: 5.0, since: None }
    }

    pub fn fault(text: impl Display) -> Self {
        Self { is_fault: true, seconds: 15.0, ..Self::news(text) }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Tide,
    Camera,
    Look,
    Film,
}

/// What the screen remembers between frames.
pub struct Layout {
    pub presents: bool,
    pub is_blank: bool,
    pub shows_help: bool,
    pub notice: Option<Notice>,
    pub figures: Figures,
    /// The picture's size in pixels.
    pub size: Option<[u32; 2]>,
    /// The descriptions of the graphics adapters.
    pub adapters: Vec<String>,
    pub most_pixels: f64,
    pub page: Option<Page>,
    pub takes_drops: bool,
    is_kiosk: bool,
    /// In a small window, whether the controls have been asked for.
    shows_controls: bool,
    /// Whether the user has found out that the picture can be handled.
    pub has_interacted: bool,
    tab: Tab,
    meter: meter::Meter,
}

impl Layout {
    pub fn new(context: &Context, options: &Options) -> Self {
        let page = options.page.clone().unwrap_or_default();
        theme::install(context, page.is_touched);
        Self {
            presents: options.presents,
            is_blank: false,
            shows_help: false,
            notice: None,
            figures: Figures::new(context),
            size: None,
            most_pixels: if page.is_modest { MOST_MODEST_PIXELS } else { MOST_PIXELS },
            page: options.page.clone(),
            takes_drops: true,
            shows_controls: false,
            is_kiosk: options.kiosk.is_some(),
            has_interacted: false,
            tab: Tab::Tide,
            meter: meter::Meter::new(context),
            adapters: Vec::new(),
        }
    }

    /// The window is cleared to this. Panels have no fill of their own, which a software driver would be slow to draw.
    pub fn background(&self) -> Color32 {
        if self.presents { Color32::BLACK } else { theme::PANEL }
    }

    fn is_touched(&self) -> bool {
        self.page.as_ref().is_some_and(|page| page.is_touched)
    }

    /// Whether a text field or a menu has the keyboard.
    pub fn is_busy(&self, context: &Context) -> bool {
        context.text_edit_focused() || egui::Popup::is_any_open(context)
    }
}

pub fn show(ui: &mut Ui, layout: &mut Layout, view: &mut View<'_>) {
    widgets::forget_controls(ui);
    let fits = |least: Vec2| !layout.presents && (ui.available_size() - least).min_elem() >= 0.0;
    if fits(SMALLEST_WITH_CONTROLS) {
        panels(ui, layout, view);
    } else if fits(SMALLEST_WITH_PANELS) {
        small_panels(ui, layout, view);
    }
    if !layout.is_blank && ui.available_size().min_elem() > 150.0 {
        caption::show(ui, layout.presents, view);
    }
    CentralPanel::no_frame().show(ui, |ui| picture_area::show(ui, layout, view));
    if layout.shows_help {
        layout.shows_help = help::show(ui, layout);
    }
}

fn bar(across: i8, down: i8) -> Frame {
    Frame::new().inner_margin(Margin::symmetric(across, down))
}

fn panels(ui: &mut Ui, layout: &mut Layout, view: &mut View<'_>) {
    Panel::top("toolbar").frame(bar(14, 8)).show(ui, |ui| toolbar::show(ui, layout, view));
    Panel::left("controls").frame(bar(0, 0)).resizable(false).exact_size(SIDE_WIDTH).show(ui, |ui| {
        Panel::bottom("meter").frame(bar(14, 10)).show(ui, |ui| layout.meter.show(ui, view));
        CentralPanel::default().frame(bar(0, 0)).show(ui, |ui| tabs(ui, &mut layout.tab, None, view));
    });
    Panel::bottom("playback").frame(bar(14, 8)).show(ui, |ui| playback::show(ui, view));
}

/// The controls go under an upright picture, and beside a wide one.
fn small_panels(ui: &mut Ui, layout: &mut Layout, view: &mut View<'_>) {
    let room = ui.available_size();
    Panel::top("toolbar").frame(bar(6, 4)).show(ui, |ui| toolbar::show_small(ui, layout, view));
    if layout.shows_controls {
        let panel = if room.x > room.y.max(1.5 * SIDE_WIDTH) {
            Panel::left("controls").exact_size(SIDE_WIDTH)
        } else {
            Panel::bottom("controls below").exact_size((0.45 * room.y).round())
        };
        panel.frame(bar(0, 0)).resizable(false).show(ui, |ui| tabs(ui, &mut layout.tab, Some(&mut layout.meter), view));
    }
    // A lesson has its own buttons, and its caption needs the room.
    if view.session.tour.is_none() || room.y > SMALLEST_WITH_CONTROLS.y && !layout.shows_controls {
        Panel::bottom("playback").frame(bar(6, 4)).show(ui, |ui| playback::show(ui, view));
    }
}

/// A `meter` follows the tab's controls.
fn tabs(ui: &mut Ui, tab: &mut Tab, meter: Option<&mut meter::Meter>, view: &mut View<'_>) {
    Frame::new().inner_margin(Margin { left: 14, right: 14, top: 12, bottom: 2 }).show(ui, |ui| {
        let tabs = [
            (Tab::Tide, "Tide", "What pulls on the hole, and how hard."),
            (Tab::Camera, "Camera", "Where you are, how you move, and your lens."),
            (Tab::Look, "Look", "The sky, the disk, the horizon's paint and each effect of light."),
            (Tab::Film, "Film", "Keyframes for a film, and the picture's size."),
        ];
        widgets::segments(ui, tab, &tabs);
    });
    ScrollArea::vertical().id_salt(*tab as u8).auto_shrink(false).show(ui, |ui| {
        Frame::new().inner_margin(Margin { left: 14, right: 14, top: 0, bottom: 12 }).show(ui, |ui| {
            match tab {
                Tab::Tide => tide::show(ui, view),
                Tab::Camera => camera::show(ui, view),
                Tab::Look => look::show(ui, view),
                Tab::Film => film::show(ui, view),
            }
            if let Some(meter) = meter {
                ui.separator();
                ui.vertical(|ui| meter.show(ui, view));
            }
        });
    });
}
