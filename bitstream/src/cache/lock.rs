//! The lock on a folder of the cache. The system releases it if its holder crashes.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

#[derive(Debug)]
pub(super) struct Lock {
    file: File,
    path: PathBuf,
}

pub(super) fn path(folder: &Path) -> PathBuf {
    let mut path = folder.as_os_str().to_owned();
    path.push(".lock");
    path.into()
}

impl Lock {
    /// A lock that others may hold too, unless someone holds it alone.
    pub fn shared(folder: &Path) -> io::Result<Option<Self>> {
        Self::take(folder, File::try_lock_shared)
    }

    /// The only lock, unless someone holds one.
    pub fn exclusive(folder: &Path) -> io::Result<Option<Self>> {
        Self::take(folder, File::try_lock)
    }

    fn take(
        folder: &Path,
        try_lock: fn(&File) -> Result<(), TryLockError>,
    ) -> io::Result<Option<Self>> {
        let path = path(folder);
        let file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(&path)?;
        match try_lock(&file) {
            Ok(()) => Ok((file.metadata()?.len() == 0).then_some(Self { file, path })),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(cause)) => Err(cause),
        }
    }

    /// Records a use. Without it the folder is merely evicted sooner.
    pub fn touch(&self) {
        let _ = self.file.set_modified(SystemTime::now());
    }

    /// Deletes the lock's file, and marks it for anyone who had opened it just before.
    pub fn retire(mut self) {
        if fs::remove_file(&self.path).is_ok() {
            let _ = self.file.write_all(b"retired");
        }
    }
}

impl Drop for Lock {
    /// Closing is not enough while a child that is just being started has a copy of the handle.
    fn drop(&mut self) {
        let _ = self.file.unlock();
    }
}
