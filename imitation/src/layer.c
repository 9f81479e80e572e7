/* A Vulkan layer that gives a software driver the habits of real GPUs. The variable IMITATE lists them.
 * All the devices that a process opens must be of one driver. */
#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <vulkan/vk_layer.h>
#include <vulkan/vulkan.h>

static const char *const HABITS[] = {
    "instant",      /* submitted commands take no time and do nothing, which leaves the CPU's work */
    "vsync",        /* a FIFO swap chain hands an image back only at a 60 Hz refresh */
    "queued",       /* with vsync, a frame also stays out of its window until its refresh */
    "suboptimal",   /* the first swap chain is suboptimal from its third frame on */
    "no-dri3",      /* no window can have a swap chain, as over VNC or ssh -X */
    "telling",      /* each swap chain, and when each frame is due, is printed to standard output */
    "strict-size",  /* a swap chain whose size is not the window's is out of date */
    "one-failure",  /* the second swap chain cannot be made, as when a window is minimised */
    "float-depth",  /* there is no 24-bit depth format, as on AMD's and Apple's GPUs */
    "resets",       /* an image 1,313 wide loses the device, which then fails to open its height - 1 times */
    "vague-counts", /* an occlusion query gives a number that is no count, as Vulkan allows */
    "small-limits", /* four colour attachments and 4,096-pixel textures, as on a Raspberry Pi */
    "tiny-limits",  /* as small-limits, with 2,048-pixel textures, and other limits at Vulkan's least */
    "gpu",          /* the last adapter claims to be hardware, with the name "Imitated GPU" */
    "broken-gpu",   /* the adapter that claims to be hardware cannot be opened */
    "weak-gpu",     /* the adapter that claims to be hardware has one vertex attribute */
};

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define INSTANCE_CALLS(X)                 \
    X(EnumeratePhysicalDevices)           \
    X(GetPhysicalDeviceFormatProperties)  \
    X(GetPhysicalDeviceSurfaceSupportKHR) \
    X(GetPhysicalDeviceProperties)        \
    X(GetPhysicalDeviceProperties2)
#define DEVICE_CALLS(X)        \
    X(QueueSubmit)             \
    X(CreateImage)             \
    X(DeviceWaitIdle)          \
    X(GetQueryPoolResults)     \
    X(CmdCopyQueryPoolResults) \
    X(CreateSwapchainKHR)      \
    X(DestroySwapchainKHR)     \
    X(AcquireNextImageKHR)     \
    X(QueuePresentKHR)
#define DECLARE(name) static PFN_vk##name next_##name;
INSTANCE_CALLS(DECLARE)
DEVICE_CALLS(DECLARE)
DECLARE(GetInstanceProcAddr)
DECLARE(GetDeviceProcAddr)
DECLARE(CmdFillBuffer)
DECLARE(GetPhysicalDeviceSurfaceCapabilitiesKHR)

/* ---- The list of habits ---- */

static bool listed[COUNT(HABITS)];

static size_t place_of(const char *habit) {
    for (size_t i = 0; i < COUNT(HABITS); i++)
        if (strcmp(HABITS[i], habit) == 0) return i;
    fprintf(stderr, "IMITATE names the unknown habit \"%s\"; there are:", habit);
    for (size_t i = 0; i < COUNT(HABITS); i++) fprintf(stderr, " %s", HABITS[i]);
    fputc('\n', stderr);
    _Exit(2);
}

__attribute__((constructor)) static void read_habits(void) {
    char *list = strdup(getenv("IMITATE") ? getenv("IMITATE") : ""), *rest;
    for (char *habit = strtok_r(list, ",", &rest); habit; habit = strtok_r(NULL, ",", &rest))
        listed[place_of(habit)] = true;
    free(list);
}

static bool imitates(const char *habit) { return listed[place_of(habit)]; }

/* ---- Adapters ---- */

static VkPhysicalDevice last_adapter, opened_adapter;

static bool is_gpu(VkPhysicalDevice adapter) { return imitates("gpu") && adapter == last_adapter; }

static VkResult EnumeratePhysicalDevices(VkInstance instance, uint32_t *count, VkPhysicalDevice *adapters) {
    VkResult result = next_EnumeratePhysicalDevices(instance, count, adapters);
    if (result == VK_SUCCESS && adapters && *count > 0) last_adapter = adapters[*count - 1];
    return result;
}

static void GetPhysicalDeviceFormatProperties(VkPhysicalDevice adapter, VkFormat format,
                                              VkFormatProperties *out) {
    next_GetPhysicalDeviceFormatProperties(adapter, format, out);
    bool has_24_bits = format == VK_FORMAT_D24_UNORM_S8_UINT || format == VK_FORMAT_X8_D24_UNORM_PACK32;
    if (has_24_bits && imitates("float-depth")) memset(out, 0, sizeof *out);
}

static void shrink(VkPhysicalDeviceLimits *limits, uint32_t side) {
    limits->maxColorAttachments = limits->maxFragmentOutputAttachments = 4;
    limits->maxImageDimension1D = limits->maxImageDimension2D = limits->maxImageDimensionCube = side;
    limits->maxFramebufferWidth = limits->maxFramebufferHeight = side;
}

static void disguise(VkPhysicalDevice adapter, VkPhysicalDeviceProperties *properties) {
    VkPhysicalDeviceLimits *limits = &properties->limits;
    if (imitates("small-limits")) shrink(limits, 4096);
    if (imitates("tiny-limits")) {
        shrink(limits, 2048);
        limits->maxImageDimension3D = limits->maxImageArrayLayers = 256;
        limits->maxBoundDescriptorSets = limits->maxPerStageDescriptorStorageImages = 4;
        limits->maxUniformBufferRange = limits->maxComputeSharedMemorySize = 16384;
        limits->maxVertexOutputComponents = limits->maxFragmentInputComponents = 64;
    }
    if (is_gpu(adapter)) {
        properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU;
        strcpy(properties->deviceName, "Imitated GPU");
        if (imitates("weak-gpu")) limits->maxVertexInputAttributes = 1;
    }
}

static void GetPhysicalDeviceProperties(VkPhysicalDevice adapter, VkPhysicalDeviceProperties *out) {
    next_GetPhysicalDeviceProperties(adapter, out);
    disguise(adapter, out);
}

static void GetPhysicalDeviceProperties2(VkPhysicalDevice adapter, VkPhysicalDeviceProperties2 *out) {
    next_GetPhysicalDeviceProperties2(adapter, out);
    disguise(adapter, &out->properties);
}

static VkResult GetPhysicalDeviceSurfaceSupportKHR(VkPhysicalDevice adapter, uint32_t family,
                                                   VkSurfaceKHR surface, VkBool32 *out) {
    VkResult result = next_GetPhysicalDeviceSurfaceSupportKHR(adapter, family, surface, out);
    if (imitates("no-dri3")) *out = VK_FALSE;
    return result;
}

/* ---- Frames that wait in a queue ---- */

/* The threads that show them share the device's queue with the program. */
static pthread_mutex_t queue_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t frame_shown = PTHREAD_COND_INITIALIZER;
static unsigned frames_queued, frames_shown;

typedef struct {
    VkQueue queue;
    VkSwapchainKHR chain;
    uint32_t image, number, wait_count;
    double due;
    VkSemaphore waits[];
} Frame;

static void sleep_until(double time) {
    struct timespec until = {time, fmod(time, 1) * 1e9};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

static void *show_when_due(void *argument) {
    Frame *frame = argument;
    sleep_until(frame->due);
    pthread_mutex_lock(&queue_lock);
    while (frames_shown != frame->number) pthread_cond_wait(&frame_shown, &queue_lock);
    VkPresentInfoKHR request = {VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, NULL, frame->wait_count, frame->waits, 1,
                                &frame->chain, &frame->image, NULL};
    next_QueuePresentKHR(frame->queue, &request);
    frames_shown++;
    pthread_cond_broadcast(&frame_shown);
    pthread_mutex_unlock(&queue_lock);
    free(frame);
    return NULL;
}

static VkResult queue_frame(VkQueue queue, const VkPresentInfoKHR *request, double due) {
    size_t bytes = request->waitSemaphoreCount * sizeof(VkSemaphore);
    Frame *frame = malloc(sizeof *frame + bytes);
    pthread_mutex_lock(&queue_lock);
    *frame = (Frame){queue, *request->pSwapchains, *request->pImageIndices, frames_queued++,
                     request->waitSemaphoreCount, due};
    pthread_mutex_unlock(&queue_lock);
    memcpy(frame->waits, request->pWaitSemaphores, bytes);
    pthread_t thread;
    pthread_create(&thread, NULL, show_when_due, frame);
    pthread_detach(thread);
    return VK_SUCCESS;
}

/* Makes `call` once at most `frames` wait, and while none is being shown. */
#define IN_TURN(frames, call)                                                                          \
    ({                                                                                                 \
        bool is_shared = imitates("queued");                                                           \
        if (is_shared) pthread_mutex_lock(&queue_lock);                                                \
        while (frames_queued - frames_shown > (frames)) pthread_cond_wait(&frame_shown, &queue_lock);  \
        VkResult outcome = (call);                                                                     \
        if (is_shared) pthread_mutex_unlock(&queue_lock);                                              \
        outcome;                                                                                       \
    })

static VkResult DeviceWaitIdle(VkDevice device) { return IN_TURN(0, next_DeviceWaitIdle(device)); }

/* ---- Submitted work ---- */

static atomic_bool is_resetting;
static atomic_int failures_to_open;

static VkResult CreateImage(VkDevice device, const VkImageCreateInfo *settings,
                            const VkAllocationCallbacks *allocator, VkImage *out) {
    if (settings->extent.width == 1313 && imitates("resets")) {
        failures_to_open = settings->extent.height - 1;
        is_resetting = true;
    }
    return next_CreateImage(device, settings, allocator, out);
}

static VkResult QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *submits, VkFence fence) {
    if (atomic_exchange(&is_resetting, false)) return VK_ERROR_DEVICE_LOST;
    if (count == 0 || !imitates("instant"))
        return IN_TURN(INT_MAX, next_QueueSubmit(queue, count, submits, fence));
    VkSubmitInfo emptied[count];
    for (uint32_t i = 0; i < count; i++) {
        emptied[i] = submits[i];
        emptied[i].commandBufferCount = 0;
    }
    return IN_TURN(INT_MAX, next_QueueSubmit(queue, count, emptied, fence));
}

static VkResult GetQueryPoolResults(VkDevice device, VkQueryPool pool, uint32_t first, uint32_t count,
                                    size_t size, void *out, VkDeviceSize stride, VkQueryResultFlags flags) {
    if (!imitates("instant"))
        return next_GetQueryPoolResults(device, pool, first, count, size, out, stride, flags);
    memset(out, 1, size);
    return VK_SUCCESS;
}

static void CmdCopyQueryPoolResults(VkCommandBuffer commands, VkQueryPool pool, uint32_t first, uint32_t count,
                                    VkBuffer buffer, VkDeviceSize offset, VkDeviceSize stride,
                                    VkQueryResultFlags flags) {
    if (imitates("vague-counts"))
        next_CmdFillBuffer(commands, buffer, offset, count * stride, 1);
    else
        next_CmdCopyQueryPoolResults(commands, pool, first, count, buffer, offset, stride, flags);
}

/* ---- Swap chains ---- */

enum { REFRESHES_A_SECOND = 60, REMEMBERED_PRESENTS = 16 };

typedef struct Chain {
    VkSwapchainKHR handle;
    VkSwapchainCreateInfoKHR settings;
    unsigned number, presents;
    double shown_at[REMEMBERED_PRESENTS];
    struct Chain *next;
} Chain;

static Chain *chains;
static pthread_mutex_t chains_lock = PTHREAD_MUTEX_INITIALIZER;

/* Vulkan lets one thread at a time use a swap chain, so only the list needs the lock. */
static Chain *find_chain(VkSwapchainKHR handle, bool unlink) {
    pthread_mutex_lock(&chains_lock);
    Chain **link = &chains;
    while (*link && (*link)->handle != handle) link = &(*link)->next;
    Chain *chain = *link;
    if (chain && unlink) *link = chain->next;
    pthread_mutex_unlock(&chains_lock);
    return chain;
}

static bool waits_for_refresh(const Chain *chain) {
    VkPresentModeKHR mode = chain->settings.presentMode;
    return imitates("vsync") &&
           (mode == VK_PRESENT_MODE_FIFO_KHR || mode == VK_PRESENT_MODE_FIFO_RELAXED_KHR);
}

static VkResult CreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *settings,
                                   const VkAllocationCallbacks *allocator, VkSwapchainKHR *out) {
    static atomic_uint attempts;
    unsigned number = ++attempts;
    if (number == 2 && imitates("one-failure")) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    VkResult result = next_CreateSwapchainKHR(device, settings, allocator, out);
    if (result != VK_SUCCESS) return result;
    if (imitates("telling"))
        dprintf(1, "swap chain %u x %u\n", settings->imageExtent.width, settings->imageExtent.height);
    Chain *chain = malloc(sizeof *chain);
    pthread_mutex_lock(&chains_lock);
    *chain = (Chain){.handle = *out, .settings = *settings, .number = number, .next = chains};
    chains = chain;
    pthread_mutex_unlock(&chains_lock);
    return result;
}

static void DestroySwapchainKHR(VkDevice device, VkSwapchainKHR handle,
                                const VkAllocationCallbacks *allocator) {
    free(find_chain(handle, true));
    next_DestroySwapchainKHR(device, handle, allocator);
}

static VkResult AcquireNextImageKHR(VkDevice device, VkSwapchainKHR handle, uint64_t timeout,
                                    VkSemaphore semaphore, VkFence fence, uint32_t *index) {
    Chain *chain = find_chain(handle, false);
    if (imitates("strict-size")) {
        VkSurfaceCapabilitiesKHR window = {0};
        next_GetPhysicalDeviceSurfaceCapabilitiesKHR(opened_adapter, chain->settings.surface, &window);
        if (memcmp(&window.currentExtent, &chain->settings.imageExtent, sizeof(VkExtent2D)) != 0)
            return VK_ERROR_OUT_OF_DATE_KHR;
    }
    unsigned images = chain->settings.minImageCount;
    if (waits_for_refresh(chain) && chain->presents >= images) {
        /* An image is free once the one after it is on the screen. */
        sleep_until(chain->shown_at[(chain->presents - images + 1) % REMEMBERED_PRESENTS]);
    }
    VkResult result =
        IN_TURN(images - 1, next_AcquireNextImageKHR(device, handle, timeout, semaphore, fence, index));
    bool is_suboptimal = imitates("suboptimal") && chain->number == 1 && chain->presents >= 2;
    return result == VK_SUCCESS && is_suboptimal ? VK_SUBOPTIMAL_KHR : result;
}

static double next_refresh(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return ceil((now.tv_sec + now.tv_nsec * 1e-9) * REFRESHES_A_SECOND) / REFRESHES_A_SECOND;
}

static VkResult QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *request) {
    for (uint32_t i = 0; i < request->swapchainCount; i++) {
        Chain *chain = find_chain(request->pSwapchains[i], false);
        unsigned number = chain->presents++;
        if (!waits_for_refresh(chain)) continue;
        double previous = chain->shown_at[(number - 1) % REMEMBERED_PRESENTS];
        double due = fmax(next_refresh(), previous + 1.0 / REFRESHES_A_SECOND);
        chain->shown_at[number % REMEMBERED_PRESENTS] = due;
        if (imitates("telling")) dprintf(1, "frame due %f\n", due);
        if (imitates("queued") && request->swapchainCount == 1) return queue_frame(queue, request, due);
    }
    return IN_TURN(0, next_QueuePresentKHR(queue, request));
}

/* ---- Joining the loader's chain of layers ---- */

static VkResult CreateInstance(const VkInstanceCreateInfo *settings, const VkAllocationCallbacks *allocator,
                               VkInstance *out) {
    VkLayerInstanceCreateInfo *link = (void *)settings->pNext;
    while (link->sType != VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO ||
           link->function != VK_LAYER_LINK_INFO)
        link = (void *)link->pNext;
    next_GetInstanceProcAddr = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    PFN_vkCreateInstance create = (PFN_vkCreateInstance)next_GetInstanceProcAddr(NULL, "vkCreateInstance");
    VkResult result = create(settings, allocator, out);
    if (result != VK_SUCCESS) return result;
#define FIND(name) next_##name = (PFN_vk##name)next_GetInstanceProcAddr(*out, "vk" #name);
    INSTANCE_CALLS(FIND)
    FIND(GetPhysicalDeviceSurfaceCapabilitiesKHR)
    return result;
}

static VkResult CreateDevice(VkPhysicalDevice adapter, const VkDeviceCreateInfo *settings,
                             const VkAllocationCallbacks *allocator, VkDevice *out) {
    if (failures_to_open > 0 && failures_to_open--) return VK_ERROR_INITIALIZATION_FAILED;
    if (is_gpu(adapter) && imitates("broken-gpu")) return VK_ERROR_INITIALIZATION_FAILED;
    VkLayerDeviceCreateInfo *link = (void *)settings->pNext;
    while (link->sType != VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO || link->function != VK_LAYER_LINK_INFO)
        link = (void *)link->pNext;
    PFN_vkCreateDevice create =
        (PFN_vkCreateDevice)link->u.pLayerInfo->pfnNextGetInstanceProcAddr(NULL, "vkCreateDevice");
    next_GetDeviceProcAddr = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    opened_adapter = adapter;
    VkResult result = create(adapter, settings, allocator, out);
    if (result == VK_SUCCESS) next_CmdFillBuffer = (PFN_vkCmdFillBuffer)next_GetDeviceProcAddr(*out, "vkCmdFillBuffer");
    return result;
}

#define OFFER(call) \
    if (strcmp(name, "vk" #call) == 0) return (PFN_vkVoidFunction)call;
#define WRAP(call)                               \
    if (next && strcmp(name, "vk" #call) == 0) { \
        next_##call = (PFN_vk##call)next;        \
        return (PFN_vkVoidFunction)call;         \
    }

PFN_vkVoidFunction GetDeviceProcAddr(VkDevice device, const char *name) {
    OFFER(GetDeviceProcAddr)
    PFN_vkVoidFunction next = next_GetDeviceProcAddr(device, name);
    DEVICE_CALLS(WRAP)
    return next;
}

PFN_vkVoidFunction GetInstanceProcAddr(VkInstance instance, const char *name) {
    OFFER(GetInstanceProcAddr)
    OFFER(GetDeviceProcAddr)
    OFFER(CreateInstance)
    OFFER(CreateDevice)
    INSTANCE_CALLS(OFFER)
    return next_GetInstanceProcAddr ? next_GetInstanceProcAddr(instance, name) : NULL;
}
