//! The desktop's own file dialog. The viewer goes on while it is open.

use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::time::{Duration, Instant};

use flume::Receiver;
use winit::window::Window;

use crate::platform::{background, folder_of};
use crate::viewer::action::Purpose;
use crate::viewer::app::App;
use crate::viewer::background_query::wake;
use crate::viewer::session::{file_name, has_extension};
use crate::viewer::snapshot::free_name;
use crate::viewer::ui::Notice;

/// `rfd` gives one answer for Cancel and for a desktop with no dialog. Nobody cancels as quickly as this.
const QUICKEST_CANCEL: Duration = Duration::from_millis(700);
const NO_DIALOG: &str = "This desktop has no file dialog: install xdg-desktop-portal or zenity.";

enum Answer {
    File(PathBuf),
    Cancel,
    NoDialog,
}

#[derive(Default)]
pub struct FileDialog(Option<(Purpose, Receiver<Answer>)>);

impl FileDialog {
    /// Gives the viewer an open dialog's answer, and opens one if it is wanted.
    pub fn update(&mut self, app: &mut App, context: &egui::Context, window: &Window) {
        if let Some((purpose, answers)) = self.0.take_if(|open| !open.1.is_empty() || open.1.is_disconnected()) {
            act_on(app, purpose, answers.try_recv().unwrap_or(Answer::NoDialog));
            wake(context);
        }
        let Some(purpose) = app.wanted_file.take().filter(|_| self.0.is_none()) else { return };
        let (usual, opened) = (usual_path(app, purpose), Instant::now());
        let dialog = rfd::AsyncFileDialog::new().set_parent(window).set_title(purpose.title());
        let dialog = dialog.add_filter("Files for tidelens", &purpose.extensions()).set_directory(folder_of(&usual));
        // macOS opens a dialog only from the main thread. Any thread may wait for it.
        let choice: Pin<Box<dyn Future<Output = _> + Send>> = if purpose.saves() {
            Box::pin(dialog.set_file_name(file_name(&usual)).save_file())
        } else {
            Box::pin(dialog.pick_file())
        };
        let ((sender, answers), context) = (flume::bounded(1), context.clone());
        background::spawn(async move || {
            drop(sender.send(match choice.await {
                Some(file) => Answer::File(file.path().into()),
                None if opened.elapsed() < QUICKEST_CANCEL => Answer::NoDialog,
                None => Answer::Cancel,
            }));
            wake(&context);
        });
        self.0 = Some((purpose, answers));
    }
}

/// A new name beside the session's file.
fn new_path(app: &App, purpose: Purpose) -> PathBuf {
    let folder = app.session.file.as_deref().map_or(Path::new("."), folder_of);
    free_name(&std::path::absolute(folder).unwrap_or_default(), "tidelens", purpose.extensions()[0])
}

/// A scene is offered its own name, unless that is a lesson's or a picture's.
fn usual_path(app: &App, purpose: Purpose) -> PathBuf {
    let is_own = purpose == Purpose::SaveScene && app.session.tour.is_none();
    let own = app.session.file.as_deref().filter(|file| is_own && has_extension(file, &["toml"]));
    own.and_then(|file| std::path::absolute(file).ok()).unwrap_or_else(|| new_path(app, purpose))
}

fn act_on(app: &mut App, purpose: Purpose, answer: Answer) {
    match answer {
        Answer::File(mut path) if purpose.saves() && !has_extension(&path, &purpose.extensions()) => {
            path.add_extension(purpose.extensions()[0]);
            // The dialog has not asked whether to replace this one.
            if path.exists() {
                let text = format!("{} exists. To replace it, choose it by its whole name.", file_name(&path));
                return app.layout.notice = Some(Notice::fault(text));
            }
            app.take_files(purpose, &[path]);
        }
        Answer::File(path) => app.take_files(purpose, &[path]),
        Answer::Cancel => {}
        Answer::NoDialog if purpose.saves() => {
            app.take_files(purpose, &[new_path(app, purpose)]);
            let outcome = app.layout.notice.take().map(|notice| notice.text).unwrap_or_default();
            app.layout.notice = Some(Notice::fault(format!("{outcome}\n{NO_DIALOG}")));
        }
        Answer::NoDialog => {
            app.layout.notice = Some(Notice::fault(format!("{NO_DIALOG} Or run: tidelens view FILE")));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;
    use crate::viewer::{Opening, Options};

    #[test]
    fn no_file_is_replaced_unasked_and_a_scene_is_saved_even_with_no_dialog() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        std::fs::write(path("old.toml"), "version = 1").unwrap();
        let options = Options { opening: Opening::Scene(Some(path("old.toml")), Vec::new()), ..Default::default() };
        let mut app = App::new(&egui::Context::default(), &options).unwrap();
        app.session.scene.camera.fov = 33.0;
        assert_eq!(usual_path(&app, Purpose::SaveScene), path("old.toml"));
        assert_eq!(usual_path(&app, Purpose::SavePicture), path("tidelens-001.png"));
        let mut notice = |purpose, answer| {
            act_on(&mut app, purpose, answer);
            app.layout.notice.take().map(|notice| notice.text).unwrap_or_default()
        };
        assert!(notice(Purpose::SaveScene, Answer::File(path("old"))).contains("old.toml exists"));
        assert!(notice(Purpose::SaveScene, Answer::File(path("a.b"))).ends_with("a.b.toml"));
        assert!(notice(Purpose::SaveScene, Answer::NoDialog).contains("tidelens-001.toml\nThis desktop has no"));
        assert!(notice(Purpose::Open, Answer::NoDialog).contains("zenity"));
        assert_eq!(notice(Purpose::SaveScene, Answer::Cancel), "");
        let fov = |name| Scene::load(path(name)).unwrap().camera.fov;
        assert_eq!(["old.toml", "a.b.toml", "tidelens-001.toml"].map(fov), [60.0, 33.0, 33.0]);
    }
}
