//! The one place where bytes become text.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use crate::error::{Error, Result};
use crate::platform;

/// UTF-16 without a byte-order mark is recognised from so many bytes at the start.
const SNIFFED_BYTES: usize = 4096;

/// A file's text, with no byte-order mark, and with every line ended by a line feed alone.
#[derive(Clone, Debug)]
pub struct Text {
    pub content: String,
    /// The file was not Unicode, so letters outside ASCII were taken to be Western European, and may be wrong.
    pub guessed_code_page: bool,
}

impl Text {
    /// Reads a file of at most `most_megabytes`, in UTF-8, UTF-16, UTF-32 or a Windows code page. It may be gzipped.
    pub fn read(path: &Path, most_megabytes: u64) -> Result<Self> {
        let bytes = read_bytes(path, most_megabytes);
        bytes
            .and_then(|bytes| Self::decode(bytes).map_err(String::from))
            .map_err(|why| Error::input(why).at(path.display()))
    }

    fn decode(bytes: Vec<u8>) -> Result<Self, &'static str> {
        const NOT_TEXT: &str = "is not plain text; save a spreadsheet as CSV, and unpack any archive but gzip";
        if bytes.starts_with(b"SIMPLE  =") {
            return Err("is a FITS file; export the table as CSV, TSV or ECSV");
        }
        let mut guessed_code_page = false;
        let content = match (bytes.as_slice(), marked_encoding(&bytes)) {
            ([0xFF, 0xFE, 0, 0, rest @ ..], _) => utf32(rest, u32::from_le_bytes),
            ([0, 0, 0xFE, 0xFF, rest @ ..], _) => utf32(rest, u32::from_be_bytes),
            (_, Some(encoding)) => encoding.decode_without_bom_handling_and_without_replacement(&bytes).map(Into::into),
            (_, None) => Some(String::from_utf8(bytes).unwrap_or_else(|error| {
                guessed_code_page = true;
                WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
            })),
        };
        let content = content.ok_or("is damaged or cut short: its text is not valid Unicode")?;
        // DOS ends a file with Ctrl-Z.
        let content = content.trim_end_matches(['\u{1A}', '\0']);
        if content.contains('\0') {
            return Err(NOT_TEXT);
        }
        Ok(Self { content: tidy(content), guessed_code_page })
    }
}

impl From<&str> for Text {
    fn from(content: &str) -> Self {
        Self { content: tidy(content), guessed_code_page: false }
    }
}

fn read_bytes(path: &Path, most_megabytes: u64) -> Result<Vec<u8>, String> {
    if path.is_dir() {
        return Err("is a folder, not a file".into());
    }
    let unreadable = |error| format!("cannot be read: {error}");
    let (file, limit) = (platform::open(path).map_err(unreadable)?, most_megabytes << 20);
    let mut bytes = Vec::new();
    // A pipe has no size to ask for, so the reading is bounded too.
    if platform::stamp(path).is_some_and(|stamp| stamp.bytes > limit)
        || file.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 > limit
    {
        return Err(format!("is larger than {most_megabytes} MB, the limit for such a file"));
    }
    if bytes.starts_with(&[0x1F, 0x8B]) { gunzip(&bytes, most_megabytes) } else { Ok(bytes) }
}

fn gunzip(packed: &[u8], most_megabytes: u64) -> Result<Vec<u8>, String> {
    let (mut bytes, limit) = (Vec::new(), most_megabytes << 20);
    match MultiGzDecoder::new(packed).take(limit + 1).read_to_end(&mut bytes) {
        Ok(length) if length as u64 > limit => {
            Err(format!("unpacks to more than {most_megabytes} MB, the limit for such a file"))
        }
        Ok(_) => Ok(bytes),
        Err(error) => Err(format!("is a gzip file that is damaged or cut short: {error}")),
    }
}

/// What a byte-order mark says; or without one, UTF-16 if every other byte tends to be zero, as in ASCII.
fn marked_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    let zeros = |parity| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly_zero = |parity| zeros(parity) > start.len() / 8 + 4 * zeros(1 - parity);
    let unmarked = || [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|guess| mostly_zero(guess.0));
    Encoding::for_bom(bytes).map(|mark| mark.0).or_else(|| Some(unmarked()?.1))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    bytes.chunks(4).map(|chunk| char::from_u32(unit(chunk.try_into().ok()?))).collect()
}

/// Files that were joined have byte-order marks in the middle, and those converted twice end lines with CR CR LF.
fn tidy(content: &str) -> String {
    let content = content.replace('\u{FEFF}', "");
    if content.contains('\r') {
        content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        content
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let want = "# Zoë’s 5° tilt\nv = 1\n";
        for end in ["\n", "\r\n", "\r", "\r\r\n"] {
            let text = want.replace('\n', end);
            let mut files = vec![WINDOWS_1252.encode(&text).0.into_owned(), format!("{text}\u{1A}").into_bytes()];
            let marked = format!("\u{FEFF}{text}");
            for text in [&text, &marked] {
                files.push(text.clone().into_bytes());
                files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
                files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            }
            files.push(marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect());
            for (index, file) in files.into_iter().enumerate() {
                let text = Text::decode(file).unwrap();
                assert_eq!((text.content.as_str(), text.guessed_code_page), (want, index == 0), "form {index}");
            }
        }
    }

    #[test]
    fn gzip_is_unpacked_whole_and_within_the_limit() {
        let pack = |text: &[u8]| {
            let mut packed = Vec::new();
            flate2::read::GzEncoder::new(text, flate2::Compression::fast()).read_to_end(&mut packed).unwrap();
            packed
        };
        let file = tempfile::NamedTempFile::new().unwrap();
        let read = |bytes: &[u8]| {
            std::fs::write(&file, bytes).unwrap();
            Text::read(file.path(), 1).map(|text| text.content).map_err(|error| error.to_string())
        };
        let joined = [pack(b"v\r\n1\r\n"), pack(b"2\r\n")].concat();
        assert_eq!(read(&joined).unwrap(), "v\n1\n2\n");
        assert!(read(&joined[..joined.len() - 9]).unwrap_err().contains("cut short"));
        assert!(read(&pack(&[b' '; (1 << 20) + 1])).unwrap_err().contains("unpacks to more than 1 MB"));
    }

    #[test]
    fn what_is_not_text_or_too_large_is_refused() {
        assert!(Text::decode(b"PK\x03\x04\x14\0\0\0\x08\0workbook".to_vec()).unwrap_err().contains("not plain text"));
        assert!(Text::decode(b"\xFF\xFEv\0=".to_vec()).unwrap_err().contains("cut short"));
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len((1 << 20) + 1).unwrap();
        assert!(Text::read(file.path(), 1).unwrap_err().to_string().contains("larger than 1 MB"));
    }
}
