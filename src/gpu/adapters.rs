//! Listing this machine's graphics adapters, and choosing one.

mod allocation;

use wgpu::{Adapter, AdapterInfo, Backends, DeviceType};

use self::allocation::Node;
use crate::error::{Error, Result};

const NO_ADAPTER: &str = "no graphics adapter that runs compute shaders was found. Install your GPU's driver, or a \
    software one (Debian and Ubuntu: mesa-vulkan-drivers and libvulkan1), or use --backend cpu";

/// An instance that honours `WGPU_BACKEND` and wgpu's other environment variables.
pub fn instance() -> wgpu::Instance {
    wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env())
}

/// The adapters that can run our shaders, best first: discrete, integrated, then software, and OpenGL last of each.
/// GPUs that a scheduler has not given to this process are left out.
pub fn adapters(instance: &wgpu::Instance) -> Vec<Adapter> {
    allocated_adapters(instance).0
}

/// Why no real GPU can be used; none if one can.
pub fn why_no_gpu(instance: &wgpu::Instance) -> Option<String> {
    let (adapters, withheld) = allocated_adapters(instance);
    withheld.or(match adapters.first() {
        None => Some("there is no graphics driver".into()),
        Some(best) => is_software(&best.get_info()).then(|| "the only graphics driver is a software one".into()),
    })
}

/// Also gives the reason, if there are GPUs and the allocation leaves none of them.
fn allocated_adapters(instance: &wgpu::Instance) -> (Vec<Adapter>, Option<String>) {
    let all = all_adapters(instance);
    let infos: Vec<_> = all.iter().map(Adapter::get_info).collect();
    let allocation = Node { variable: &|name| std::env::var(name).ok(), root: "/".as_ref() }.allocation(&infos);
    let kept: Vec<_> =
        all.into_iter().zip(allocation.allowed).filter_map(|(one, allowed)| allowed.then_some(one)).collect();
    let is_withheld = kept.len() < infos.len() && kept.iter().all(|adapter| is_software(&adapter.get_info()));
    let reason = || {
        let gpus: Vec<_> = infos.iter().filter(|info| !is_software(info)).map(describe).collect();
        format!("{} allows none of the GPUs that were found ({})", allocation.settings.join(" "), gpus.join("; "))
    };
    (kept, is_withheld.then(reason))
}

fn all_adapters(instance: &wgpu::Instance) -> Vec<Adapter> {
    let mut adapters = pollster::block_on(instance.enumerate_adapters(Backends::all()));
    adapters.retain(|a| a.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS));
    adapters.sort_by_key(|adapter| {
        let info = adapter.get_info();
        preference(info.device_type, info.backend)
    });
    adapters
}

fn preference(device: DeviceType, backend: wgpu::Backend) -> (u8, bool) {
    let class = match device {
        DeviceType::DiscreteGpu => 0,
        DeviceType::IntegratedGpu => 1,
        DeviceType::VirtualGpu | DeviceType::Other => 2,
        DeviceType::Cpu => 3,
    };
    (class, backend == wgpu::Backend::Gl)
}

/// The adapter with this number in the list, or with these letters in its description; by default the best.
pub fn choose_adapter(instance: &wgpu::Instance, wanted: Option<&str>) -> Result<Adapter> {
    let (mut adapters, withheld) = allocated_adapters(instance);
    // A software driver must not quietly stand in for the GPU that a job asked for.
    if let Some(reason) = withheld.filter(|_| wanted.is_none() || adapters.is_empty()) {
        return Err(Error::failure(format!("{reason}. --backend cpu needs no GPU")));
    }
    if adapters.is_empty() {
        return Err(Error::failure(NO_ADAPTER));
    }
    let descriptions: Vec<String> = adapters.iter().map(|adapter| describe(&adapter.get_info())).collect();
    Ok(adapters.swap_remove(wanted.map_or(Ok(0), |wanted| position(&descriptions, wanted))?))
}

fn position(descriptions: &[String], wanted: &str) -> Result<usize> {
    let by_number = wanted.parse().ok().filter(|&number: &usize| number < descriptions.len());
    let by_name = || descriptions.iter().position(|text| text.to_lowercase().contains(&wanted.to_lowercase()));
    // A lone digit is a number in the list, although most names hold it too.
    let is_digit = wanted.len() == 1 && wanted.as_bytes()[0].is_ascii_digit();
    by_number.or_else(|| if is_digit { None } else { by_name() }).ok_or_else(|| {
        let list: Vec<String> = descriptions.iter().enumerate().map(|(i, text)| format!("{i}: {text}")).collect();
        Error::input(format!("--adapter {wanted} matches none of this machine's adapters ({})", list.join("; ")))
    })
}

pub fn is_software(info: &AdapterInfo) -> bool {
    info.device_type == DeviceType::Cpu
}

pub fn describe(info: &AdapterInfo) -> String {
    let class = match info.device_type {
        DeviceType::DiscreteGpu => "discrete GPU",
        DeviceType::IntegratedGpu => "integrated GPU",
        DeviceType::VirtualGpu | DeviceType::Other => "GPU",
        DeviceType::Cpu => "software driver",
    };
    // The address tells a node's identical cards apart.
    let address =
        if info.device_pci_bus_id.is_empty() { String::new() } else { format!(" at {}", info.device_pci_bus_id) };
    // A browser hides the name.
    let name = if info.name.is_empty() { "an unnamed adapter" } else { &info.name };
    format!("{name}, {:?}, {class}{address}", info.backend)
}

#[cfg(test)]
mod tests {
    use wgpu::Backend::{Gl, Vulkan};

    use super::*;

    #[test]
    fn a_laptop_with_two_gpus_uses_the_discrete_one() {
        let (discrete, integrated) = (DeviceType::DiscreteGpu, DeviceType::IntegratedGpu);
        let mut found = [(DeviceType::Cpu, Vulkan), (integrated, Gl), (integrated, Vulkan), (discrete, Vulkan)];
        found.sort_by_key(|&(device, backend)| preference(device, backend));
        assert_eq!(found, [(discrete, Vulkan), (integrated, Vulkan), (integrated, Gl), (DeviceType::Cpu, Vulkan)]);
    }

    #[test]
    fn an_adapter_is_chosen_by_number_or_by_name() {
        let list = ["GeForce 4070, Vulkan".to_string(), "Iris Xe, Vulkan".to_string()];
        assert_eq!(["1", "iris", "4070"].map(|wanted| position(&list, wanted)), [Ok(1), Ok(1), Ok(0)]);
        assert!(position(&list, "7").unwrap_err().to_string().contains("1: Iris Xe"));
    }
}
