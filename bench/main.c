/* Times one workload in a GLX window, on whichever GL the loader finds.
 *
 *   bench                  lists the workloads
 *   bench NAME SCALE PPM   saves the second frame to PPM, and prints "timing:" followed by the median
 *                          ms a frame, the median CPU ms a frame on this thread, the first frame's
 *                          ms, and the peak resident MiB */
#include <string.h>
#include <time.h>

#include "../conformance/window.h"
#include "workloads.h"

enum { FEWEST_FRAMES = 5, MOST_FRAMES = 200, ENOUGH_MS = 600 };

typedef struct {
    double wall, caller;
} Milliseconds;

static double read_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * 1e3 + now.tv_nsec * 1e-6;
}

static Milliseconds time_frame(const Workload *workload, int frame) {
    Milliseconds start = {read_clock(CLOCK_MONOTONIC), read_clock(CLOCK_THREAD_CPUTIME_ID)};
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    workload->draw(frame);
    /* Unlike a swap, reading a pixel must wait for the drawing, and leaves the X server out. */
    GLubyte pixel[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return (Milliseconds){read_clock(CLOCK_MONOTONIC) - start.wall,
                          read_clock(CLOCK_THREAD_CPUTIME_ID) - start.caller};
}

static int compare_doubles(const void *left, const void *right) {
    double difference = *(const double *)left - *(const double *)right;
    return difference < 0 ? -1 : difference > 0;
}

static double median(double *values, int count) {
    qsort(values, count, sizeof *values, compare_doubles);
    return values[count / 2];
}

static void measure(const Workload *workload, const char *picture) {
    GlWindow window = open_window(WINDOW_SIDE, WINDOW_SIDE, 0, 0);
    renew_context(&window);
    workload->prepare();
    double first = time_frame(workload, 0).wall, wall[MOST_FRAMES], caller[MOST_FRAMES], total = 0;
    int frames = 0;
    while (frames < FEWEST_FRAMES || (frames < MOST_FRAMES && total < ENOUGH_MS)) {
        Milliseconds taken = time_frame(workload, frames + 1);
        if (frames == 0) save_ppm(picture, WINDOW_SIDE, WINDOW_SIDE);
        total += wall[frames] = taken.wall;
        caller[frames++] = taken.caller;
    }
    require(glGetError() == GL_NO_ERROR, "the workload raised a GL error");
    printf("timing: %f %f %f %f\n", median(wall, frames), median(caller, frames), first, memory_mib("VmHWM"));
}

int main(int count, char **arguments) {
    if (count == 1) {
        for (const Workload *workload = workloads; workload->name; workload++) puts(workload->name);
        return 0;
    }
    require(count == 4 && (scale = atoi(arguments[2])) > 0, "usage: bench [NAME SCALE PPM]");
    const Workload *workload = workloads;
    while (workload->name && strcmp(workload->name, arguments[1]) != 0) workload++;
    require(workload->name != NULL, "no workload has that name");
    measure(workload, arguments[3]);
    return 0;
}
