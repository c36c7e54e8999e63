//! Joining the viewer to a window's device, and parting from one that is lost or no longer wanted.

use super::App;
use crate::error::Error;
use crate::gpu::Gpu;
use crate::render::shorter_slice;
use crate::trace::Backend;
use crate::viewer::render_thread::{BackendChoice, Connection, PictureImage, SharedDevice};
use crate::viewer::ui::Notice;

/// A GPU that fails so often with no sharp picture in between is given up.
const MOST_LOSSES: u32 = 4;

impl App {
    /// Starts rendering: on the window's device, in this format, or with none on a back end of its own.
    pub fn connect(&mut self, device: Option<(Gpu, wgpu::TextureFormat)>) {
        let shared = device.map(|(gpu, format)| SharedDevice { gpu, format, slice: self.graphics.slice });
        let connection = Connection { choice: self.graphics.choice.clone(), shared };
        self.render_thread.connect(Some(connection.clone()));
        self.graphics.connection = Some(connection);
        if let Some((picture, atlas)) = &mut self.picture {
            atlas.set(picture.overlays.atlas.clone(), egui::TextureOptions::NEAREST);
        }
    }

    /// Lets go of all that is on the window's device. Direct3D 12 opens no new one until then.
    pub fn disconnect(&mut self, failure: Option<&Error>) {
        let was_shared = self.graphics.connection.take().is_some_and(|connection| connection.shared.is_some());
        self.render_thread.connect(None);
        if let Some((picture, _)) = &mut self.picture {
            picture.image.take_if(|image| matches!(image, PictureImage::Device(_)));
        }
        let Some(failure) = failure.filter(|_| was_shared) else { return };
        (self.graphics.losses, self.graphics.slice) = (self.graphics.losses + 1, shorter_slice(self.graphics.slice));
        // A page is not told why, and the usual cause is a lack of memory.
        if self.layout.page.is_some() && self.graphics.losses > 1 {
            self.layout.most_pixels /= 2.0;
        }
        if self.graphics.losses < MOST_LOSSES {
            self.layout.notice = Some(Notice::news("The GPU was reset. It now gets its work in smaller slices."));
        } else {
            self.give_up_gpu(failure.clone().noting(format_args!("it failed {MOST_LOSSES} times in a row")));
        }
    }

    /// A back end that was asked for by name is used, or the viewer ends. Only `auto` goes on without it.
    fn give_up_gpu(&mut self, failure: Error) {
        if self.graphics.choice == BackendChoice::default() {
            self.go_on_with_processor(failure);
        } else {
            self.ending = Some(Err(failure));
        }
    }

    pub(super) fn go_on_with_processor(&mut self, failure: Error) {
        self.graphics.switch_to(BackendChoice { backend: Backend::Cpu, adapter: None });
        self.layout.notice = Some(Notice::fault(failure.noting("the processor has taken over")));
    }
}
