//! Which of a node's GPUs a scheduler has given to this process. Vulkan reads none of the variables that say so.

use std::path::Path;

use wgpu::{AdapterInfo, Backend, DeviceType};

// PCI vendor IDs.
const NVIDIA: u32 = 0x10de;
const AMD: u32 = 0x1002;
const INTEL: u32 = 0x8086;

/// The variables that number one vendor's GPUs. Of a vendor's, the first that is set counts.
const BY_VENDOR: [(u32, &str); 5] = [
    (NVIDIA, "CUDA_VISIBLE_DEVICES"),
    (AMD, "ROCR_VISIBLE_DEVICES"),
    (AMD, "HIP_VISIBLE_DEVICES"),
    (AMD, "GPU_DEVICE_ORDINAL"),
    (INTEL, "ZE_AFFINITY_MASK"),
];

/// In a Slurm job where no variable fits a vendor, these number all GPUs. Many sites set CUDA's for any make.
const ANY_VENDOR: [&str; 3] = ["CUDA_VISIBLE_DEVICES", "SLURM_STEP_GPUS", "SLURM_JOB_GPUS"];

/// What the process can learn of its node.
pub struct Node<'a> {
    pub variable: &'a dyn Fn(&str) -> Option<String>,
    /// Where `proc` and `sys` are.
    pub root: &'a Path,
}

#[derive(Debug)]
pub struct Allocation {
    /// For each adapter, whether it may be used. A software driver always may.
    pub allowed: Vec<bool>,
    /// The variables that decided it, as `NAME=value`.
    pub settings: Vec<String>,
}

/// A variable, and the GPUs that it numbers.
struct Rule {
    name: &'static str,
    value: String,
    /// None for all vendors.
    vendor: Option<u32>,
}

impl Node<'_> {
    /// `adapters` are best first.
    pub fn allocation(&self, adapters: &[AdapterInfo]) -> Allocation {
        let gpus: Vec<_> = adapters.iter().filter(|info| info.device_type != DeviceType::Cpu).collect();
        let in_job = (self.variable)("SLURM_JOB_ID").is_some();
        let rules = self.rules(&gpus, in_job);
        let granted: Vec<_> = rules.iter().flat_map(|rule| self.granted(rule, &gpus, in_job)).collect();
        let is_allowed = |info: &AdapterInfo| {
            // A job owns only what it was given. Elsewhere, a variable says nothing of other vendors' GPUs.
            let is_ruled = rules.iter().any(|rule| in_job || rule.vendor == Some(info.vendor));
            info.device_type == DeviceType::Cpu || !is_ruled || granted.iter().any(|card| is_same_card(card, info))
        };
        let settings = rules.iter().map(|rule| format!("{}={}", rule.name, rule.value)).collect();
        Allocation { allowed: adapters.iter().map(is_allowed).collect(), settings }
    }

    fn rules(&self, gpus: &[&AdapterInfo], in_job: bool) -> Vec<Rule> {
        let rule = |name, vendor| Some(Rule { name, value: (self.variable)(name)?, vendor });
        let present = BY_VENDOR.iter().filter(|(vendor, _)| gpus.iter().any(|gpu| gpu.vendor == *vendor));
        let mut rules: Vec<_> = present.filter_map(|&(vendor, name)| rule(name, Some(vendor))).collect();
        rules.dedup_by_key(|rule| rule.vendor);
        if rules.is_empty() && in_job {
            rules.extend(ANY_VENDOR.into_iter().find_map(|name| rule(name, None)));
        }
        rules
    }

    fn granted<'a>(&self, rule: &Rule, gpus: &[&'a AdapterInfo], in_job: bool) -> Vec<&'a AdapterInfo> {
        let cards =
            in_scheduler_order(gpus.iter().copied().filter(|gpu| rule.vendor.is_none_or(|id| id == gpu.vendor)));
        let entries: Vec<_> = rule.value.split(',').map(str::trim).collect();
        // Intel's `1.0` is a tile of card 1.
        let number = |entry: &str| entry.split('.').next()?.parse::<usize>().ok();
        // Under a cgroup or in a container only the job's own cards are seen, while the numbers may be the node's.
        // OpenGL shows one card however many there are, so its count proves nothing.
        let is_confined = entries.len() == cards.len()
            && entries.iter().all(|entry| !entry.contains('.') && number(entry).is_some())
            && cards.iter().all(|card| card.backend != Backend::Gl);
        if in_job && is_confined {
            return cards;
        }
        let find = |entry: &&str| match number(entry) {
            Some(number) => cards.get(number).copied(),
            None => cards.iter().copied().find(|card| self.has_uuid(card, entry)),
        };
        // As in CUDA, the list ends at an entry that names no card, such as -1 or Slurm's NoDevFiles.
        entries.iter().map_while(find).collect()
    }

    /// Whether `entry` is `GPU-` and the start of the card's UUID. wgpu does not report UUIDs, but Linux's drivers do.
    fn has_uuid(&self, card: &AdapterInfo, entry: &str) -> bool {
        let read = |path: String| std::fs::read_to_string(self.root.join(path)).ok();
        let address = &card.device_pci_bus_id;
        let uuid = if card.vendor == NVIDIA {
            let text = read(format!("proc/driver/nvidia/gpus/{address}/information"));
            text.and_then(|text| text.lines().find_map(|line| Some(line.strip_prefix("GPU UUID:")?.trim().to_owned())))
        } else {
            read(format!("sys/bus/pci/devices/{address}/unique_id")).map(|id| format!("GPU-{}", id.trim()))
        };
        entry.len() > "GPU-".len() && uuid.is_some_and(|uuid| uuid.to_lowercase().starts_with(&entry.to_lowercase()))
    }
}

/// One adapter for each card. Slurm numbers cards by their PCI addresses, and Vulkan's order is arbitrary.
fn in_scheduler_order<'a>(gpus: impl Iterator<Item = &'a AdapterInfo>) -> Vec<&'a AdapterInfo> {
    let mut cards: Vec<_> = gpus.collect();
    // Each graphics API lists the same cards again, and so does a second Vulkan driver.
    let backend = cards.first().map(|card| card.backend);
    cards.retain(|card| Some(card.backend) == backend);
    // Addresses are hexadecimal of fixed width, so they sort as text. A processor's own GPU is seldom scheduled.
    cards.sort_by_key(|card| (card.device_type == DeviceType::IntegratedGpu, &card.device_pci_bus_id));
    cards.dedup_by(|a, b| is_same_card(a, b));
    cards
}

fn is_same_card(a: &AdapterInfo, b: &AdapterInfo) -> bool {
    std::ptr::eq(a, b) || (!a.device_pci_bus_id.is_empty() && a.device_pci_bus_id == b.device_pci_bus_id)
}

#[cfg(test)]
mod tests;
