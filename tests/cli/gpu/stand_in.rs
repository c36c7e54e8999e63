//! A stand-in for a real GPU: `driver.c` passes its work to lavapipe, logs it, and can be reset.

use std::process::Command;

use serde_json::Value;

use crate::support::{Folder, succeeds};

pub struct StandIn(Folder);

impl StandIn {
    /// Needs a C compiler and Vulkan's headers, which scripts/test installs.
    pub fn build() -> Self {
        let folder = Folder::new();
        folder.write("driver.c", include_str!("driver.c"));
        succeeds(
            Command::new("cc")
                .current_dir(&folder)
                .args("-O1 -shared -fPIC -Wl,-z,nodelete -o driver.so driver.c".split(' ')),
        );
        let driver = serde_json::json!({ "api_version": "1.3.230", "library_path": folder.path("driver.so") });
        folder.write("icd.json", serde_json::json!({ "file_format_version": "1.0.0", "ICD": driver }).to_string());
        Self(folder)
    }

    /// Makes it the command's only GPU, and starts its log afresh.
    pub fn give_to<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        self.0.write("log", "");
        let files = [("VK_ICD_FILENAMES", "icd.json"), ("STANDIN_LOG", "log"), ("STANDIN_RESET_FILE", "reset")];
        command.envs(files.map(|(name, file)| (name, self.0.path(file)))).env("WGPU_BACKEND", "vulkan")
    }

    /// Loses every device.
    #[cfg(feature = "viewer")]
    pub fn reset(&self) {
        self.0.write("reset", "");
    }

    /// The entries of one kind that have been logged: `device`, `submit`, `present`, `reset` or `pipeline`.
    pub fn events(&self, kind: &str) -> Vec<Value> {
        let log = String::from_utf8(self.0.read("log")).unwrap();
        log.lines()
            .filter_map(|line| serde_json::from_str::<Value>(line).ok())
            .filter(|entry| entry["event"] == kind)
            .collect()
    }

    /// The bytes that have gone up the bus, and come down.
    pub fn traffic(&self) -> [u64; 2] {
        ["up", "down"].map(|way| self.events("submit").iter().map(|entry| entry[way].as_u64().unwrap()).sum())
    }
}
