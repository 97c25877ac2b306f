//! From a file as people save it (packed, in any common encoding) to clean text.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Fault, code_page, limits, normalised};
use crate::model::Budget;

const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];

/// All that `reader` holds, unpacked and decoded, with LF line ends and normalised accents.
pub fn read_text(reader: impl Read, budget: &Budget) -> Result<String, Fault> {
    let mut bytes = read_bounded(reader, budget)?;
    if bytes.starts_with(&GZIP_MARK) {
        bytes = read_bounded(flate2::read::MultiGzDecoder::new(bytes.as_slice()), budget)?;
    }
    if bytes.len() > limits::BYTES_PER_CHECK && !bytes.is_ascii() {
        let decoded = bytes.len().saturating_mul(limits::BYTES_PER_DECODED_BYTE);
        budget.check_memory(decoded).map_err(Fault::stopped)?;
    }
    let mut text = decode(bytes)?;
    if text.contains('\0') {
        return Err(Fault::new("it is not a text file")
            .help("save it as UTF-8; for a binary OpenFst file, give the output of `fstprint`"));
    }
    if text.contains('\r') {
        text = with_plain_line_ends(text);
    }
    Ok(normalised(text))
}

/// The fault for a file that the system would not open or read.
pub fn unreadable(error: io::Error) -> Fault {
    Fault::new(format!("cannot read it: {error}"))
}

fn read_bounded(mut reader: impl Read, budget: &Budget) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    loop {
        let mut chunk = reader.by_ref().take(limits::BYTES_PER_CHECK as u64);
        let length = chunk.read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() > limits::FILE_BYTES {
            let limit = limits::FILE_BYTES >> 20;
            let message = format!("it is larger than the limit of {limit} MiB (unpacked)");
            return Err(Fault::new(message));
        }
        if length < limits::BYTES_PER_CHECK {
            return Ok(bytes);
        }
        // The buffer is copied when it grows.
        budget.check_memory(2 * bytes.len()).map_err(Fault::stopped)?;
    }
}

fn decode(bytes: Vec<u8>) -> Result<String, Fault> {
    let Some((encoding, mark_length)) = evident_encoding(&bytes) else {
        return String::from_utf8(bytes).or_else(|error| from_windows_1252(error.as_bytes()));
    };
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark_length..]) {
        Some(text) => Ok(text.into_owned()),
        None => {
            Err(Fault::new(format!("it starts as {} but is not valid as that", encoding.name())))
        }
    }
}

/// The encoding that the first bytes show, and the length of its byte-order mark.
fn evident_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    // Every format starts with an ASCII character, which betrays UTF-16 that has no mark.
    match bytes {
        [1..=127, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, ..] => Some((UTF_16BE, 0)),
        _ => Encoding::for_bom(bytes),
    }
}

fn from_windows_1252(bytes: &[u8]) -> Result<String, Fault> {
    // A binary file gets its own error once it is decoded.
    if !bytes.contains(&0) {
        refuse_garbling(bytes)?;
    }
    Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned())
}

/// Fails if reading `bytes` as Windows-1252 would silently change names.
fn refuse_garbling(bytes: &[u8]) -> Result<(), Fault> {
    let cause = if code_page::is_asian(bytes) {
        // A garbled comment does no harm.
        let Some(line) = code_page::first_foreign_line(bytes) else { return Ok(()) };
        format!(
            "its encoding seems to be an Asian code page such as Shift JIS or GBK, from line {line} on"
        )
    } else if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        "it mixes UTF-8 with another encoding".to_owned()
    } else {
        return Ok(());
    };
    Err(Fault::new(cause).help("save it as UTF-8"))
}

/// Turns CRLF and CR into LF, in place.
fn with_plain_line_ends(text: String) -> String {
    let mut bytes = text.into_bytes();
    let mut follows_return = false;
    bytes.retain_mut(|byte| {
        let is_second_half = follows_return && *byte == b'\n';
        follows_return = *byte == b'\r';
        if follows_return {
            *byte = b'\n';
        }
        !is_second_half
    });
    String::from_utf8(bytes).expect("only ASCII bytes were changed")
}
