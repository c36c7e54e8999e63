//! Whether a JPEG file holds all of its picture.

use std::io::{self, BufRead, ErrorKind};

/// Follows the markers to the end of the image. A thumbnail has an end of its own, and a phone may append a video,
/// so neither a search for that marker nor a look at the last bytes would do.
pub fn is_whole(file: &mut impl BufRead) -> io::Result<bool> {
    match find_end(file) {
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => Ok(false),
        outcome => outcome.map(|()| true),
    }
}

fn find_end(file: &mut impl BufRead) -> io::Result<()> {
    loop {
        file.skip_until(0xFF)?;
        let mut marker = [0xFF];
        while marker == [0xFF] {
            file.read_exact(&mut marker)?;
        }
        match marker[0] {
            0xD9 => return Ok(()),
            // An escaped 0xFF in the scan, and the markers that have no segment.
            0x00 | 0x01 | 0xD0..=0xD8 => {}
            _ => {
                let mut length = [0; 2];
                file.read_exact(&mut length)?;
                file.read_exact(&mut vec![0; usize::from(u16::from_be_bytes(length)).saturating_sub(2)])?;
            }
        }
    }
}
