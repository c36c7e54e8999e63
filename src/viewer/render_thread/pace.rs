//! How large a picture can be made within the time that one frame of motion may take.

/// In seconds.
const BUDGET: f64 = 1.0 / 30.0;
/// Below this a picture is no use, however long it takes.
const FEWEST_PIXELS: f64 = 24_000.0;

/// `size` with at most so many pixels. Its height stays even, for stereo.
pub fn scaled(size: [u32; 2], pixels: f64) -> [u32; 2] {
    let scale = (pixels / area(size)).sqrt().min(1.0);
    let [width, height] = size.map(|side| f64::from(side) * scale);
    [(width.round() as u32).max(1), 2 * ((height / 2.0).round() as u32).max(1)]
}

fn area([width, height]: [u32; 2]) -> f64 {
    f64::from(width) * f64::from(height)
}

pub struct Pace {
    pixels: f64,
}

impl Default for Pace {
    fn default() -> Self {
        Self { pixels: FEWEST_PIXELS }
    }
}

impl Pace {
    pub fn size(&self, full: [u32; 2]) -> [u32; 2] {
        scaled(full, self.pixels)
    }

    /// A size to show on the way to `full`, if that is a long way.
    pub fn halfway(&self, full: [u32; 2]) -> Option<[u32; 2]> {
        (area(full) > 12.0 * self.pixels).then(|| scaled(full, (area(full) * self.pixels).sqrt()))
    }

    /// Near the budget the size is left alone, so that the picture does not shimmer. One slow frame, as when a shader
    /// is compiled, costs at most half of the pixels.
    pub fn took(&mut self, size: [u32; 2], seconds: f64) {
        let room = BUDGET / seconds.max(1e-6);
        if !(0.8..1.3).contains(&room) {
            self.pixels = (area(size) * room.clamp(0.5, 1.6)).max(FEWEST_PIXELS);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_size_settles_on_the_budget_between_the_floor_and_the_window() {
        let settled = |seconds_a_pixel: f64| {
            let mut pace = Pace::default();
            for _ in 0..30 {
                let size = pace.size([1920, 1080]);
                pace.took(size, 0.005 + area(size) * seconds_a_pixel);
            }
            pace.size([1920, 1080])
        };
        assert_eq!((settled(1e-9), settled(1e-4)), ([1920, 1080], [207, 116]));
        assert!((0.75..1.25).contains(&((0.005 + area(settled(1e-7)) * 1e-7) / BUDGET)));
        assert_eq!(scaled([9000, 1], 10.0)[1], 2);
    }
}
