//! Following a scheduler's allocation, on a node of mock cards.

use super::*;

/// Builds a Vulkan driver for a card on each of these PCI buses, and gives the variables that load them.
pub fn mock_cards(folder: &Folder, buses: &[&str]) -> [(&'static str, String); 2] {
    folder.write("card.c", include_str!("mock_card.c"));
    let build = |bus: &&str| {
        let words = format!("-shared -fPIC -Wl,-z,nodelete -DBUS=0x{bus} -o {bus}.so card.c");
        expect(Command::new("cc").args(words.split(' ')).current_dir(folder), 0, "");
        let driver = serde_json::json!({ "api_version": "1.3.0", "library_path": format!("./{bus}.so") });
        let name = format!("{bus}.json");
        folder.write(&name, serde_json::json!({ "file_format_version": "1.0.0", "ICD": driver }).to_string());
        folder.path(&name).display().to_string()
    };
    [("VK_ICD_FILENAMES", buses.iter().map(build).collect::<Vec<_>>().join(":")), ("WGPU_BACKEND", "vulkan".into())]
}

#[test]
fn a_task_takes_the_card_that_it_was_given_or_says_why_it_cannot() {
    let studio = studio();
    let cards = mock_cards(&studio, &["81", "0a", "41"]);
    let task = |given: &str, words: &str| {
        let mut command = studio.command(words);
        command.envs(cards.clone()).env("SLURM_JOB_ID", "7").env("CUDA_VISIBLE_DEVICES", given);
        command
    };
    for (given, bus) in [("0", "0a"), ("1", "41"), ("2", "81")] {
        let listed = expect(&mut task(given, "adapters"), 0, "");
        assert_eq!(listed, format!("0: Mock, Vulkan, discrete GPU at 0000:{bus}:00.0\n"));
    }
    let frame = "animate film.toml --frames 0 --overwrite --set tide.kind=none";
    expect(&mut task("1", frame), 0, "at 0000:41:00.0");
    expect(&mut task("2", &format!("{frame} --adapter mock")), 0, "at 0000:81:00.0");

    let cause = "CUDA_VISIBLE_DEVICES=3 allows none of the GPUs";
    expect(&mut task("3", frame), 0, cause);
    expect(&mut task("3", &format!("{frame} --backend gpu")), 1, cause);
}
