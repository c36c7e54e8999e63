//! Exporting the lens map, to a caller or as a NumPy array.

use std::io::{Seek, SeekFrom, Write};
use std::path::Path;

use super::view_setup::ViewSetup;
use crate::error::Result;
use crate::lens::BandRows;
use crate::platform::AtomicFile;
use crate::trace::{Fate, Hit};

/// What takes a frame's lens map, a band at a time.
pub trait MapSink {
    /// Takes the hits of an eye's band.
    fn write(&mut self, view: &ViewSetup, place: (usize, &BandRows), hits: &[Hit]) -> Result<()>;
}

/// Each pixel's hit, and its source's v in a scene's unit.
pub fn map_entries(
    view: &ViewSetup,
    (eye, rows): (usize, &BandRows),
    hits: &[Hit],
) -> impl Iterator<Item = (Hit, f64)> {
    rows.own.clone().zip(hits.chunks(rows.width as usize)).flat_map(move |(row, hits)| {
        let covered = view.eyes[eye].viewport.covered_columns(row);
        let entry = move |(column, hit): (u32, &Hit)| {
            if covered.contains(&column) { (*hit, view.v_of(hit)) } else { (Hit::empty(Fate::Outside), 0.0) }
        };
        (0..).zip(hits).map(entry)
    })
}

/// A version 1.0 `.npy` file of `<f4`, of shape (height, width, 6): fate, direction, shift and v.
pub struct MapFile {
    file: AtomicFile,
    header_length: u64,
}

impl MapFile {
    pub fn create(path: &Path, [width, height]: [u32; 2]) -> Result<Self> {
        const PREAMBLE: usize = 10;
        let dictionary = format!("{{'descr': '<f4', 'fortran_order': False, 'shape': ({height}, {width}, 6), }}");
        let length = (PREAMBLE + dictionary.len() + 1).next_multiple_of(64) - PREAMBLE;
        let header = format!("{dictionary:padded$}\n", padded = length - 1);
        let mut file = AtomicFile::create(path)?;
        let start = [&b"\x93NUMPY\x01\x00"[..], &(length as u16).to_le_bytes(), header.as_bytes()].concat();
        file.write_with(|file| file.write_all(&start))?;
        Ok(Self { file, header_length: start.len() as u64 })
    }

    pub fn commit(self) -> Result<()> {
        self.file.commit()
    }
}

impl MapSink for MapFile {
    fn write(&mut self, view: &ViewSetup, (eye, rows): (usize, &BandRows), hits: &[Hit]) -> Result<()> {
        let (viewport, mut bytes) = (&view.eyes[eye].viewport, Vec::<u8>::with_capacity(24 * hits.len()));
        for (hit, v) in map_entries(view, (eye, rows), hits) {
            let [x, y, z] = hit.direction.to_array();
            bytes.extend(
                [f32::from(hit.fate() as u8), x, y, z, hit.shift, v as f32].map(f32::to_le_bytes).as_flattened(),
            );
        }
        let first_row = eye as u64 * u64::from(viewport.height) + u64::from(rows.own.start);
        let place = SeekFrom::Start(self.header_length + 24 * first_row * u64::from(rows.width));
        self.file.write_with(|file| file.seek(place).and_then(|_| file.write_all(&bytes)))
    }
}
