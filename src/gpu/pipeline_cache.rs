//! Keeping a driver's compiled pipelines from one run to the next. wgpu can do so on Vulkan.
//!
//! The cache only saves time, so nothing that goes wrong with its file is an error.

use std::hash::{DefaultHasher, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::adapters::is_software;

/// A driver never drops the pipelines of earlier releases, so a larger cache is started afresh.
const MOST_BYTES: u64 = 64 << 20;

pub struct PipelineCache {
    pub cache: wgpu::PipelineCache,
    path: PathBuf,
    saved_length: AtomicUsize,
}

impl PipelineCache {
    pub fn open(device: &wgpu::Device, info: &wgpu::AdapterInfo) -> Option<Self> {
        // Mesa's software driver keeps nothing in this cache, and has one of its own.
        let is_useful = device.features().contains(wgpu::Features::PIPELINE_CACHE) && !is_software(info);
        let path = folder().filter(|_| is_useful)?.join(wgpu::util::pipeline_cache_key(info)?);
        let data = read(&path);
        let descriptor = wgpu::PipelineCacheDescriptor { label: None, data: data.as_deref(), fallback: true };
        #[expect(unsafe_code, reason = "a driver trusts these bytes")]
        // SAFETY: `save` wrote them, from `get_data` for an adapter with this key, and their checksum still holds.
        let cache = unsafe { device.create_pipeline_cache(&descriptor) };
        Some(Self { cache, path, saved_length: data.map_or(0, |data| data.len()).into() })
    }

    pub fn save(&self) {
        let data =
            self.cache.get_data().filter(|data| self.saved_length.swap(data.len(), Ordering::Relaxed) != data.len());
        let _ = data.map(|data| write(&self.path, &data));
    }
}

/// Vulkan is not used on macOS.
fn folder() -> Option<PathBuf> {
    let named = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let caches =
        named("XDG_CACHE_HOME").or_else(|| named("LOCALAPPDATA")).or_else(|| Some(named("HOME")?.join(".cache")));
    Some(caches?.join("tidelens"))
}

fn checksum(data: &[u8]) -> [u8; 8] {
    let mut hasher = DefaultHasher::new();
    hasher.write(data);
    hasher.finish().to_le_bytes()
}

fn read(path: &Path) -> Option<Vec<u8>> {
    path.metadata().ok().filter(|file| file.len() <= MOST_BYTES)?;
    let bytes = std::fs::read(path).ok()?;
    let (sum, data) = bytes.split_first_chunk()?;
    (*sum == checksum(data)).then(|| data.to_vec())
}

/// A cluster's tasks may share the file, so it is replaced whole.
fn write(path: &Path, data: &[u8]) -> Option<()> {
    let folder = path.parent()?;
    std::fs::create_dir_all(folder).ok()?;
    let mut file = tempfile::NamedTempFile::new_in(folder).ok()?;
    file.write_all(&[&checksum(data), data].concat()).ok()?;
    file.persist(path).ok().map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_damaged_cache_never_reaches_the_driver() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/cache");
        write(&path, b"pipelines").unwrap();
        assert_eq!(read(&path).unwrap(), b"pipelines");
        let bytes = std::fs::read(&path).unwrap();
        for damaged in [&bytes[..3], &bytes[..12], &[&bytes[..16], b"z"].concat()] {
            std::fs::write(&path, damaged).unwrap();
            assert_eq!(read(&path), None);
        }
    }
}
