//! Marks an MP4 or a MOV as 360° video, with the boxes of Spherical Video V2. ffmpeg cannot be told to add them.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

/// The boxes that lead to a track's sample entry, and how many bytes come before each one's children.
const WAY_IN: [(&[u8; 4], usize); 5] = [(b"trak", 0), (b"mdia", 0), (b"minf", 0), (b"stbl", 0), (b"stsd", 8)];

/// The file's one track becomes equirectangular. Its index must be its last box, so that no sample moves.
pub fn mark(mp4: &Path, stereo: bool) -> io::Result<()> {
    let mut file = File::options().read(true).write(true).open(mp4)?;
    let start = seek_index(&mut file)?;
    let mut index = Vec::new();
    file.read_to_end(&mut index)?;
    let index = with_boxes(&index, &WAY_IN, &projection(stereo)).ok_or_else(unexpected)?;
    file.seek(SeekFrom::Start(start))?;
    file.write_all(&boxed(b"moov", &[&index]))
}

fn unexpected() -> io::Error {
    io::Error::other("ffmpeg's file is not laid out as expected")
}

/// Moves to the contents of the `moov` box, and gives the place of its header.
fn seek_index(file: &mut File) -> io::Result<u64> {
    let mut start = 0;
    loop {
        let mut word = [0; 8];
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(&mut word)?;
        if word.ends_with(b"moov") {
            return Ok(start);
        }
        start += match u64::from_be_bytes(word) >> 32 {
            // Past 4 GB, the size follows in 64 bits.
            1 => file.read_exact(&mut word).map(|()| u64::from_be_bytes(word).max(16))?,
            0..8 => return Err(unexpected()),
            size => size,
        };
    }
}

/// A run of boxes, with `extra` added to the sample entry that lies along `way`.
fn with_boxes(boxes: &[u8], way: &[(&[u8; 4], usize)], extra: &[u8]) -> Option<Vec<u8>> {
    let size = u32::from_be_bytes(*boxes.first_chunk()?) as usize;
    let (first, later) = boxes.split_at_checked(size)?;
    let (name, contents) = first.get(4..)?.split_first_chunk()?;
    let changed = match way {
        [] => boxed(name, &[contents, extra]),
        [(wanted, skip), deeper @ ..] if *wanted == name => {
            let (fields, children) = contents.split_at_checked(*skip)?;
            boxed(name, &[fields, &with_boxes(children, deeper, extra)?])
        }
        _ => return Some([first, &with_boxes(later, way, extra)?].concat()),
    };
    Some([&changed, later].concat())
}

fn boxed(name: &[u8; 4], parts: &[&[u8]]) -> Vec<u8> {
    let contents = parts.concat();
    [&(contents.len() as u32 + 8).to_be_bytes()[..], name, &contents].concat()
}

/// The whole sphere, unturned; with two eyes, the left one on top.
fn projection(stereo: bool) -> Vec<u8> {
    let versioned = |name, fields: &[u8]| boxed(name, &[&[0; 4], fields]);
    let (pose, bounds) = (versioned(b"prhd", &[0; 12]), versioned(b"equi", &[0; 16]));
    let sphere = boxed(b"sv3d", &[&versioned(b"svhd", b"tidelens\0"), &boxed(b"proj", &[&pose, &bounds])]);
    if stereo { [versioned(b"st3d", &[1]), sphere].concat() } else { sphere }
}
