//! What moves by itself: time, a fall, or a film.

use std::time::Duration;

use glam::DVec2;

use super::background_query::BackgroundQuery;
use super::navigate;
use super::render_thread::Subject;
use crate::camera::{CameraSettings, ObserverKind};
use crate::error::Result;
use crate::lesson::Play;
use crate::scene::Scene;
use crate::spacetime::{Chart, Spacetime};
use crate::tide::{Tide, TideSettings};
use crate::timeline::{Fall, Timeline, natural_run};

/// How long it takes to play an orbit, a flyby or a fall.
const RUN_SECONDS: f64 = 16.0;
/// How fast the camera circles when nothing else would move, in radians a second.
const CIRCLING: f64 = 0.25;

/// What the play button and the slider beside it act on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Track {
    /// Its length in seconds.
    Film(f64),
    Fall,
    /// The first and the last v.
    Time([f64; 2]),
    /// Nothing depends on time.
    Steady,
}

struct Film {
    play: Play,
    seconds: f64,
    /// None until the timeline is ready.
    frame: Option<Scene>,
}

pub struct Player {
    pub is_playing: bool,
    pub speed: f64,
    pub track: Track,
    film: Option<Film>,
    fall: Option<Fall>,
    timelines: BackgroundQuery<Scene, Result<Timeline>>,
    falls: BackgroundQuery<(TideSettings, CameraSettings), Result<Fall>>,
}

/// The span of v in which the tide does all that it does. It is empty if nothing changes.
pub fn time_run(scene: &Scene, tide: &Tide) -> [f64; 2] {
    let mut scene = scene.still();
    scene.camera.time = 0.0;
    natural_run(&scene, tide, RUN_SECONDS)
}

/// How far the head has turned at this stage of a fall, in radians. It follows the shadow's edge, since the shadow
/// would otherwise fill the picture.
fn head_turn(progress: f64) -> f64 {
    1.2 * ((progress - 0.6) / 0.4).clamp(0.0, 1.0).powi(2)
}

impl Player {
    pub fn new(context: &egui::Context) -> Self {
        let fall = |(tide, camera): &_| Fall::new(&Spacetime::new(tide)?, camera);
        let (timelines, falls) = (
            BackgroundQuery::new(context, Duration::ZERO, Timeline::new),
            BackgroundQuery::new(context, Duration::ZERO, fall),
        );
        Self { is_playing: false, speed: 1.0, track: Track::Steady, film: None, fall: None, timelines, falls }
    }

    /// Plays the scene's animation. The scene itself stays as it is.
    pub fn start_film(&mut self, play: Play) {
        (self.film, self.is_playing) = (Some(Film { play, seconds: 0.0, frame: None }), true);
    }

    pub fn stop(&mut self) {
        (self.film, self.is_playing) = (None, false);
    }

    pub fn has_film(&self) -> bool {
        self.film.is_some()
    }

    /// The scene to show in place of the session's.
    pub fn frame(&self) -> Option<&Scene> {
        self.film.as_ref()?.frame.as_ref()
    }

    /// Plays or pauses. What has ended starts again.
    pub fn toggle(&mut self, scene: &mut Scene) {
        self.is_playing = !self.is_playing;
        if self.is_playing && self.progress(scene) > 1.0 - 1e-6 {
            self.seek(scene, 0.0);
        }
    }

    /// How far along its track the scene is, from 0 to 1.
    pub fn progress(&self, scene: &Scene) -> f64 {
        match (self.track, &self.film, self.fall) {
            (Track::Film(length), Some(film), _) => film.seconds / length,
            (Track::Time([start, end]), ..) => (scene.camera.time - start) / (end - start),
            (Track::Fall, _, Some(fall)) => (1..=40).fold(0.0, |progress, bit| {
                let further = progress + 0.5f64.powi(bit);
                if fall.proper_time(further) <= scene.camera.proper_time { further } else { progress }
            }),
            _ => 0.0,
        }
    }

    pub fn seek(&mut self, scene: &mut Scene, progress: f64) {
        let before = self.progress(scene);
        match (self.track, &mut self.film, self.fall) {
            (Track::Film(length), Some(film), _) => film.seconds = progress * length,
            (Track::Time([start, end]), ..) => scene.camera.time = start + (end - start) * progress,
            (Track::Fall, _, Some(fall)) => {
                scene.camera.proper_time = fall.proper_time(progress);
                let turn = head_turn(progress) - head_turn(before);
                if turn != 0.0 && scene.camera.projection.is_flat() {
                    navigate::look_around(&mut scene.camera, DVec2::X * turn);
                }
            }
            _ => {}
        }
    }

    /// Moves on by so many seconds. `shown` is the picture on the screen, whose tide is known.
    pub fn advance(&mut self, scene: &mut Scene, shown: Option<&Subject>, seconds: f64) -> Result<()> {
        let seconds = if self.is_playing { seconds * self.speed } else { 0.0 };
        if self.film.is_some() {
            return self.advance_film(scene, seconds);
        }
        if scene.camera.observer == ObserverKind::Falling {
            self.advance_fall(scene, seconds);
            return Ok(());
        }
        let Some(spacetime) = shown.map(|shown| shown.spacetime.in_chart(Chart::Hole)) else { return Ok(()) };
        let tide = spacetime.tide();
        let [start, end] = time_run(scene, tide);
        self.track = if start < end { Track::Time([start, end]) } else { Track::Steady };
        if seconds > 0.0 && start < end {
            let progress = self.progress(scene) + seconds / RUN_SECONDS;
            // A disk or a precessing pair never repeats itself, so it would jump if time were wound back.
            let goes_on = scene.disks() != [None; 2] || tide.pair().is_some();
            let repeats = !goes_on || tide.rigid_rate().is_none() && tide.period().is_none();
            self.seek(scene, if repeats { progress.rem_euclid(1.0) } else { progress });
        } else if seconds > 0.0 {
            navigate::orbit(&mut scene.camera, DVec2::X * (CIRCLING * seconds));
        }
        Ok(())
    }

    fn advance_fall(&mut self, scene: &mut Scene, seconds: f64) {
        // The fall does not depend on where the camera looks, or on how far it has come.
        let CameraSettings { frame, position, velocity, time, observer, fall_from, .. } = scene.camera;
        let look_at = [position[0] + 1.0, position[1], position[2]];
        let camera =
            CameraSettings { frame, position, look_at, velocity, time, observer, fall_from, ..Default::default() };
        // A fall that cannot be followed is refused, with its reason, when its picture is made.
        self.fall = self.falls.exact(&(scene.tide.clone(), camera)).and_then(|fall| fall.clone().ok());
        self.track = Track::Fall;
        if seconds > 0.0 && self.fall.is_some() {
            let progress = self.progress(scene) + seconds / RUN_SECONDS;
            self.seek(scene, progress.min(1.0));
            self.is_playing = progress < 1.0;
        }
    }

    fn advance_film(&mut self, scene: &Scene, seconds: f64) -> Result<()> {
        let (Some(film), Some(timeline)) = (&mut self.film, self.timelines.exact(scene)) else { return Ok(()) };
        let timeline = timeline.as_ref().map_err(Clone::clone)?;
        let last_frame = (timeline.duration() - 1.0 / scene.animation.fps).max(1e-9);
        let length = if film.play == Play::Loop { timeline.duration() } else { last_frame };
        film.seconds += if film.frame.is_some() { seconds } else { 0.0 };
        if film.seconds >= length && self.is_playing {
            self.is_playing = film.play == Play::Loop;
            film.seconds = if self.is_playing { film.seconds % length } else { length };
        }
        let mut frame = timeline.at(film.seconds)?;
        frame.animation = scene.animation.clone();
        (film.frame, self.track) = (Some(frame), Track::Film(length));
        Ok(())
    }
}
