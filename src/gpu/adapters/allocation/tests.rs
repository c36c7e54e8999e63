use wgpu::Backend::{Gl, Vulkan};
use wgpu::DeviceType::{Cpu, DiscreteGpu, IntegratedGpu};

use super::*;

fn card(vendor: u32, bus: &str) -> AdapterInfo {
    let device_pci_bus_id = format!("0000:{bus}:00.0");
    AdapterInfo { name: bus.into(), vendor, device_pci_bus_id, ..AdapterInfo::new(DiscreteGpu, Vulkan) }
}

fn unplaced(name: &str, vendor: u32, device: DeviceType, backend: Backend) -> AdapterInfo {
    AdapterInfo { name: name.into(), vendor, ..AdapterInfo::new(device, backend) }
}

/// Four cards out of PCI order, the first of them again through OpenGL, and a software driver.
fn four_cards(vendor: u32) -> Vec<AdapterInfo> {
    let others = [unplaced("gl", vendor, DiscreteGpu, Gl), unplaced("soft", 0x10005, Cpu, Vulkan)];
    ["c1", "0a", "81", "41"].map(|bus| card(vendor, bus)).into_iter().chain(others).collect()
}

/// The names of the adapters that may be used. In `settings`, JOB stands for a Slurm job's own variable.
fn allowed_under(root: &Path, adapters: &[AdapterInfo], settings: &str) -> String {
    let settings = settings.replace("JOB ", "SLURM_JOB_ID=7 ");
    let variable =
        |name: &str| settings.split(' ').find_map(|word| Some(word.strip_prefix(name)?.strip_prefix('=')?.into()));
    let allowed = Node { variable: &variable, root }.allocation(adapters).allowed;
    adapters.iter().zip(allowed).filter(|pair| pair.1).map(|pair| &*pair.0.name).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn check(adapters: &[AdapterInfo], cases: &[(&str, &str)]) {
    let empty = tempfile::tempdir().unwrap();
    for (settings, wanted) in cases {
        assert_eq!(allowed_under(empty.path(), adapters, settings), *wanted, "{settings}");
    }
}

#[test]
fn without_cgroups_each_task_takes_its_own_card_in_pci_order() {
    for vendor in [NVIDIA, AMD, INTEL] {
        for (number, bus) in ["0a", "41", "81", "c1"].into_iter().enumerate() {
            // With no flags in gres.conf, Slurm sets every vendor's variable.
            let all = BY_VENDOR.map(|(_, name)| format!("{name}={number}")).join(" ");
            let fallbacks = ANY_VENDOR.map(|name| format!("{name}={number}"));
            for settings in fallbacks.iter().chain([&all]) {
                check(&four_cards(vendor), &[(&format!("JOB {settings}"), &format!("{bus} soft"))]);
            }
        }
    }
    check(&four_cards(INTEL), &[("JOB ZE_AFFINITY_MASK=2.1", "81 soft")]);
}

#[test]
fn a_list_may_name_several_cards_or_none() {
    check(
        &four_cards(NVIDIA),
        &[
            ("", "c1 0a 81 41 gl soft"),
            ("JOB ", "c1 0a 81 41 gl soft"),
            ("CUDA_VISIBLE_DEVICES=1,3", "c1 41 soft"),
            ("CUDA_VISIBLE_DEVICES=1,-1,3", "41 soft"),
            ("CUDA_VISIBLE_DEVICES=", "soft"),
            ("JOB CUDA_VISIBLE_DEVICES=NoDevFiles", "soft"),
            ("JOB CUDA_VISIBLE_DEVICES=4", "soft"),
            ("JOB CUDA_VISIBLE_DEVICES=MIG-5c89852c", "soft"),
            ("JOB SLURM_JOB_GPUS=0,1,2 SLURM_STEP_GPUS=2", "81 soft"),
        ],
    );
}

#[test]
fn under_cgroups_the_cards_that_can_be_seen_are_the_jobs() {
    check(
        &[card(NVIDIA, "81")],
        &[
            ("JOB CUDA_VISIBLE_DEVICES=0 SLURM_JOB_GPUS=2", "81"),
            ("JOB CUDA_VISIBLE_DEVICES=2", "81"),
            ("JOB SLURM_JOB_GPUS=2", "81"),
            ("JOB CUDA_VISIBLE_DEVICES=-1", ""),
            ("CUDA_VISIBLE_DEVICES=2", ""),
        ],
    );
    let gl = [unplaced("gl", NVIDIA, DiscreteGpu, Gl)];
    check(&gl, &[("JOB CUDA_VISIBLE_DEVICES=0", "gl"), ("JOB CUDA_VISIBLE_DEVICES=2", "")]);
}

#[test]
fn each_vendor_has_its_own_numbers() {
    let built_in = AdapterInfo { device_type: IntegratedGpu, ..card(AMD, "01") };
    check(
        &[card(AMD, "03"), card(NVIDIA, "41"), card(AMD, "c1"), card(NVIDIA, "81"), built_in],
        &[
            ("JOB CUDA_VISIBLE_DEVICES=1", "81"),
            ("JOB ROCR_VISIBLE_DEVICES=1 HIP_VISIBLE_DEVICES=0", "c1"),
            ("JOB SLURM_JOB_GPUS=1", "41"),
            ("CUDA_VISIBLE_DEVICES=", "03 c1 01"),
            ("HIP_VISIBLE_DEVICES=0", "03 41 81"),
        ],
    );
}

#[test]
fn a_card_counts_once_with_two_drivers_and_in_the_drivers_order_with_no_address() {
    let twice = ["41", "0a", "41", "0a"].map(|bus| card(AMD, bus));
    check(&twice, &[("JOB ROCR_VISIBLE_DEVICES=1", "41 41")]);
    let alike = ["first", "second"].map(|name| unplaced(name, NVIDIA, DiscreteGpu, Vulkan));
    check(&alike, &[("JOB CUDA_VISIBLE_DEVICES=1", "second")]);
}

#[test]
#[cfg(unix)] // These names hold colons.
fn a_uuid_is_looked_up_in_the_drivers_files() {
    let root = tempfile::tempdir().unwrap();
    for (path, text) in [
        ("proc/driver/nvidia/gpus/0000:41:00.0/information", "Model: \t\t A40\nGPU UUID: \t GPU-8932f937-d72c\n"),
        ("proc/driver/nvidia/gpus/0000:81:00.0/information", "Model: \t\t A40\nGPU UUID: \t GPU-1f0e55aa-03b1\n"),
        ("sys/bus/pci/devices/0000:c1:00.0/unique_id", "4b2c1a9f8d3e6f7a\n"),
    ] {
        let path = root.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    for (vendor, settings, wanted) in [
        (NVIDIA, "JOB CUDA_VISIBLE_DEVICES=GPU-1f0e55aa-03b1", "81 soft"),
        (NVIDIA, "CUDA_VISIBLE_DEVICES=GPU-8932F,0", "0a 41 soft"),
        (NVIDIA, "JOB CUDA_VISIBLE_DEVICES=GPU-ffff", "soft"),
        (AMD, "JOB ROCR_VISIBLE_DEVICES=GPU-4b2c1a9f8d3e6f7a", "c1 soft"),
    ] {
        assert_eq!(allowed_under(root.path(), &four_cards(vendor), settings), wanted, "{settings}");
    }
}
