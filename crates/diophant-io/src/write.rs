//! Writing a file whole or not at all.

use std::io::Write;
use std::path::Path;

use crate::source::Error;

/// Writes `text` beside the file and then moves it into place, so that a failure leaves what was
/// there.
pub fn write_file(path: &Path, text: &str) -> Result<(), Error> {
    let write = || -> std::io::Result<()> {
        // A link is followed, and a device such as /dev/stdout must not be replaced.
        let existing = std::fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|it| !it.is_file()) {
            return std::fs::write(path, text);
        }
        let path = path.canonicalize().unwrap_or(path.into());
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let create = |path: &Path| std::fs::File::create_new(path);
        let mut draft =
            tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), create)?;
        draft.write_all(text.as_bytes())?;
        existing.map(|it| draft.as_file().set_permissions(it.permissions())).transpose()?;
        draft.persist(path).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| Error {
        place: path.display().to_string(),
        cause: format!("it cannot be written: {}; check the path", error.kind()),
    })
}
