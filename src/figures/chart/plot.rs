//! Graphs one above another, against one horizontal axis.

use glam::Vec2;

use super::{Chart, Heading, QUIET, TEXT, write_label};
use crate::draw::{Canvas, Ink, Scale, Text, ink};

const GRID: Ink = ink([226, 228, 234], 1.0);
/// The first curve is broad and the second thin, so that both show where they coincide. Widths are in ems.
const CURVES: [(Ink, f32); 2] = [(ink([245, 160, 60], 1.0), 0.24), (ink([20, 70, 150], 1.0), 0.09)];

/// Two curves of one quantity.
pub struct Graph {
    pub title: String,
    /// The curves' values at each of the plot's `times`.
    pub values: Vec<[f64; 2]>,
}

pub struct Plot {
    pub heading: Heading,
    pub time_title: String,
    /// At least two, increasing.
    pub times: Vec<f64>,
    pub curve_names: [&'static str; 2],
    pub graphs: Vec<Graph>,
}

impl Graph {
    /// The range of the values, with zero and a little room.
    fn range(&self) -> [f64; 2] {
        let widen = |[low, high]: [f64; 2], &value: &f64| [low.min(value), high.max(value)];
        let [low, high] = self.values.as_flattened().iter().fold([0.0; 2], widen);
        let room = 0.06 * (high - low);
        if room > 1e-290 { [low - room, high + room] } else { [-0.06, 1.06] }
    }
}

impl Plot {
    fn span(&self) -> [f64; 2] {
        [self.times[0], self.times[self.times.len() - 1]]
    }

    /// Draws a graph in the frame whose bottom left corner is `origin`. Its `size` is negative upward.
    fn draw_graph(&self, canvas: &mut Canvas, graph: &Graph, time_scale: &Scale, origin: Vec2, size: Vec2, em: f32) {
        let (range, at) = (graph.range(), |x: f32, y: f32| origin + size * Vec2::new(x, y));
        let scale = Scale::new(range, 6);
        let width = (em / 20.0).round().max(1.0);
        let mut rule =
            |from: Vec2, to: Vec2, ink| canvas.line(from.floor() + width / 2.0, to.floor() + width / 2.0, width, ink);
        time_scale.ticks.iter().for_each(|&(x, _)| rule(at(x, 0.0), at(x, 1.0), GRID));
        scale.ticks.iter().for_each(|&(y, _)| rule(at(0.0, y), at(1.0, y), GRID));
        rule(origin, at(1.0, 0.0), QUIET);
        rule(origin, at(0.0, 1.0), QUIET);
        for (y, label) in &scale.ticks {
            write_label(canvas, label, 0.9 * em, at(0.0, *y) - Vec2::X * (0.5 * em), [1.0, 0.5], TEXT);
        }
        write_label(canvas, &format!("{}   {}", graph.title, scale.note), em, at(0.0, 1.0), [0.0, 1.35], TEXT);

        let fraction = |value: f64, [low, high]: [f64; 2]| ((value - low) / (high - low)) as f32;
        for (curve, (ink, width)) in CURVES.into_iter().enumerate() {
            let point =
                |(&time, values): (&f64, &[f64; 2])| at(fraction(time, self.span()), fraction(values[curve], range));
            let points: Vec<Vec2> = self.times.iter().zip(&graph.values).map(point).collect();
            let filled = points.array_windows().flat_map(|&[from, to]| {
                let steps = (2.0 * from.distance(to)).ceil().max(1.0);
                (0..=steps as u32).map(move |step| from.lerp(to, step as f32 / steps))
            });
            canvas.curve(filled, width * em.max(15.0), ink);
        }
    }

    /// Names the curves, leftward from the point `end`.
    fn draw_key(&self, canvas: &mut Canvas, mut end: Vec2, em: f32) {
        for (name, (ink, width)) in self.curve_names.into_iter().zip(CURVES).rev() {
            let text = Text::new(name, 0.9 * em);
            canvas.text(&text, end, Vec2::new(1.0, 0.5), TEXT);
            end.x -= text.size().x + 0.5 * em;
            canvas.line(end - Vec2::X * (1.5 * em), end, width * em.max(15.0), ink);
            end.x -= 2.5 * em;
        }
    }
}

impl Chart for Plot {
    fn heading(&self) -> &Heading {
        &self.heading
    }

    fn draw(&self, canvas: &mut Canvas, low: Vec2, high: Vec2, em: f32) {
        let time_scale = Scale::new(self.span(), ((high.x - low.x) / (6.0 * em)).clamp(5.0, 12.0) as u32);
        let (left, bottom) = (low.x + 2.8 * em, high.y - 2.8 * em);
        let pitch = (bottom - low.y) / self.graphs.len() as f32;
        let size = Vec2::new(high.x - em - left, 2.2 * em - pitch);
        for (graph, row) in self.graphs.iter().zip(1u8..) {
            self.draw_graph(canvas, graph, &time_scale, Vec2::new(left, low.y + pitch * f32::from(row)), size, em);
        }
        for (x, label) in &time_scale.ticks {
            write_label(canvas, label, 0.9 * em, Vec2::new(left + x * size.x, bottom), [0.5, -0.45], TEXT);
        }
        let foot = high.y - 0.5 * em;
        write_label(
            canvas,
            &format!("{}   {}", self.time_title, time_scale.note),
            em,
            Vec2::new(left, foot),
            [0.0, 0.5],
            TEXT,
        );
        self.draw_key(canvas, Vec2::new(left + size.x, foot), em);
    }
}
