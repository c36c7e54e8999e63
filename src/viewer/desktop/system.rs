//! Where desktops differ: the event loop, the screen's size, and the drivers.

use std::sync::Arc;
use std::time::Instant;

use winit::dpi::PhysicalSize;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use winit::window::Window;

use crate::error::{Error, Result};
use crate::gpu::{choose_adapter, is_software};
use crate::trace::Backend;
use crate::viewer::BackendChoice;
use crate::viewer::screen::Screen;

const NO_DRIVER: &str = "no graphics driver can draw in this window. Install your GPU's driver, or a software one \
    (Debian and Ubuntu: mesa-vulkan-drivers and libvulkan1), or use `tidelens render`, which needs none";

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

/// A screen for this window. The rays are traced on its device too, if the chosen adapter can draw there.
pub fn open_screen(window: &Arc<Window>, events: &ActiveEventLoop, choice: &BackendChoice) -> Result<Screen> {
    let display = Box::new(events.owned_display_handle());
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle_from_env(display));
    let surface = instance.create_surface(Arc::clone(window)).map_err(|_| Error::failure(NO_DRIVER))?;
    let wanted = wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
    let tracing = tracing_adapter(&instance, choice).filter(|adapter| adapter.is_surface_supported(&surface));
    let is_shared = tracing.is_some();
    let adapter = tracing.or_else(|| pollster::block_on(instance.request_adapter(&wanted)).ok());
    pollster::block_on(Screen::new(surface, &adapter.ok_or_else(|| Error::failure(NO_DRIVER))?, is_shared))
}

/// The adapter that traces the rays, unless the processor does. `auto` takes no software driver.
fn tracing_adapter(instance: &wgpu::Instance, choice: &BackendChoice) -> Option<wgpu::Adapter> {
    let adapter = choose_adapter(instance, choice.adapter.as_deref()).ok()?;
    (choice.backend == Backend::Gpu || choice.backend == Backend::Auto && !is_software(&adapter.get_info()))
        .then_some(adapter)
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
