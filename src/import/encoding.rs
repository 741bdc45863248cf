//! Bytes to text with plain line ends, however the file was saved.

use crate::diagnostic::{Fault, error, note, warning};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252};

/// Without a mark, UTF-16 shows in the zero half of each plain letter.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(2000)];
    let zeros = |first: usize| start.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    [(UTF_16LE, 1), (UTF_16BE, 0)].into_iter().find(|(_, half)| 4 * zeros(*half) > start.len()).map(|(own, _)| own)
}

fn code_page(bytes: &[u8]) -> &'static Encoding {
    // Windows-1252 has ³ and ¹ where 1250 has ł and ą: in m³ or s¹ they end a short word.
    let is_power = |index: usize| {
        let word = bytes[..index].iter().rev().take_while(|byte| byte.is_ascii_alphabetic()).count();
        matches!(bytes[index], 0xb2 | 0xb3 | 0xb9)
            && word <= 2
            && !bytes.get(index + 1).is_some_and(u8::is_ascii_alphabetic)
    };
    let high = || (0..bytes.len()).filter(|&index| bytes[index] > 127);
    let is_polish = |index: usize| matches!(bytes[index], 0x8c | 0x8f | 0x9c | 0x9f | 0xa5 | 0xaf | 0xb3 | 0xb9 | 0xbf);
    if high().any(|index| is_polish(index) && !is_power(index)) {
        return WINDOWS_1250;
    } else if high().any(is_power) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let first = high().next().unwrap_or(0).saturating_sub(20);
    detector.feed(&bytes[first..bytes.len().min(first + 100_000)], true);
    match detector.guess(Some(b"pl"), Utf8Detection::Deny) {
        guess if guess == WINDOWS_1252 => guess,
        _ => WINDOWS_1250,
    }
}

/// One stray byte must not turn every other letter into two.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let letters = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count() <= letters / 2
}

pub fn decode(bytes: &[u8], remarks: &mut Vec<Fault>) -> Result<String, Fault> {
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(error!("file_kind.xls"));
    }
    let marked = Encoding::for_bom(bytes).map(|(own, _)| own).or_else(|| unmarked_utf16(bytes));
    let encoding = marked.unwrap_or_else(|| if is_mostly_utf8(bytes) { UTF_8 } else { code_page(bytes) });
    let (text, _, is_damaged) = encoding.decode(bytes);
    // DOS ends a file with ^Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if (is_damaged && encoding != UTF_8) || text.contains('\0') || text.starts_with("%PDF") {
        return Err(error!("file_kind"));
    } else if text.trim().is_empty() {
        return Err(error!("file_kind.empty"));
    } else if is_damaged {
        remarks.push(warning!(
            "encoding.damaged",
            line = text.split('\u{fffd}').next().unwrap_or_default().split('\n').count()
        ));
    } else if encoding.is_single_byte() {
        remarks.push(note!("encoding", encoding = encoding.name()));
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace(['\r', '\u{2028}', '\u{85}'], "\n"))
}
