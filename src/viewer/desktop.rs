//! Where desktops differ: the event loop, the screen's size, and file drops.

use std::time::Instant;

use winit::dpi::PhysicalSize;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};

use crate::error::{Error, Result};

/// In points.
const USUAL_SIZE: [f64; 2] = [1360.0, 820.0];
/// The share of a screen's width and height that leaves room for its panels and the title bar.
const SCREEN_SHARE: [f64; 2] = [0.9, 0.85];

pub fn event_loop() -> Result<EventLoop<Instant>> {
    let build = || {
        let mut builder = EventLoop::with_user_event();
        // That menu takes Cmd+Q, and ends the process without returning from the loop.
        #[cfg(target_os = "macos")]
        winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(&mut builder, false);
        builder.build()
    };
    // winit panics when one of the libraries that it loads is missing.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| ()));
    let events = std::panic::catch_unwind(build);
    std::panic::set_hook(hook);
    let is_set = |name| std::env::var(name).is_ok_and(|value| !value.is_empty());
    let cause = match events {
        Ok(Ok(events)) => return Ok(events),
        _ if is_set("WAYLAND_DISPLAY") => {
            "the Wayland display does not answer, or a library is missing (Debian and Ubuntu: install \
             libwayland-client0 and libxkbcommon0)"
        }
        _ if is_set("DISPLAY") => {
            "the display does not answer, or a library is missing (Debian and Ubuntu: install libxkbcommon-x11-0, \
             libxcursor1, libxi6 and libx11-xcb1)"
        }
        _ => "there is no display. Run the viewer on a desktop, or over `ssh -X`",
    };
    Err(Error::failure(format!("cannot open a window: {cause}. `tidelens render` makes pictures without one")))
}

pub fn is_wayland(events: &ActiveEventLoop) -> bool {
    events.display_handle().is_ok_and(|display| matches!(display.as_raw(), RawDisplayHandle::Wayland(_)))
}

/// The size of a new window in points, which fits each of these screens at its pixels to a point.
pub fn window_size(screens: impl IntoIterator<Item = (PhysicalSize<u32>, f64)>) -> [f64; 2] {
    let rooms = screens.into_iter().map(|(pixels, scale)| <[f64; 2]>::from(pixels.to_logical::<f64>(scale)));
    // A screen whose size is unknown reports zero or one.
    let known = rooms.filter(|room| room[1] > 300.0);
    known.fold(USUAL_SIZE, |size, room| [0, 1].map(|axis| size[axis].min((SCREEN_SHARE[axis] * room[axis]).floor())))
}

/// Tells the panels whether a file can be dropped on the window, so that they offer only what works.
pub fn set_takes_drops(context: &egui::Context, takes_drops: bool) {
    context.data_mut(|data| data.insert_temp(drops_id(), takes_drops));
}

pub fn takes_drops(context: &egui::Context) -> bool {
    context.data(|data| data.get_temp(drops_id())).unwrap_or(true)
}

fn drops_id() -> egui::Id {
    egui::Id::unique("takes drops")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_window_fits_every_screen_of_known_size() {
        let size = |screens: &[([u32; 2], f64)]| window_size(screens.iter().map(|&(size, scale)| (size.into(), scale)));
        assert_eq!(size(&[]), USUAL_SIZE);
        assert_eq!(size(&[([0, 0], 1.0), ([3840, 2160], 2.0)]), USUAL_SIZE);
        assert_eq!(size(&[([2560, 1440], 1.0), ([1366, 768], 1.0)]), [1229.0, 652.0]);
        assert_eq!(size(&[([1920, 1080], 1.5)]), [1152.0, 612.0]);
    }
}
