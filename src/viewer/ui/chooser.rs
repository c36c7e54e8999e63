//! Choosing a file, within the window, so that no desktop service is needed.

use std::path::{Path, PathBuf};

use egui::{Button, Context, Key, RichText, ScrollArea, TextEdit, Ui};

use super::{theme, widgets};
use crate::platform::folder_of;
use crate::viewer::action::Purpose;
use crate::viewer::session::{file_name, has_extension};
use crate::viewer::snapshot::free_name;

/// A folder with more entries is listed only in part. Any name can still be typed.
const MOST_ENTRIES: usize = 20_000;

pub struct Chooser {
    pub purpose: Purpose,
    folder: PathBuf,
    /// Whether each is a file, and its name: folders first.
    entries: Vec<(bool, String)>,
    name: String,
    /// The file that the user has been warned of replacing.
    doomed: Option<PathBuf>,
    remark: String,
    wants_focus: bool,
}

impl Chooser {
    /// Starts beside the session's `file`, whose name is offered for a scene if it `is_scene`.
    pub fn new(purpose: Purpose, file: Option<&Path>, is_scene: bool) -> Self {
        let folder = file.map_or(Path::new("."), folder_of);
        let name = match file.filter(|file| is_scene && has_extension(file, &["toml"])) {
            Some(file) if purpose == Purpose::SaveScene => file_name(file),
            _ if purpose.saves() => file_name(&free_name(folder, "tidelens", purpose.extensions()[0])),
            _ => String::new(),
        };
        let (entries, remark) = Default::default();
        let mut chooser =
            Self { purpose, folder: folder.into(), entries, name, doomed: None, remark, wants_focus: true };
        chooser.enter(folder);
        chooser
    }

    fn enter(&mut self, folder: &Path) {
        match folder.canonicalize().and_then(|folder| Ok((folder.read_dir()?, folder))) {
            Ok((listing, folder)) => {
                let extensions = self.purpose.extensions();
                let paths = listing.flatten().take(MOST_ENTRIES).map(|entry| entry.path());
                let listed = paths.filter(|path| has_extension(path, &extensions) || path.is_dir());
                self.entries = listed.map(|path| (!path.is_dir(), file_name(&path))).collect();
                self.entries.retain(|(_, name)| !name.starts_with('.'));
                self.entries.extend(folder.parent().map(|_| (false, "..".into())));
                self.entries.sort_by_cached_key(|(is_file, name)| (*is_file, name != "..", name.to_lowercase()));
                (self.folder, self.remark) = (folder, String::new());
            }
            Err(error) => self.remark = format!("Cannot open {}: {error}", folder.display()),
        }
    }

    /// The file that the name stands for, if it will do. A folder is entered.
    fn accept(&mut self) -> Option<PathBuf> {
        let (name, extensions) = (self.name.trim(), self.purpose.extensions());
        let at_home = name.strip_prefix('~').filter(|rest| rest.is_empty() || rest.starts_with(['/', '\\']));
        let at_home = at_home.and_then(|rest| Some(std::env::home_dir()?.join(rest.trim_start_matches(['/', '\\']))));
        let mut path = at_home.unwrap_or_else(|| self.folder.join(name));
        self.wants_focus = true;
        if path.is_dir() {
            self.name.clear();
            self.enter(&path);
            return None;
        }
        if !has_extension(&path, &extensions) && (self.purpose.saves() || !path.exists()) {
            path.add_extension(extensions[0]);
        }
        self.remark = match (self.purpose.saves(), path.exists()) {
            (false, false) => format!("There is no {name} here."),
            (true, true) if self.doomed.replace(path.clone()).as_ref() != Some(&path) => {
                format!("{} exists. Save again to replace it.", file_name(&path))
            }
            (true, false) if !folder_of(&path).is_dir() => {
                format!("There is no folder {}.", folder_of(&path).display())
            }
            _ => return Some(path),
        };
        None
    }

    /// Once the user has decided, returns the file, or none for Cancel.
    pub fn show(&mut self, context: &Context) -> Option<Option<PathBuf>> {
        let modal = theme::modal("chooser").show(context, |ui| {
            ui.set_width(480.0);
            ui.heading(self.purpose.title());
            widgets::remark(ui, self.folder.display().to_string());
            let is_picked = self.list(ui);
            let is_entered = self.name_field(ui);
            ui.label(RichText::new(&self.remark).color(theme::WARM));
            ui.horizontal(|ui| {
                let is_pressed = widgets::button(ui, if self.purpose.saves() { "Save" } else { "Open" }).clicked();
                let is_cancelled = widgets::button(ui, "Cancel").clicked();
                let chosen = (is_picked || is_entered || is_pressed).then(|| self.accept()).flatten();
                (chosen.is_some() || is_cancelled).then_some(chosen)
            })
        });
        modal.should_close().then_some(None).or(modal.inner.inner)
    }

    /// Returns whether a file was picked with a double click.
    fn list(&mut self, ui: &mut Ui) -> bool {
        let (mut is_picked, mut entered) = (false, None);
        let height = (ui.content_rect().height() - 260.0).clamp(60.0, 300.0);
        egui::Frame::new().fill(theme::WELL).corner_radius(5).inner_margin(6).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let list = ScrollArea::vertical().id_salt(&self.folder).min_scrolled_height(height).max_height(height);
            list.auto_shrink(false).show_rows(ui, ui.spacing().interact_size.y, self.entries.len(), |ui, rows| {
                for (is_file, name) in &self.entries[rows] {
                    let text = if *is_file {
                        RichText::new(name)
                    } else {
                        RichText::new(format!("{name}/")).color(theme::ACCENT)
                    };
                    let entry = ui.add(Button::selectable(*name == self.name, text).truncate());
                    if entry.clicked() && *is_file {
                        (self.name, is_picked) = (name.clone(), entry.double_clicked());
                    } else if entry.clicked() {
                        entered = Some(self.folder.join(name));
                    }
                }
            });
        });
        entered.iter().for_each(|folder| self.enter(folder));
        is_picked
    }

    /// Returns whether Enter was pressed in it.
    fn name_field(&mut self, ui: &mut Ui) -> bool {
        let field =
            TextEdit::singleline(&mut self.name).hint_text("A name, or a whole path").desired_width(f32::INFINITY);
        let mut field = field.margin(6).show(ui);
        // A modal's first pass only measures it.
        if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
            field.response.request_focus();
            let whole = [0, self.name.chars().count()].map(egui::text::CCursor::new);
            field.state.cursor.set_char_range(Some(egui::text::CCursorRange::two(whole[0], whole[1])));
            field.state.store(ui.ctx(), field.response.id);
        }
        field.response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_replaced_only_when_asked_twice_and_folders_are_entered() {
        let temporary = tempfile::tempdir().unwrap();
        let folder = temporary.path().canonicalize().unwrap();
        std::fs::create_dir(folder.join("zoo")).unwrap();
        ["old.toml", "notes.txt"].iter().for_each(|name| std::fs::write(folder.join(name), "").unwrap());
        let mut chooser = Chooser::new(Purpose::SaveScene, Some(&folder.join("old.toml")), true);
        assert_eq!(chooser.entries, [(false, "..".into()), (false, "zoo".into()), (true, "old.toml".into())]);
        assert_eq!([chooser.accept(), chooser.accept()], [None, Some(folder.join("old.toml"))]);
        let mut accept = |name: &str| {
            chooser.name = name.into();
            chooser.accept()
        };
        assert_eq!([accept("none/new"), accept("zoo"), accept("a.b")], [None, None, Some(folder.join("zoo/a.b.toml"))]);
    }
}
