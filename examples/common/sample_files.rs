//! A FASTQ file for each sample.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub struct SampleFiles<'n>(BTreeMap<&'n str, BufWriter<File>>);

impl<'n> SampleFiles<'n> {
    /// It makes no file unless every name is safe and free.
    pub fn create(folder: &Path, samples: impl Iterator<Item = &'n str>) -> io::Result<Self> {
        let mut paths: BTreeMap<&str, PathBuf> = BTreeMap::new();
        for sample in samples {
            if sample.contains(['/', '\\', ':']) {
                let message = format!(
                    "the sample `{sample}` cannot name a file; remove each `/`, `\\` and `:` from it"
                );
                return Err(io::Error::other(message));
            }
            let path = folder.join(format!("{sample}.fastq"));
            if path.symlink_metadata().is_ok() {
                let message =
                    format!("{} exists; remove it, or choose another folder", path.display());
                return Err(io::Error::other(message));
            }
            paths.insert(sample, path);
        }
        let blame = |path: &Path, error: io::Error| {
            io::Error::other(format!("{}: {error}", path.display()))
        };
        fs::create_dir_all(folder).map_err(|error| blame(folder, error))?;
        let mut files = BTreeMap::new();
        for (sample, path) in paths {
            let file = File::create_new(&path).map_err(|error| blame(&path, error))?;
            files.insert(sample, BufWriter::new(file));
        }
        Ok(Self(files))
    }

    pub fn write(
        &mut self,
        sample: &str,
        title: &[u8],
        bases: &[u8],
        qualities: &[u8],
    ) -> io::Result<()> {
        let file = self.0.get_mut(sample).ok_or(io::ErrorKind::NotFound)?;
        [b"@", title, b"\n", bases, b"\n+\n", qualities, b"\n"]
            .iter()
            .try_for_each(|piece| file.write_all(piece))
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.0.values_mut().try_for_each(Write::flush)
    }
}
