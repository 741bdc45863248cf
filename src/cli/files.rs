//! Files and the standard streams.

use crate::diagnostic::{Error, error};
use crate::{Language, limits};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

/// Stops just past the limit, so that an endless stream is refused too.
pub fn read(path: &Path, language: Language) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let mut fill = |from: &mut dyn Read| from.take(limits::FILE_BYTES.most as u64 + 1).read_to_end(&mut bytes);
    let read = if path == "-" { fill(&mut io::stdin()) } else { File::open(path).and_then(|mut file| fill(&mut file)) };
    let size = read.map_err(|cause| error!("file_access.read", cause = cause.to_string()));
    size.and_then(|size| limits::FILE_BYTES.check(size)).map_err(|fault| Error::new([fault], language))?;
    Ok(bytes)
}

pub fn is_same(a: &Path, b: &Path) -> bool {
    a.is_file() && matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// A reader that closes the pipe, as `head` does, has had all that it wants.
pub fn write(path: Option<&Path>, bytes: &[u8], language: Language) -> Result<(), Error> {
    let path = path.unwrap_or("-".as_ref());
    let written = if path == "-" {
        io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
    } else {
        fs::write(path, bytes)
    };
    match written {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            let fault = error!("file_access.write", path = path.display().to_string(), cause = cause.to_string());
            Err(Error::new([fault], language))
        }
        _ => Ok(()),
    }
}
