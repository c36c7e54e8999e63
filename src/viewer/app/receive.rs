//! Taking in what has happened elsewhere: new pictures, saved ones, and files that were changed or dropped.

use egui::TextureOptions;

use super::App;
use crate::error::{Error, ErrorKind};
use crate::viewer::action::Purpose;
use crate::viewer::render_thread::{Picture, Report};
use crate::viewer::session::file_name;
use crate::viewer::ui::Notice;

impl App {
    pub(super) fn receive(&mut self) {
        for report in self.render_thread.reports() {
            match report {
                Report::Opened(in_use) => self.in_use = in_use,
                Report::NotOpened(error) if self.picture.is_none() => self.ending = Some(Err(error)),
                Report::NotOpened(error) => self.go_on_with_processor(error),
                Report::Picture(picture) => self.show(picture),
                // With no good picture to keep, the fault is in what the viewer was started with.
                Report::Refused(_, error) if self.picture.is_none() => self.ending = Some(Err(error)),
                Report::Refused(request, error) => {
                    self.show_refusal(&error);
                    self.refused = (error.kind() == ErrorKind::Input).then_some(request);
                }
            }
        }
        while let Some(result) = self.snapshots.result() {
            let saved = |path: std::path::PathBuf| Notice::news(format!("Saved {}", path.display()));
            self.layout.notice = Some(result.map_or_else(Notice::fault, saved));
        }
        for path in self.watcher.changes() {
            self.attempt(|app| {
                let is_scene = app.session.file.as_ref() == Some(&path);
                if is_scene && !app.session.reload().map_err(|error| error.noting("the last good scene stays"))? {
                    app.layout.notice.take_if(|notice| notice.is_fault);
                    return Ok(());
                }
                (app.layout.notice, app.is_edited) =
                    (Some(Notice::news(format!("Reloaded {}", file_name(&path)))), false);
                if is_scene {
                    app.begin_scene()
                } else {
                    app.render_thread.forget()
                }
                Ok(())
            });
        }
        let dropped = self.context.input(|input| input.raw.dropped_files.clone());
        self.take_files(Purpose::Open, &dropped.iter().map(|file| file.path().to_owned()).collect::<Vec<_>>());
    }

    fn show(&mut self, picture: Picture) {
        self.counts = [self.counts[0] + 1, self.counts[1] + u64::from(picture.tracing_seconds.is_some())];
        if picture.is_sharp() {
            self.graphics.losses = 0;
        }
        if !picture.sky_notes.is_empty()
            && self.picture.as_ref().is_none_or(|(old, _)| old.sky_notes != picture.sky_notes)
        {
            self.layout.notice = Some(Notice::fault(picture.sky_notes.join("\n")));
        }
        let atlas = picture.overlays.atlas.clone();
        let texture = match self.picture.take() {
            Some((before, texture)) if std::sync::Arc::ptr_eq(&before.overlays, &picture.overlays) => texture,
            Some((_, mut texture)) => {
                texture.set(atlas, TextureOptions::NEAREST);
                texture
            }
            None => self.context.load_texture("overlays", atlas, TextureOptions::NEAREST),
        };
        self.picture = Some((picture, texture));
    }

    /// A fault in a file is given with its line and key. One made with the controls is put in a visitor's words.
    pub(super) fn show_refusal(&mut self, error: &Error) {
        let plain = match error.key().filter(|_| self.is_edited) {
            Some("tide.gain") => "That tide is too strong for the theory behind the picture, so it stops here.",
            Some("camera.position") => "Nothing can hover there. Move further out, or weaken the tide.",
            Some("camera.proper_time") => "The fall would be over by then. Wind it back a little first.",
            _ => return self.layout.notice = Some(Notice::fault(error)),
        };
        self.layout.notice = Some(Notice::fault(plain));
    }
}
