//! Handing a film to Slurm: an array of tasks that share a folder, and a job that checks it and encodes it.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use crate::error::{Error, Result};
use crate::platform::AtomicFile;

/// In the script, `@@NAME@@` stands for quoted words.
const SCRIPT: &str = include_str!("slurm.sh");

#[derive(Clone, Debug)]
pub struct Submission {
    /// The working folder of both commands.
    pub here: PathBuf,
    /// The folder of frames, as an absolute path. The logs go there too.
    pub folder: PathBuf,
    pub tasks: u32,
    /// The command that makes frames, to which `--shard` is added.
    pub render: Vec<OsString>,
    /// The command that checks them, and encodes them if a video is wanted.
    pub finish: Vec<OsString>,
    /// Options of sbatch for both jobs.
    pub options: Vec<OsString>,
    /// Those for the array alone, since encoding needs no GPU.
    pub array_options: Vec<OsString>,
}

impl Submission {
    /// A shell script that submits both jobs, and is also what they run.
    pub fn script(&self) -> Vec<u8> {
        let mut script = Vec::new();
        for (index, part) in SCRIPT.replace('\r', "").split("@@").enumerate() {
            script.extend(match part {
                _ if index % 2 == 0 => part.as_bytes().to_vec(),
                "HERE" => quoted(self.here.as_os_str().as_encoded_bytes()),
                "FOLDER" => quoted(self.folder.as_os_str().as_encoded_bytes()),
                "TASK_LOG" => self.log("%A_%a"),
                "FINISH_LOG" => self.log("%j"),
                "TASKS" => self.tasks.to_string().into_bytes(),
                "RENDER" => words(&self.render),
                "FINISH" => words(&self.finish),
                "OPTIONS" => words(&self.options),
                _ => words(&self.array_options),
            });
        }
        script
    }

    /// Slurm reads a log's whole path as a pattern, in which `%%` is a per cent sign. A backslash anywhere switches
    /// all patterns off, and is itself doubled; the jobs then share one log.
    fn log(&self, job: &str) -> Vec<u8> {
        let folder = self.folder.as_os_str().as_encoded_bytes();
        let (special, name) =
            if folder.contains(&b'\\') { (b'\\', "/slurm.log".into()) } else { (b'%', format!("/slurm-{job}.log")) };
        let escaped = folder.iter().flat_map(|&byte| std::iter::repeat_n(byte, 1 + usize::from(byte == special)));
        quoted(&escaped.chain(name.bytes()).collect::<Vec<_>>())
    }

    /// Fails unless Slurm's sbatch runs.
    pub fn require_sbatch() -> Result<()> {
        let remedy = "run this on the cluster's login node, or use --print to get the script";
        let outcome = Command::new("sbatch").arg("--version").stdin(Stdio::null()).output();
        outcome.map(drop).map_err(|error| Error::failure(format!("Slurm's sbatch cannot be run: {error}; {remedy}")))
    }

    /// Writes the script among the frames and runs it. Gives what it printed: the jobs' numbers.
    pub fn submit(&self) -> Result<String> {
        let path = self.folder.join("slurm.sh");
        AtomicFile::write(&path, self.script())?;
        let failed = |why: &str| Error::failure(format!("Slurm did not take the film: {}", why.trim()));
        let outcome =
            Command::new("sh").arg(&path).stdin(Stdio::null()).output().map_err(|error| failed(&error.to_string()))?;
        if !outcome.status.success() {
            return Err(failed(&String::from_utf8_lossy(&outcome.stderr)));
        }
        Ok(String::from_utf8_lossy(&outcome.stdout).trim_end().to_owned())
    }
}

fn words(words: &[OsString]) -> Vec<u8> {
    words.iter().map(|word| quoted(word.as_encoded_bytes())).collect::<Vec<_>>().join(&b' ')
}

/// One word of a shell command, whatever bytes it holds.
fn quoted(bytes: &[u8]) -> Vec<u8> {
    if !bytes.is_empty() && bytes.iter().all(|byte| byte.is_ascii_alphanumeric() || b"-_./=:,".contains(byte)) {
        return bytes.to_vec();
    }
    let mut quoted = vec![b'\''];
    for &byte in bytes {
        match byte {
            b'\'' => quoted.extend(br"'\''"),
            // sbatch refuses a script in which a line feed follows a carriage return.
            b'\r' => quoted.extend(b"\r''"),
            _ => quoted.push(byte),
        }
    }
    quoted.push(b'\'');
    quoted
}
