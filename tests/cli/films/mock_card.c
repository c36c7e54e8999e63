// A Vulkan driver that passes its work to lavapipe, and claims to be an NVIDIA card on the PCI bus BUS.
#include <dlfcn.h>
#include <string.h>
#include <vulkan/vulkan.h>

static PFN_vkGetPhysicalDeviceProperties real_properties;
static PFN_vkGetPhysicalDeviceProperties2 real_properties2;
static PFN_vkEnumerateDeviceExtensionProperties real_extensions;

static void *lavapipe(const char *symbol) {
    return dlsym(dlopen("libvulkan_lvp.so", RTLD_NOW | RTLD_NODELETE), symbol);
}

static void properties(VkPhysicalDevice card, VkPhysicalDeviceProperties *out) {
    real_properties(card, out);
    out->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
    out->vendorID = 0x10de;
    strcpy(out->deviceName, "Mock");
}

static void properties2(VkPhysicalDevice card, VkPhysicalDeviceProperties2 *out) {
    real_properties2(card, out);
    properties(card, &out->properties);
    for (VkBaseOutStructure *next = out->pNext; next; next = next->pNext)
        if (next->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PCI_BUS_INFO_PROPERTIES_EXT)
            ((VkPhysicalDevicePCIBusInfoPropertiesEXT *)next)->pciBus = BUS;
}

// Lavapipe's own, and the one that gives the PCI address.
static VkResult extensions(VkPhysicalDevice card, const char *layer, uint32_t *count, VkExtensionProperties *out) {
    uint32_t room = out ? *count : 0;
    VkResult result = real_extensions(card, layer, count, out);
    if (out && *count == room) return VK_INCOMPLETE;
    if (out) out[*count] = (VkExtensionProperties){VK_EXT_PCI_BUS_INFO_EXTENSION_NAME, 2};
    ++*count;
    return result;
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name) {
    PFN_vkVoidFunction real = ((PFN_vkGetInstanceProcAddr)lavapipe(__func__))(instance, name);
#define WRAP(wanted, ours) \
    if (real && !strcmp(name, #wanted)) return real_##ours = (void *)real, (PFN_vkVoidFunction)ours;
    WRAP(vkGetPhysicalDeviceProperties, properties)
    WRAP(vkGetPhysicalDeviceProperties2, properties2)
    WRAP(vkGetPhysicalDeviceProperties2KHR, properties2)
    WRAP(vkEnumerateDeviceExtensionProperties, extensions)
    return real;
}

PFN_vkVoidFunction vk_icdGetPhysicalDeviceProcAddr(VkInstance instance, const char *name) {
    return ((PFN_vkGetInstanceProcAddr)lavapipe(__func__))(instance, name);
}

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
    return ((VkResult (*)(uint32_t *))lavapipe(__func__))(version);
}
