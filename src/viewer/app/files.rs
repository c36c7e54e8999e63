//! Choosing, opening and saving files.

use std::path::{Path, PathBuf};

use super::App;
use crate::error::Result;
use crate::lesson::Lesson;
use crate::shade::SkyKind;
use crate::tide::{Tide, TideKind, TideSettings, is_table};
use crate::viewer::action::{Purpose, TABLE_EXTENSIONS};
use crate::viewer::render_thread::FrameRequest;
use crate::viewer::session::{has_extension, is_panorama, show_panorama};
use crate::viewer::snapshot::free_name;
use crate::viewer::ui::Notice;

impl App {
    /// A page saves by a download, which needs no dialog.
    pub(super) fn choose(&mut self, purpose: Purpose) {
        if self.layout.page.is_some() && purpose.saves() {
            self.take_files(purpose, &[free_name(Path::new(""), "tidelens", purpose.extensions()[0])]);
        } else {
            self.wanted_file = Some(purpose);
        }
    }

    /// Takes files that came together. Where one is a lesson or a scene, the others are taken to be what it names.
    pub fn take_files(&mut self, purpose: Purpose, paths: &[PathBuf]) {
        if self.kiosk.is_some() || paths.is_empty() {
            return;
        }
        let is_scene = |path: &&PathBuf| !is_panorama(path) && !has_extension(path, &TABLE_EXTENSIONS);
        let main = paths.iter().find(|path| Lesson::is_in(path)).or_else(|| paths.iter().find(is_scene));
        for path in main.filter(|_| purpose == Purpose::Open).map_or(paths, std::slice::from_ref) {
            self.attempt(|app| app.use_file(purpose, path));
        }
        // A file may have taken the place of another of its name.
        if !purpose.saves() {
            self.render_thread.forget();
        }
    }

    pub(super) fn screenshot(&mut self, path: Option<PathBuf>) {
        if let Some((size, mut connection)) = self.layout.size.zip(self.graphics.connection.clone()) {
            connection.choice.backend = self.in_use.backend;
            self.snapshots.take(FrameRequest { scene: self.scene().clone(), size }, connection, path);
            self.layout.notice = Some(Notice::news("Saving the picture at full quality…"));
        }
    }

    fn use_file(&mut self, purpose: Purpose, path: &Path) -> Result<()> {
        match purpose {
            Purpose::SavePicture => self.screenshot(Some(path.to_owned())),
            Purpose::SaveScene => {
                // A preview's frame is not what the user has made, but a lesson's is what the user sees.
                let scene = if self.session.tour.is_some() { self.scene() } else { &self.session.scene };
                self.session.save(&scene.clone(), path)?;
                self.layout.notice = Some(Notice::news(format!("Saved {}", path.display())));
            }
            Purpose::Open if is_panorama(path) => self.use_file(Purpose::Panorama, path)?,
            Purpose::Open if has_extension(path, &TABLE_EXTENSIONS) => {
                self.use_file(if is_table(path) { Purpose::Table } else { Purpose::Catalogue }, path)?;
            }
            Purpose::Open => {
                if Lesson::is_in(path) {
                    self.session.open_lesson(path, false)
                } else {
                    self.session.open_scene(Some(path), &[])
                }?;
                self.layout.notice = None;
                self.render_thread.forget();
                self.begin_scene();
            }
            Purpose::Panorama => self.change(|scene| show_panorama(scene, path)),
            Purpose::Catalogue => self.change(|scene| {
                (scene.sky.kind, scene.sky.catalogue) = (SkyKind::Stars, Some(path.to_owned()));
            }),
            Purpose::Table => self.change(|scene| {
                let file = Some(path.to_owned());
                scene.tide = TideSettings { kind: TideKind::Table, file, ..Default::default() };
                // Light shows the tide as it was, so the table's end is the one time that it is sure to cover.
                let span = Tide::new(&scene.tide).ok().and_then(|tide| tide.known_span());
                scene.camera.time = span.map_or(scene.camera.time, |span| *span.end());
            }),
        }
        Ok(())
    }
}
