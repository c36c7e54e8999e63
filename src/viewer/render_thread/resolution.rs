//! How large a picture in motion, and its lens map, can be within the time that a frame may take.

/// In seconds: a sixtieth, less what the window takes to draw.
const FRAME: f64 = 0.014;
/// Sharp stars are worth a lower frame rate, so a picture is made smaller only if shading it takes longer than this.
const LONGEST_SHADING: f64 = 0.035;
/// Below these a picture or a lens map is no use, however long it takes. A lens map is one band at most.
const FEWEST_PIXELS: f64 = 24_000.0;
const LENS_PIXELS: [f64; 2] = [12_000.0, 2_080_000.0];
/// A lens map with more than this share of the picture's pixels might as well have them all.
const NEARLY_ALL: f64 = 0.6;
/// While the budget over the time taken is within these, a size is left alone, so that the picture does not shimmer.
const DEAD_BAND: [f64; 2] = [0.8, 1.3];
/// One odd frame, as when a shader is compiled, changes a count of pixels by at most these factors.
const MOST_CHANGE: [f64; 2] = [0.5, 3.0];
/// A sharp picture with more than so many times the pixels of one in motion gets a preview between the two.
const LONG_WAY: f64 = 12.0;

/// `size` with at most so many pixels. Its height stays even, for stereo.
pub fn scaled(size: [u32; 2], pixels: f64) -> [u32; 2] {
    let scale = (pixels / area(size)).sqrt().min(1.0);
    let [width, height] = size.map(|side| f64::from(side) * scale);
    [(width.round() as u32).max(1), 2 * ((height / 2.0).round() as u32).max(1)]
}

fn area([width, height]: [u32; 2]) -> f64 {
    f64::from(width) * f64::from(height)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sizes {
    pub picture: [u32; 2],
    /// None for the sharp picture, which has its scene's own quality.
    pub lens: Option<[u32; 2]>,
}

pub struct DynamicResolution {
    picture_pixels: f64,
    lens_pixels: f64,
}

impl Default for DynamicResolution {
    fn default() -> Self {
        Self { picture_pixels: FEWEST_PIXELS, lens_pixels: LENS_PIXELS[0] }
    }
}

impl DynamicResolution {
    pub fn sizes(&self, full: [u32; 2]) -> Sizes {
        let picture = scaled(full, self.picture_pixels);
        let is_whole = self.lens_pixels > NEARLY_ALL * area(picture);
        Sizes { picture, lens: Some(if is_whole { picture } else { scaled(picture, self.lens_pixels) }) }
    }

    /// Sizes to show on the way to the sharp picture, if that is a long way.
    pub fn halfway(&self, full: [u32; 2]) -> Option<Sizes> {
        let [picture_pixels, lens_pixels] =
            [self.picture_pixels, self.lens_pixels].map(|pixels| (area(full) * pixels).sqrt());
        (area(full) > LONG_WAY * self.picture_pixels).then(|| Self { picture_pixels, lens_pixels }.sizes(full))
    }

    /// Takes the seconds that a picture's rays took, if it traced any, and those of all the rest.
    pub fn took(&mut self, sizes: Sizes, tracing: Option<f64>, shading: f64) {
        let adjusted = |pixels: f64, size: [u32; 2], room: f64| {
            if room < DEAD_BAND[0] {
                (area(size) * room).max(pixels.min(area(size)) * MOST_CHANGE[0]).min(pixels)
            } else if room > DEAD_BAND[1] {
                (area(size) * room.min(MOST_CHANGE[1])).max(pixels)
            } else {
                pixels
            }
        };
        self.picture_pixels =
            adjusted(self.picture_pixels, sizes.picture, LONGEST_SHADING / shading.max(1e-6)).max(FEWEST_PIXELS);
        if let Some((lens, tracing)) = sizes.lens.zip(tracing) {
            let room = (FRAME - shading).max(shading / 2.0) / tracing.max(1e-6);
            self.lens_pixels = adjusted(self.lens_pixels, lens, room).clamp(LENS_PIXELS[0], LENS_PIXELS[1]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FULL: [u32; 2] = [1920, 1080];

    /// The sizes after a while, and the seconds that they take, given those for a pixel of tracing and of shading.
    fn settled(tracing: f64, shading: f64) -> (Sizes, f64) {
        let (mut resolution, mut seconds) = (DynamicResolution::default(), [0.0; 2]);
        for _ in 0..30 {
            let sizes = resolution.sizes(FULL);
            seconds = [0.002 + area(sizes.lens.unwrap()) * tracing, area(sizes.picture) * shading];
            resolution.took(sizes, Some(seconds[0]), seconds[1]);
        }
        (resolution.sizes(FULL), seconds[0] + seconds[1])
    }

    #[test]
    fn the_lens_map_gives_way_before_the_picture_does() {
        assert_eq!(settled(1e-9, 1e-9).0, Sizes { picture: FULL, lens: Some(FULL) });
        let (integrated, seconds) = settled(5e-8, 3e-9);
        assert!(
            integrated.picture == FULL && integrated.lens.unwrap()[0] < 700 && seconds < 1.0 / 60.0,
            "{integrated:?}"
        );
        let (processor, seconds) = settled(5e-7, 1e-7);
        assert!((600..1000).contains(&processor.picture[0]) && seconds < 0.07, "{processor:?}");
        assert_eq!(settled(1e-3, 1e-4).0, Sizes { picture: [207, 116], lens: Some([146, 82]) });
        assert_eq!(scaled([9000, 1], 10.0)[1], 2);
    }
}
