//! From a file as people save it (packed, in any common encoding) to clean text.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::error::span_within;
use super::{Fault, FileError, Span, gallery, limits};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// What messages call it. Its ending helps to tell the syntax.
    pub name: String,
    /// `None` for standard input and bundled examples.
    pub path: Option<PathBuf>,
    pub text: String,
}

impl Source {
    pub fn from_text(name: &str, text: &str) -> Self {
        Self { name: name.to_owned(), path: None, text: normalised(text.to_owned()) }
    }

    /// Reads a file, standard input if `path` is `-`, or a bundled file if it is `@name`.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        if let Some(name) =
            path.to_str().and_then(|path| path.strip_prefix('@')).filter(|_| !path.exists())
        {
            return gallery::find(name);
        }
        let from_stdin = path == Path::new("-");
        let name = if from_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
        let bytes = match from_stdin {
            true => read_bounded(io::stdin().lock()),
            false => File::open(path).map_err(unreadable).and_then(read_bounded),
        };
        let bundled = path
            .file_stem()
            .and_then(|stem| gallery::find(stem.to_str()?).ok())
            .filter(|_| !path.exists());
        let bytes = bytes.map_err(|fault| Fault {
            help: bundled.map(|bundled| format!("the bundled file is called {}", bundled.name)),
            ..fault
        });
        let text = bytes.and_then(decode).map_err(|fault| fault.about(&name))?;
        Ok(Self { name, path: (!from_stdin).then(|| path.to_owned()), text })
    }

    pub fn line_of(&self, offset: usize) -> usize {
        1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    /// The ending of the name in lower case, looking past `.gz`.
    pub fn ending(&self) -> String {
        let name = self.name.to_lowercase();
        let name = Path::new(name.strip_suffix(".gz").unwrap_or(&name));
        name.extension().map(|ending| ending.to_string_lossy().into_owned()).unwrap_or_default()
    }

    /// The lines that are neither blank nor `#` comments, trimmed, each with its place.
    pub fn lines(&self) -> impl Iterator<Item = (&str, Span)> + Clone {
        let lines = self.text.lines().map(str::trim);
        let lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
        lines.map(|line| (line, self.span_of(line)))
    }

    /// The place of `part`, which is a slice of the text.
    pub fn span_of(&self, part: &str) -> Span {
        span_within(&self.text, part)
    }
}

/// One spelling for each accented letter, so that names that look equal are equal.
pub fn normalised(text: String) -> String {
    if text.is_ascii() || is_nfc(&text) { text } else { text.nfc().collect() }
}

fn unreadable(error: io::Error) -> Fault {
    Fault::new(format!("cannot read it: {error}"))
}

fn read_bounded(reader: impl Read) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() > limits::FILE_BYTES {
        let limit = limits::FILE_BYTES >> 20;
        return Err(Fault::new(format!("it is larger than the limit of {limit} MiB (unpacked)")));
    }
    Ok(bytes)
}

pub fn decode(mut bytes: Vec<u8>) -> Result<String, Fault> {
    if bytes.starts_with(&[0x1f, 0x8b]) {
        bytes = read_bounded(flate2::read::MultiGzDecoder::new(bytes.as_slice()))?;
    }
    // Every format starts with an ASCII character, which betrays UTF-16 that has no mark.
    let marked = Encoding::for_bom(&bytes).or(match bytes[..] {
        [1..=127, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, ..] => Some((UTF_16BE, 0)),
        _ => None,
    });
    let mut text = match marked {
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or_else(|| {
                Fault::new(format!("it starts as {} but is not valid as that", encoding.name()))
            })?
            .into_owned(),
        None => String::from_utf8(bytes).or_else(|error| legacy(error.as_bytes()))?,
    };
    if text.contains('\0') {
        return Err(Fault::new("it is not a text file")
            .help("save it as UTF-8; for a binary OpenFst file, give the output of `fstprint`"));
    }
    if text.contains('\r') {
        text = with_plain_line_ends(text);
    }
    Ok(normalised(text))
}

/// Turns CRLF and CR into LF, in place.
fn with_plain_line_ends(text: String) -> String {
    let (mut bytes, mut previous) = (text.into_bytes(), 0);
    bytes.retain_mut(|byte| {
        let is_second_half = (std::mem::replace(&mut previous, *byte), *byte) == (b'\r', b'\n');
        if *byte == b'\r' {
            *byte = b'\n';
        }
        !is_second_half
    });
    String::from_utf8(bytes).expect("only ASCII bytes were changed")
}

fn legacy(bytes: &[u8]) -> Result<String, Fault> {
    // Read as Windows-1252, the UTF-8 part of a mixed file would silently name other states.
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) && !bytes.contains(&0) {
        return Err(Fault::new("it mixes UTF-8 with another encoding").help("save it as UTF-8"));
    }
    Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned())
}
