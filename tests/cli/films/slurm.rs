//! Films through Slurm: the script alone, and on request a real cluster of one node.

use std::net::{SocketAddr, TcpListener, ToSocketAddrs};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Child, Stdio};

use super::*;

/// All that a shell, sbatch or ffmpeg might take for something other than a name.
const AWKWARD: &str = "-it's a \"$(touch oops)\" `touch oops`; %j @@TASKS@@ é*\r\n#SBATCH --hold";

fn write_program(path: &Path, text: &str) {
    fs::write(path, text).unwrap();
    fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
}

/// The arguments for a film whose every name is awkward, and which a local run has rendered into `local`.
fn awkward_film(studio: &Folder, seconds: u32) -> Vec<String> {
    fs::rename(studio.path("film.toml"), studio.path(&format!("{AWKWARD}.toml"))).unwrap();
    let film = [
        format!("./{AWKWARD}.toml"),
        format!("--set=overlay.caption={AWKWARD}"),
        format!("--set=animation.duration={seconds}"),
        "--backend=cpu".to_owned(),
    ];
    expect(studio.command("animate -o local").args(&film), 0, "");
    film.into_iter().chain([format!("--output={AWKWARD}.mp4")]).collect()
}

#[test]
fn the_script_passes_options_on_and_keeps_names_as_text() {
    let studio = studio();
    let film = awkward_film(&studio, 1);
    let options = "slurm --print --tasks 3 --partition debug --gpus a100:1 --time 10:00 --sbatch=--mem=1G --codec hevc";
    let before = names(&studio);
    let script = expect(studio.command(options).args(film), 0, "");
    assert_eq!(names(&studio), before);
    assert!(!script.contains("\r\n"));

    // From another folder, with an sbatch that only takes notes.
    let elsewhere = tempfile::tempdir().unwrap();
    fs::write(elsewhere.path().join("film.sh"), script).unwrap();
    write_program(&elsewhere.path().join("sbatch"), "#!/bin/sh\nprintf '<%s>' \"$@\" >> calls\necho '7;cluster'\n");
    let run = |role: &str| {
        let mut command = Command::new("sh");
        let path = format!("{}:{}", elsewhere.path().display(), std::env::var("PATH").unwrap());
        command.args(["film.sh", role]).current_dir(&elsewhere).env("PATH", path);
        command
    };
    assert_eq!(expect(&mut run("submit"), 0, ""), "array 7\nfinish 7\n");
    let calls = fs::read_to_string(elsewhere.path().join("calls")).unwrap();
    let shared = "<--partition=debug><--time=10:00><--mem=1G>";
    assert!(calls.contains(&format!("<--array=0-2>{shared}<--gres=gpu:a100:1><film.sh><render>")), "{calls}");
    assert!(
        calls.contains(&format!("<--dependency=afterany:7>{shared}<--clusters=cluster><film.sh><finish>")),
        "{calls}"
    );

    for task in ["0", "1", "2"] {
        expect(&mut run("finish"), 2, "");
        expect(run("render").env("SLURM_ARRAY_TASK_ID", task), 0, "");
    }
    expect(&mut run("finish"), 0, "");
    assert!(frames_in(studio.path(&format!("{AWKWARD}.frames"))) == frames_in(studio.path("local")));
    assert!(probe_video(&studio.path(&format!("{AWKWARD}.mp4"))).contains("codec_name=hevc\n"));
    assert!(!studio.path("oops").exists() && !elsewhere.path().join("oops").exists());
}

#[test]
fn when_the_last_job_is_refused_the_array_is_cancelled_on_its_own_cluster() {
    for (reply, cancelled) in [("7", "<7>"), ("7;north", "<--clusters=north><7>")] {
        let studio = studio();
        let sbatch = format!("#!/bin/sh\ncase $* in *finish) echo over quota >&2; exit 1;; esac\necho '{reply}'\n");
        write_program(&studio.path("sbatch"), &sbatch);
        write_program(&studio.path("scancel"), "#!/bin/sh\nprintf '<%s>' \"$@\" > cancelled\n");
        let path = format!("{}:{}", studio.as_ref().display(), std::env::var("PATH").unwrap());
        expect(studio.command("slurm film.toml").env("PATH", path), 1, "over quota");
        assert_eq!(studio.read("cancelled"), cancelled.as_bytes());
    }
}

/// munged, slurmctld and slurmd in the foreground, with their own files, listening on loopback only.
struct Cluster {
    daemons: Vec<Child>,
    configuration: PathBuf,
    home: tempfile::TempDir,
}

impl Cluster {
    fn start() -> Self {
        let needs = "this test needs root, and the packages slurmctld, slurmd, slurm-client and munge";
        assert_eq!(expect(Command::new("id").arg("-u"), 0, "").trim(), "0", "{needs}");
        let home = tempfile::Builder::new().permissions(fs::Permissions::from_mode(0o755)).tempdir().unwrap();
        let (at, configuration) = (home.path().display().to_string(), home.path().join("slurm.conf"));
        // The daemons listen wherever the host's own name leads.
        let host = expect(Command::new("uname").arg("-n"), 0, "").trim().to_owned();
        let address = (host.as_str(), 0).to_socket_addrs().unwrap().find(SocketAddr::is_ipv4).unwrap();
        assert!(address.ip().is_loopback(), "{host} is {}; give it a loopback address in /etc/hosts", address.ip());
        let listeners = [(); 2].map(|()| TcpListener::bind(address).unwrap());
        let [controller_port, node_port] = listeners.map(|listener| listener.local_addr().unwrap().port());
        let settings = include_str!("../../data/slurm.conf").replace("@HOME@", &at);
        let settings =
            settings.replace("@HOST@", host.split('.').next().unwrap()).replace("@ADDRESS@", &address.ip().to_string());
        // Slurm hands out any two device files as GPUs.
        let settings = settings.replace("CPUs=2", "CPUs=2 Gres=gpu:2") + "GresTypes=gpu\n";
        for name in ["gpu0", "gpu1"] {
            std::os::unix::fs::symlink("/dev/null", home.path().join(name)).unwrap();
        }
        fs::write(home.path().join("gres.conf"), format!("Name=gpu File={at}/gpu[0-1]\n")).unwrap();
        fs::write(&configuration, format!("SlurmctldPort={controller_port}\nSlurmdPort={node_port}\n{settings}"))
            .unwrap();
        let mut cluster = Self { daemons: Vec::new(), configuration, home };

        let key = format!("{at}/munge.key");
        assert!(Command::new("mungekey").args(["--create", "--keyfile", &key]).status().expect(needs).success());
        let files = ["socket", "pid-file", "seed-file", "log-file"].map(|file| format!("--{file}={at}/munge.{file}"));
        cluster.spawn(&format!("munged --foreground --force --key-file={key} {}", files.join(" ")));
        wait_until("munged listens", || Path::new(&format!("{at}/munge.socket")).exists());
        cluster.spawn("slurmctld -D -c");
        cluster.spawn("slurmd -D -N node");
        wait_until("the node is idle", || {
            assert!(
                cluster.daemons.iter_mut().all(|daemon| daemon.try_wait().unwrap().is_none()),
                "a daemon has ended"
            );
            cluster.ask("sinfo --noheader --format=%t") == "idle"
        });
        cluster
    }

    fn command(&self, words: &str) -> Command {
        let mut words = words.split_whitespace();
        let mut command = Command::new(words.next().unwrap());
        command.args(words).env("SLURM_CONF", &self.configuration).stdin(Stdio::null());
        command
    }

    fn spawn(&mut self, words: &str) {
        let log = fs::File::options().create(true).append(true).open(self.home.path().join("daemons.log")).unwrap();
        let daemon = self.command(words).stdout(log.try_clone().unwrap()).stderr(log).spawn();
        self.daemons.push(daemon.unwrap_or_else(|error| panic!("cannot start {words}: {error}")));
    }

    fn ask(&self, words: &str) -> String {
        String::from_utf8_lossy(&self.command(words).output().unwrap().stdout).trim().to_owned()
    }

    fn wait_for(&self, job: &str) -> String {
        let state = || self.ask(&format!("squeue --noheader --states=all --format=%T --jobs={job}"));
        wait_until("the job ends", || ["COMPLETED", "FAILED", "CANCELLED"].contains(&state().as_str()));
        state()
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", fs::read_to_string(self.home.path().join("daemons.log")).unwrap_or_default());
            let _ = self.command("scancel --partition=films").output();
        }
        // Asked politely, each takes its own helpers with it.
        while let Some(mut daemon) = self.daemons.pop() {
            let _ = Command::new("sh").arg("-c").arg(format!("kill {}", daemon.id())).status();
            let _ = daemon.wait();
        }
    }
}

#[test]
#[ignore = "starts a Slurm cluster, as root; run it with `scripts/test --slurm`"]
fn a_real_cluster_survives_a_cancelled_task_and_matches_a_local_run() {
    let studio = studio();
    let film = awkward_film(&studio, 75);
    let [folder, video] = ["frames", "mp4"].map(|end| studio.path(&format!("{AWKWARD}.{end}")));
    let cluster = Cluster::start();
    let submit = || {
        let mut command = studio.command("slurm --tasks 3 --partition films --time 10:00 --cpus 1");
        let jobs = expect(command.args(&film).env("SLURM_CONF", &cluster.configuration), 0, "submitted 3 tasks");
        let jobs: Vec<_> = jobs.split_whitespace().map(String::from).collect();
        (jobs[1].clone(), jobs[3].clone())
    };

    let (array, finish) = submit();
    let has_failed = || !cluster.ask("squeue --noheader --states=FAILED").is_empty();
    wait_until("task 1 is under way", || folder.join("frame_000001.png").exists() || has_failed());
    expect(&mut cluster.command(&format!("scancel {array}_1")), 0, "");
    assert_eq!(cluster.wait_for(&finish), "FAILED");
    assert!(frames_in(&folder).len() < 600 && !video.exists());
    assert!(fs::read_to_string(folder.join(format!("slurm-{finish}.log"))).unwrap().contains("frames are missing"));

    assert_eq!(cluster.wait_for(&submit().1), "COMPLETED");
    assert!(frames_in(&folder) == frames_in(studio.path("local")));
    assert!(probe_video(&video).contains("nb_read_frames=600\n"));

    // A backslash means something else again to Slurm.
    let mut command =
        studio.command(r"slurm schwarzschild --partition films --backend cpu --size 8x8 --frames 0 -o back\slash%j");
    let jobs = expect(command.env("SLURM_CONF", &cluster.configuration), 0, "");
    assert_eq!(cluster.wait_for(jobs.split_whitespace().last().unwrap()), "COMPLETED");
    assert!(fs::read_to_string(studio.path(r"back\slash%j/slurm.log")).unwrap().contains("all 1 frames"));
    assert!(!studio.path("oops").exists() && !folder.join("oops").exists());
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "starts a Slurm cluster, as root; run it with `scripts/test --slurm`"]
fn on_a_real_cluster_a_task_leaves_another_jobs_gpu_alone() {
    let (studio, cluster) = (studio(), Cluster::start());
    let cards = super::allocation::mock_cards(&studio, &["81", "0a"]);
    let log_of_a_task = || {
        let mut command = studio.command("slurm film.toml --partition films --gpus 1 --frames 0 --set tide.kind=none");
        let jobs = expect(command.envs(cards.clone()).env("SLURM_CONF", &cluster.configuration), 0, "");
        let jobs: Vec<_> = jobs.split_whitespace().collect();
        assert_eq!(cluster.wait_for(jobs[3]), "COMPLETED");
        String::from_utf8(studio.read(&format!("frames/slurm-{}_0.log", jobs[1]))).unwrap()
    };
    let alone = log_of_a_task();
    assert!(alone.contains("at 0000:0a:00.0"), "{alone}");

    let mut sbatch = cluster.command("sbatch --parsable --partition=films --gres=gpu:1 --output=/dev/null");
    let other = expect(sbatch.arg("--wrap=sleep 600"), 0, "");
    wait_until("the other job runs", || {
        cluster.ask(&format!("squeue --noheader --format=%T --jobs={other}")) == "RUNNING"
    });
    let beside = log_of_a_task();
    cluster.ask(&format!("scancel {other}"));
    cluster.wait_for(&other);
    assert!(beside.contains("at 0000:81:00.0"), "{beside}");
}
