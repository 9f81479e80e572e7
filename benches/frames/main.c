/* Times one workload of a set in a GLX window, on whichever GL the loader finds.
 *
 *   SET                  lists the workloads
 *   SET NAME SCALE PPM   saves the second frame to PPM, and prints "timing:" followed by the median
 *                        ms a frame, the first frame's ms, and the peak resident MiB */
#include <string.h>
#include <time.h>

#include "../../conformance/window.h"
#include "workload.h"

enum { FEWEST_FRAMES = 5, MOST_FRAMES = 200, ENOUGH_MS = 600 };

int scale;

static double now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e3 + now.tv_nsec * 1e-6;
}

static double time_frame(const Workload *workload, int frame) {
    double start = now_ms();
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    workload->draw(frame);
    /* Unlike a swap, reading a pixel must wait for the drawing, and leaves the X server out. */
    GLubyte pixel[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return now_ms() - start;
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
    double first = time_frame(workload, 0), taken[MOST_FRAMES], total = 0;
    int frames = 0;
    while (frames < FEWEST_FRAMES || (frames < MOST_FRAMES && total < ENOUGH_MS)) {
        total += taken[frames] = time_frame(workload, frames + 1);
        if (frames++ == 0) save_ppm(picture, WINDOW_SIDE, WINDOW_SIDE);
    }
    require(glGetError() == GL_NO_ERROR, "the workload raised a GL error");
    printf("timing: %f %f %f\n", median(taken, frames), first, memory_mib("VmHWM"));
}

int main(int count, char **arguments) {
    if (count == 1) {
        for (const Workload *workload = workloads; workload->name; workload++) puts(workload->name);
        return 0;
    }
    require(count == 4 && (scale = atoi(arguments[2])) > 0, "usage: SET [NAME SCALE PPM]");
    const Workload *workload = workloads;
    while (workload->name && strcmp(workload->name, arguments[1]) != 0) workload++;
    require(workload->name != NULL, "no workload has that name");
    measure(workload, arguments[3]);
    return 0;
}
