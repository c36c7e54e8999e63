//! The whole viewer without a window: made-up input goes in, and the scene and the pictures are checked.

use std::path::Path;
use std::time::{Duration, Instant};

use egui::{Context, Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, pos2, vec2};

use super::action::{Action, Purpose};
use super::app::App;
use super::render_thread::Subject;
use super::tour::{Cue, Kiosk};
use super::{BackendChoice, Opening, Options, Page, widgets};
use crate::camera::{ObserverKind, observer_frame, spatial};
use crate::scene::{Link, Scene};
use crate::spacetime::Chart;
use crate::tide::TideKind;
use crate::trace::Backend;

pub fn subject(preset: &str, overrides: &[&str]) -> Subject {
    let overrides: Vec<String> = overrides.iter().map(|text| text.to_string()).collect();
    let scene = Scene::open(Some(Path::new(preset)), &overrides).unwrap();
    let spacetime = scene.spacetime().unwrap();
    let frame = observer_frame(&spacetime, &scene.camera).unwrap();
    Subject { event: frame.event, scene, spacetime: spacetime.in_chart(frame.chart) }
}

struct Harness {
    context: Context,
    app: App,
    /// Its own clock, which moves a twentieth of a second with each frame.
    time: f64,
    size: egui::Vec2,
}

impl Harness {
    fn with(options: Options) -> Self {
        let (context, backend) = (Context::default(), BackendChoice { backend: Backend::Cpu, adapter: None });
        // The window is tall, to show every control.
        let size = vec2(800.0, 1400.0);
        let mut viewer =
            Self { app: App::new(&context, &Options { backend, ..options }).unwrap(), context, time: 0.0, size };
        viewer.app.connect(None);
        viewer.until("a picture", |app| app.picture.is_some());
        viewer
    }

    fn open(name: impl AsRef<Path>) -> Self {
        let opening = Opening::Scene(Some(name.as_ref().into()), vec!["sky.kind=grid".into()]);
        Self::with(Options { opening, ..Default::default() })
    }

    /// The pixels are large, to make the pictures small.
    fn input(&mut self, events: Vec<Event>) -> RawInput {
        self.time += 0.05;
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, self.size));
        let mut input = RawInput { screen_rect, time: Some(self.time), events, ..Default::default() };
        input.viewports.entry(input.viewport_id).or_default().native_pixels_per_point = Some(0.125);
        input
    }

    fn run(&mut self, input: RawInput) {
        self.context.run_ui(input, |ui| self.app.frame(ui)).textures_delta.clear();
    }

    fn send(&mut self, events: Vec<Event>) {
        let input = self.input(events);
        self.run(input);
    }

    fn until(&mut self, what: &str, is_so: impl Fn(&App) -> bool) {
        let started = Instant::now();
        self.send(Vec::new());
        while !is_so(&self.app) {
            assert!(started.elapsed() < Duration::from_secs(120), "never came: {what}");
            std::thread::sleep(Duration::from_millis(10));
            self.send(Vec::new());
        }
    }

    fn settle(&mut self) {
        self.until("the sharp picture", App::is_settled);
    }

    fn key(&mut self, modifiers: Modifiers, key: Key) {
        let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.send(vec![Event::ModifiersChanged(modifiers), event(true)]);
        self.send(vec![event(false), Event::ModifiersChanged(Modifiers::NONE)]);
    }

    /// A point so far across a control.
    fn place(&mut self, name: &str, across: f32) -> Pos2 {
        (0..2).for_each(|_| self.send(Vec::new()));
        let controls = widgets::controls(&self.context);
        let [left, top, right, bottom] = *controls.get(name).unwrap_or_else(|| panic!("no {name} in {controls:?}"));
        pos2(left + (right - left) * across, top.midpoint(bottom)) / self.context.pixels_per_point()
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        self.send(vec![Event::PointerMoved(pos)]);
        self.send(vec![Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        }]);
    }

    fn drag(&mut self, name: &str, from: f32, to: f32) {
        let [from, to] = [from, to].map(|across| self.place(name, across));
        self.button(from, true);
        self.button(to, false);
    }

    fn click(&mut self, name: &str) {
        self.drag(name, 0.5, 0.5);
    }

    fn notice(&self) -> &str {
        self.app.layout.notice.as_ref().map_or("", |notice| &notice.text)
    }
}

#[test]
fn showing_the_panels_changes_nothing() {
    for preset in ["moments", "flyby", "orbit", "table", "dome", "plunge"] {
        let mut viewer = Harness::open(preset);
        ["Advanced", "Camera", "Look", "Film"].iter().for_each(|name| viewer.click(name));
        assert_eq!(viewer.app.session.scene, viewer.app.session.original, "{preset}");
    }
}

#[test]
fn everything_can_be_drawn_in_a_window_of_any_size() {
    let mut viewer = Harness::with(Options { opening: Opening::Lesson("heating".into()), ..Default::default() });
    viewer.drag("Picture", 0.9, 0.9);
    viewer.key(Modifiers::NONE, Key::C);
    viewer.settle();
    for key in [Key::H, Key::F5, Key::F5] {
        viewer.key(Modifiers::NONE, key);
        for size in [[1.0, 1.0], [9000.0, 20.0], [20.0, 9000.0], [160.0, 160.0], [560.0, 300.0]] {
            viewer.size = size.into();
            (0..3).for_each(|_| viewer.send(Vec::new()));
            assert!(viewer.app.layout.size.is_some_and(|size| !size.contains(&0)));
        }
    }
    viewer.settle();
}

#[test]
fn every_slider_at_either_end_leaves_a_picture_of_a_valid_scene() {
    let tours: [(&str, &[&str], &[&str]); 6] = [
        ("pair", &[], &["Distance", "Mass", "Eccentricity"]),
        ("binary", &[], &["Distance", "Mass", "Eccentricity", "Gain"]),
        ("orbit", &[], &["Distance", "Mass"]),
        ("default", &["Advanced", "Set the fade by hand"], &["Fade starts", "Fade ends", "Rate of turning"]),
        ("default", &["Camera", "Moving"], &["Speed forward", "Speed upward", "Field of view", "Distance"]),
        ("disk", &["Look"], &["Inner edge", "Outer edge", "Temperature", "Exposure"]),
    ];
    for (preset, clicks, sliders) in tours {
        let mut viewer = Harness::open(preset);
        clicks.iter().for_each(|name| viewer.click(name));
        // A refused slider springs back to the last picture's scene.
        viewer.settle();
        for (slider, end) in sliders.iter().flat_map(|slider| [(slider, 1.1), (slider, -0.1)]) {
            let before = viewer.app.scene().clone();
            viewer.drag(slider, 0.4, end);
            viewer.until(slider, |app| app.picture.as_ref().unwrap().0.subject.scene == *app.scene());
            assert!(
                *viewer.app.scene() != before || viewer.notice().contains("too strong"),
                "{slider}: {}",
                viewer.notice()
            );
        }
    }
}

#[test]
fn a_tide_that_is_too_strong_springs_back_with_plain_words() {
    let mut viewer = Harness::open("default");
    ["Advanced", "Set the fade by hand"].iter().for_each(|name| viewer.click(name));
    let end = viewer.place("Gain", 0.99);
    viewer.button(end, true);
    viewer.until("the refusal", |app| app.layout.notice.is_some());
    assert!(viewer.app.scene().tide.gain > 50.0 && viewer.notice().starts_with("That tide is too strong"));
    viewer.button(end, false);
    viewer.settle();
    assert_eq!(viewer.app.scene().tide.gain, 1.0);
}

#[test]
fn the_look_changes_without_a_ray_and_can_be_undone() {
    let mut viewer = Harness::open("default");
    viewer.settle();
    let traced = |viewer: &Harness| viewer.app.state([0, 0], 0)["traced"].clone();
    let before = traced(&viewer);
    ["Look", "Black", "Paint", "A globe's grid"].iter().for_each(|name| viewer.click(name));
    viewer.settle();
    viewer.drag("Exposure", 0.5, 0.9);
    viewer.settle();
    assert!(viewer.app.scene().film.exposure > 4.0 && traced(&viewer) == before);
    viewer.key(Modifiers::COMMAND, Key::Z);
    assert_eq!((viewer.app.scene().film.exposure, viewer.app.scene().horizon.paint), (0.0, crate::shade::Paint::Grid));
}

#[test]
fn the_wipe_a_click_and_the_keys_act_on_the_picture() {
    let mut viewer = Harness::open("default");
    viewer.click("Compare");
    let [wipe, left] = [viewer.place("Wipe", 0.5), viewer.place("Picture", 0.25)];
    viewer.button(wipe, true);
    viewer.button(left, false);
    assert_eq!((viewer.app.scene().overlay.split, viewer.app.scene().camera.position), (Some(0.25), [0.0, -15.0, 0.0]));
    viewer.drag("Picture", 0.7, 0.7);
    viewer.place("This ray, seen from outside", 0.5);
    viewer.key(Modifiers::NONE, Key::W);
    assert!((-15.0..-13.0).contains(&(viewer.app.scene().camera.position[1] - 0.01)));
}

#[test]
fn letting_go_ends_inside_the_hole_and_climbing_back_undoes_it() {
    let mut viewer = Harness::open("default");
    viewer.app.player.speed = 20.0;
    viewer.click("Let go");
    viewer.until("the end of the fall", |app| !app.player.is_playing && app.is_settled());
    assert!(spatial(viewer.app.picture.as_ref().unwrap().0.subject.event).length() < 0.35, "{}", viewer.notice());
    assert_eq!(viewer.app.scene().camera.observer, ObserverKind::Falling);
    assert!(viewer.app.scene().camera.forward().normalize().x > 0.9, "the head has turned to the shadow's edge");
    viewer.click("Climb back");
    assert_eq!(viewer.app.session.scene, viewer.app.session.original);
}

#[test]
fn time_plays_pauses_and_scrubs() {
    let mut viewer = Harness::open("schwarzschild");
    ["Source", "A companion"].iter().for_each(|name| viewer.click(name));
    assert_eq!(viewer.app.scene().tide.kind, TideKind::Pair);
    viewer.settle();
    viewer.click("Play");
    viewer.until("time to pass", |app| app.scene().camera.time > 10.0);
    viewer.drag("Time", 0.2, 0.5);
    let period = viewer.app.scene().spacetime().unwrap().matched().unwrap().pair.period().unwrap();
    assert!(!viewer.app.player.is_playing && (viewer.app.scene().camera.time / period - 0.5).abs() < 0.01);
    ["Source", "A companion's tide, exaggerated"].iter().for_each(|name| viewer.click(name));
    assert_eq!(viewer.app.scene().tide.kind, TideKind::Binary);
}

#[test]
fn the_camera_rides_with_either_hole_and_compares_only_at_the_first() {
    let mut viewer = Harness::open("pair");
    viewer.settle();
    for (name, chart, compares) in [("Companion", Chart::Companion, false), ("The hole", Chart::Hole, true)] {
        ["Camera", name, "Compare"].iter().for_each(|name| viewer.click(name));
        viewer.settle();
        assert_eq!(viewer.app.picture.as_ref().unwrap().0.subject.spacetime.chart(), chart);
        assert_eq!(viewer.app.scene().overlay.split.is_some(), compares);
    }
    viewer.click("The sky");
    assert_eq!((viewer.app.scene().camera.frame, viewer.app.scene().overlay.split), (Chart::Centre.into(), None));
}

#[test]
fn keyframes_are_added_previewed_and_saved() {
    let (mut viewer, folder) = (Harness::open("default"), tempfile::tempdir().unwrap());
    ["Film", "Add this view"].iter().for_each(|name| viewer.click(name));
    viewer.drag("Picture", 0.3, 0.6);
    viewer.key(Modifiers::NONE, Key::K);
    let made = viewer.app.scene().clone();
    viewer.click("Preview the path");
    viewer.until("the film", |app| app.player.frame().is_some());
    assert!(viewer.app.scene().camera.position[0].abs() < 1.0 && made.camera.position[0] < -10.0);
    viewer.app.take_files(Purpose::SaveScene, &[folder.path().join("path.toml")]);
    viewer.until("its end", |app| !app.player.is_playing);
    assert!((viewer.app.scene().camera.position[0] - made.camera.position[0]).abs() < 1e-12);
    assert_eq!((Scene::load(folder.path().join("path.toml")).unwrap(), made.animation.keyframes.len()), (made, 2));
}

#[test]
fn a_changed_file_is_reloaded_and_a_broken_one_leaves_the_scene() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("scene.toml");
    let write = |text: &str| std::fs::write(&file, format!("version = 1\n{text}")).unwrap();
    write("camera.fov = 50");
    let mut viewer = Harness::open(&file);
    write("camera.fov = 110");
    viewer.until("the new scene", |app| app.scene().camera.fov == 110.0 && app.is_settled());
    let too_strong = "tide = { E2.xx = 1, fade = [9, 18] }";
    for (text, fault) in [("camera.fov = 'wide'", "line 2: camera.fov"), (too_strong, "tide.gain: the tide is")] {
        write(text);
        viewer.until(fault, |app| app.layout.notice.as_ref().is_some_and(|notice| notice.text.contains(fault)));
        assert_eq!(viewer.app.scene().camera.fov, 110.0);
    }
}

#[derive(Debug)]
struct Dropped(std::path::PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn a_dropped_file_is_taken_for_what_it_is() {
    let (mut viewer, folder) = (Harness::open("default"), tempfile::tempdir().unwrap());
    let [sky, broken, scene] =
        ["sky.png", "broken.jpg", "a.toml"].map(|name| folder.path().canonicalize().unwrap().join(name));
    image::RgbImage::from_pixel(64, 32, image::Rgb([0, 200, 0])).save(&sky).unwrap();
    std::fs::write(&broken, "no picture").unwrap();
    std::fs::write(&scene, "version = 1\nsky.kind = 'black'\ncamera.fov = 33").unwrap();
    let mut drop = |path: &Path| {
        let input =
            RawInput { dropped_files: vec![std::sync::Arc::new(Dropped(path.into()))], ..viewer.input(Vec::new()) };
        viewer.run(input);
        viewer.settle();
        (viewer.app.scene().clone(), viewer.app.title(), viewer.notice().to_owned())
    };
    assert_eq!(drop(&sky).0.sky.panorama.as_ref(), Some(&sky));
    let (kept, _, notice) = drop(&broken);
    assert!(kept.sky.panorama == Some(sky) && notice.contains("broken.jpg"), "{notice}");
    assert_eq!(drop(&scene).0.camera.fov, 33.0);
    assert!(drop(Path::new("tests/data/lesson-v1.toml")).1.starts_with("Marées, step 1"));
}

#[test]
fn a_clicker_steps_through_the_lessons_and_presents() {
    let mut viewer = Harness::with(Options { opening: Opening::Lesson("lensing".into()), ..Default::default() });
    for (key, title) in [
        (Key::PageDown, "Lensing and the photon ring, step 2"),
        (Key::ArrowLeft, "Lensing and the photon ring, step 1"),
        (Key::PageUp, "The shadow, step 4"),
    ] {
        viewer.key(Modifiers::NONE, key);
        assert!(viewer.app.title().starts_with(title), "{}", viewer.app.title());
    }
    viewer.key(Modifiers::SHIFT, Key::F5);
    let names: Vec<_> = widgets::controls(&viewer.context).into_keys().collect();
    assert_eq!(names, ["Next step", "Picture", "Previous step"]);
    viewer.key(Modifiers::NONE, Key::Escape);
    assert!(!viewer.app.layout.presents);
}

#[test]
fn a_kiosk_loops_waits_for_its_visitor_and_then_resets() {
    let mut kiosk = Kiosk::new(45.0);
    assert_eq!([0.0, 10.0, 12.0].map(|now| kiosk.cue(now, 10.0)), [Cue::Wait(10.0), Cue::Next, Cue::Wait(8.0)]);
    kiosk.touch(15.0);
    assert_eq!([30.0, 60.0, 70.0].map(|now| kiosk.cue(now, 10.0)), [Cue::Wait(30.0), Cue::Reset, Cue::Next]);

    let opening = Opening::Lesson("magnetic".into());
    let mut viewer = Harness::with(Options { opening, presents: true, kiosk: Some(45.0), ..Default::default() });
    let wait = |viewer: &mut Harness| {
        viewer.time += 100.0;
        viewer.send(Vec::new());
        viewer.app.session.tour.as_ref().unwrap().index()
    };
    assert_eq!([(); 4].map(|()| wait(&mut viewer)), [1, 2, 0, 1]);
    viewer.drag("Picture", 0.3, 0.6);
    [Key::Escape, Key::F5].into_iter().for_each(|key| viewer.key(Modifiers::NONE, key));
    assert!(viewer.app.layout.presents && viewer.app.session.scene != viewer.app.session.original);
    assert!(wait(&mut viewer) == 0 && viewer.app.session.scene == viewer.app.session.original);
    assert!(!Action::Choose(Purpose::Open).suits_kiosk() && !Action::Screenshot.suits_kiosk());
}

#[test]
fn a_link_restores_a_lessons_step_with_its_edits_and_its_figures() {
    let follow = |address: &str| {
        let page = Some(Page { address: "https://example.org/?old".into(), ..Default::default() });
        Harness::with(Options { page, ..Default::default() }.following(Link::parse(address).unwrap()))
    };
    let mut viewer = follow("?lesson=SHADOW&step=2");
    viewer.drag("Picture", 0.1, 0.3);
    viewer.key(Modifiers::NONE, Key::V);
    let address = viewer.app.address().unwrap();
    assert!(address.starts_with("https://example.org/#link=1&lesson=shadow&step=2&shape="), "{address}");
    let mut again = follow(&address);
    assert!(again.app.scene() == viewer.app.scene() && viewer.app.session.original != viewer.app.session.scene);
    assert_eq!((again.app.title(), again.app.address().unwrap()), (viewer.app.title(), address));
    again.key(Modifiers::NONE, Key::ArrowRight);
    assert!(again.app.title().contains("step 3"));

    let own = follow("?scene=grid&title=Mine&caption=Look%0Ahere&present").app.address().unwrap();
    assert!(own.contains("#link=1&title=Mine&caption=Look+here&present&data="), "{own}");
    assert!(follow("?lesson=shadow&step=99").app.title().contains("step 4"));
}

#[test]
fn a_drag_within_one_frame_moves_the_camera_as_a_slow_one_does() {
    let [mut slow, mut quick] = [(); 2].map(|()| Harness::open("schwarzschild"));
    slow.drag("Picture", 0.3, 0.6);
    let [from, to] = [0.3, 0.6].map(|across| quick.place("Picture", across));
    let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
    let button = |pos, pressed| [Event::PointerMoved(pos), Event::PointerButton { pos, button, pressed, modifiers }];
    quick.send([button(from, true), button(to, false)].concat());
    (0..2).for_each(|_| quick.send(Vec::new()));
    assert_ne!(slow.app.session.scene.camera, slow.app.session.original.camera);
    assert_eq!(quick.app.session.scene.camera, slow.app.session.scene.camera);
}
