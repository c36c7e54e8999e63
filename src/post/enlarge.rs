//! Crisp words and lines over a picture that was traced small, as the viewer's are while it moves.

use image::RgbImage;
use rayon::prelude::*;

use super::{FilmSettings, HdrImage, overlay};
use crate::camera::Viewport;
use crate::draw::Canvas;

impl HdrImage {
    /// The picture with nothing drawn over it. The light is left as it was.
    pub fn finish_bare(&mut self, film: &FilmSettings) -> RgbImage {
        let annotations = std::mem::take(&mut self.annotations);
        let outlines: Vec<_> = self.eyes.iter_mut().map(|eye| std::mem::take(&mut eye.outline)).collect();
        let picture = self.finish(film);
        self.annotations = annotations;
        self.eyes.iter_mut().zip(outlines).for_each(|(eye, outline)| eye.outline = outline);
        picture
    }

    /// Enlarges each eye of the `bare` picture to `viewport`, and draws the overlays at that size.
    pub fn annotate_enlarged(&self, bare: RgbImage, viewport: &Viewport) -> RgbImage {
        let mut picture = enlarged(&bare, viewport.width, viewport.height * self.eyes.len() as u32);
        let across = viewport.width as f32 / self.viewport.width as f32;
        let down = viewport.height as f32 / self.viewport.height as f32;
        for (eye, mut levels) in
            self.eyes.iter().zip(picture.chunks_mut(3 * (viewport.width * viewport.height) as usize))
        {
            let outline: Vec<_> = eye.outline.iter().map(|[x, y]| [x * across, y * down]).collect();
            overlay::draw(&mut Canvas::over(&mut levels, viewport), viewport, &self.annotations, &outline);
        }
        picture
    }
}

/// For each of `to` pixels, the two of `from` on either side of its centre, and the second's share of 256.
fn neighbours(from: u32, to: u32) -> Vec<(usize, usize, u16)> {
    let last = from as usize - 1;
    let pair = |index: u32| {
        let place = ((index as f32 + 0.5) * from as f32 / to as f32 - 0.5).max(0.0);
        ((place as usize).min(last), (place as usize + 1).min(last), (place.fract() * 256.0) as u16)
    };
    (0..to).map(pair).collect()
}

/// Bilinear, in whole numbers: this runs for every frame of motion.
fn enlarged(small: &RgbImage, width: u32, height: u32) -> RgbImage {
    let mix = |a: u8, b: u8, share: u16| ((u16::from(a) * (256 - share) + u16::from(b) * share + 128) >> 8) as u8;
    let (columns, length) = (neighbours(small.width(), width), 3 * width as usize);
    let mut wide = vec![0; length * small.height() as usize];
    wide.par_chunks_mut(length).zip(small.par_chunks(3 * small.width() as usize)).for_each(|(wide, row)| {
        let row = row.as_chunks::<3>().0;
        for (pixel, &(left, right, share)) in wide.as_chunks_mut::<3>().0.iter_mut().zip(&columns) {
            *pixel = std::array::from_fn(|channel| mix(row[left][channel], row[right][channel], share));
        }
    });
    let mut picture = RgbImage::new(width, height);
    picture.par_chunks_mut(length).zip(neighbours(small.height(), height)).for_each(|(row, (above, below, share))| {
        let pairs = wide[above * length..].iter().zip(&wide[below * length..]);
        row.iter_mut().zip(pairs).for_each(|(level, (&above, &below))| *level = mix(above, below, share));
    });
    picture
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn enlarging_keeps_the_corners_and_ramps_between_them() {
        let small = RgbImage::from_fn(2, 2, |x, y| image::Rgb([200 * x as u8, 255 * y as u8, 7]));
        let large = enlarged(&small, 4, 4);
        assert_eq!([0, 1, 2, 3].map(|i| large[(i, i)].0), [[0, 0, 7], [50, 64, 7], [150, 191, 7], [200, 255, 7]]);
    }
}
