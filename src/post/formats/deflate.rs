//! A zlib stream of a picture's filtered rows, with one Huffman code and no search for repeats.
//!
//! A dithered star field has no repeats to find. General encoders still test each byte for one, and the branches that
//! this mispredicts made the PNG most of the host's work on a picture from the GPU.

use std::collections::BinaryHeap;

use simd_adler32::Adler32;

/// Bytes are taken in groups of so many, and a group of zeros is written as one repeat of the byte before it.
const GROUP: usize = 32;
/// RFC 1951's symbols for the end of a block, and for a repeat of 31 to 34 bytes.
const END: usize = 256;
const REPEAT: usize = 272;
/// Four codes then fit in a word, beside the bits that are left of the last four.
const LONGEST_CODE: u32 = 14;

/// Bits, lowest first, and their count.
type Code = (u32, u32);

/// How often each symbol occurs in a sample of the rows.
pub struct Counts([u64; REPEAT + 1]);

impl Counts {
    pub fn new() -> Self {
        Self([0; REPEAT + 1])
    }

    pub fn add(&mut self, row: &[u8]) {
        for group in row.chunks(GROUP) {
            if group == [0; GROUP] {
                self.0[REPEAT] += 1;
            } else {
                group.iter().for_each(|&byte| self.0[usize::from(byte)] += 1);
            }
        }
    }

    /// Every symbol starts with the longest code. The one that saves most bits for the code space that it takes is
    /// then shortened, until the code is complete.
    fn lengths(&self) -> [u32; REPEAT + 1] {
        let mut lengths = [LONGEST_CODE; REPEAT + 1];
        let mut room = (1 << LONGEST_CODE) - lengths.len();
        let mut gains: BinaryHeap<_> = self.0.iter().map(|count| count << LONGEST_CODE).zip(0..).collect();
        while let Some((gain, symbol)) = gains.pop() {
            let cost = 1 << (LONGEST_CODE - lengths[symbol]);
            if cost <= room {
                (lengths[symbol], room) = (lengths[symbol] - 1, room - cost);
                gains.push((gain / 2, symbol));
            }
        }
        lengths
    }
}

fn huffman(number: u32, length: u32) -> Code {
    (number.reverse_bits() >> (32 - length), length)
}

pub struct Deflater {
    codes: [Code; REPEAT + 1],
    bits: Bits,
    checksum: Adler32,
    last_is_zero: bool,
}

struct Bits {
    /// The first `length` are complete. The rest are spare capacity.
    bytes: Vec<u8>,
    length: usize,
    pending: u64,
    pending_count: u32,
}

impl Bits {
    /// A whole word is stored each time, which needs no branch.
    #[inline(always)]
    fn put<const N: usize>(&mut self, codes: [Code; N]) {
        for (bits, count) in codes {
            self.pending |= u64::from(bits) << self.pending_count;
            self.pending_count += count;
        }
        self.bytes[self.length..self.length + 8].copy_from_slice(&self.pending.to_le_bytes());
        self.length += self.pending_count as usize / 8;
        self.pending >>= self.pending_count & !7;
        self.pending_count &= 7;
    }
}

impl Deflater {
    pub fn new(counts: &Counts) -> Self {
        let (lengths, mut codes, mut next) = (counts.lengths(), [(0, 0); REPEAT + 1], 0);
        for length in 1..=LONGEST_CODE {
            next *= 2;
            for symbol in (0..=REPEAT).filter(|&symbol| lengths[symbol] == length) {
                (codes[symbol], next) = (huffman(next, length), next + 1);
            }
        }
        let mut bits = Bits { bytes: vec![0; 256], length: 0, pending: 0, pending_count: 0 };
        // zlib's header. Then a last block, with its own codes: ours, two for distances, and 19 for their lengths.
        bits.put([(0x0178, 16), (0b101, 3), ((REPEAT - END) as u32, 5), (1, 5), (15, 4)]);
        // Of those 19, the first three are run-length codes, which go unused. So each length is four plain bits.
        (0..19).for_each(|index| bits.put([(if index < 3 { 0 } else { 4 }, 3)]));
        lengths.into_iter().chain([1, 1]).for_each(|length| bits.put([huffman(length, 4)]));
        Self { codes, bits, checksum: Adler32::new(), last_is_zero: false }
    }

    pub fn write(&mut self, row: &[u8]) {
        self.checksum.write(row);
        // A local copy lets the compiler keep this in registers.
        let mut bits = Bits { bytes: std::mem::take(&mut self.bits.bytes), ..self.bits };
        bits.bytes.resize(bits.bytes.len().max(bits.length + 2 * row.len() + 32), 0);
        let (code, (groups, rest)) = (|byte: u8| self.codes[usize::from(byte)], row.as_chunks::<GROUP>());
        for group in groups {
            if self.last_is_zero && *group == [0; GROUP] {
                bits.put([self.codes[REPEAT], (GROUP as u32 - 31, 2), (0, 1)]);
            } else {
                group.as_chunks::<4>().0.iter().for_each(|four| bits.put(four.map(code)));
                self.last_is_zero = group[GROUP - 1] == 0;
            }
        }
        rest.iter().for_each(|&byte| bits.put([code(byte)]));
        self.last_is_zero = row.last().map_or(self.last_is_zero, |&byte| byte == 0);
        self.bits = bits;
    }

    /// Removes and returns the bytes that are complete, if there are at least so many.
    pub fn take(&mut self, least: usize) -> Option<&[u8]> {
        (self.bits.length >= least).then(|| &self.bits.bytes[..std::mem::take(&mut self.bits.length)])
    }

    /// Returns the rest of the stream.
    pub fn finish(mut self) -> Vec<u8> {
        self.write(&[]);
        self.bits.put([self.codes[END], (0, 7)]);
        [&self.bits.bytes[..self.bits.length], &self.checksum.finish().to_be_bytes()].concat()
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::math::strategies::for_all;

    #[test]
    fn any_rows_come_back_whatever_the_sample_was() {
        let runs = vec(prop_oneof![(Just(0u8), 0..300usize), (0..8u8, 0..3usize), (any::<u8>(), 0..3usize)], 0..40);
        let row =
            runs.prop_map(|runs| runs.into_iter().flat_map(|(byte, count)| vec![byte; count]).collect::<Vec<_>>());
        for_all(300, (vec(row, 0..9), 0..3usize), |(rows, sampled)| {
            let mut counts = Counts::new();
            rows.iter().take(sampled).for_each(|row| counts.add(row));
            let (mut deflater, mut stream, mut unpacked) = (Deflater::new(&counts), Vec::new(), Vec::new());
            for row in &rows {
                deflater.write(row);
                stream.extend(deflater.take(200).unwrap_or_default());
            }
            stream.extend(deflater.finish());
            flate2::read::ZlibDecoder::new(stream.as_slice()).read_to_end(&mut unpacked).unwrap();
            assert_eq!(unpacked, rows.concat());
        });
    }
}
