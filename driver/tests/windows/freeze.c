/* Linked into a freeglut or GLFW program to make it repeatable. Its clock advances 1/30 s a swap, and then stops.
 * Once its picture is at rest, the screen's is written to the file FREEZE_PPM, and the program ends. */
#include "screen.h"

#include <GL/gl.h>
#include <stdlib.h>

/* By the second number, each window has been drawn at the last time. */
enum { LAST_TICK = 12, ENOUGH_SWAPS = 24, MOST_SECONDS = 30 };

static volatile LONG swaps;

static ULONGLONG milliseconds_of_work(void) {
    union { FILETIME parts; ULONGLONG ticks; } started, ended, kernel, user;
    GetProcessTimes(GetCurrentProcess(), &started.parts, &ended.parts, &kernel.parts, &user.parts);
    return (kernel.ticks + user.ticks) / 10000;
}

/* A program that draws only when it must is at rest when it has stopped working. Some never stop. */
static DWORD WINAPI photograph(void *window) {
    ULONGLONG work = 0;
    for (int n = 0; n < MOST_SECONDS && swaps < ENOUGH_SWAPS && milliseconds_of_work() > work + 10; n++) {
        work = milliseconds_of_work();
        Sleep(1000);
    }
    Sleep(500);
    return TerminateProcess(GetCurrentProcess(), !save_window(window, getenv("FREEZE_PPM")));
}

static void count_swap(void) {
    if (InterlockedIncrement(&swaps) > ENOUGH_SWAPS) Sleep(100);
    if (swaps > 1) return;
    printf("renderer: %s\n", glGetString(GL_RENDERER));
    fflush(stdout);
    CreateThread(NULL, 0, photograph, GetAncestor(WindowFromDC(wglGetCurrentDC()), GA_ROOT), 0, NULL);
}

double frozen_time(void) { return min(swaps, LAST_TICK) / 30.0; }

#ifdef glutSwapBuffers
#undef glutSwapBuffers
#undef glutGet
#include <GL/freeglut.h>

void FGAPIENTRY frozen_swap(void) { glutSwapBuffers(), count_swap(); }

int FGAPIENTRY frozen_get(GLenum name) { return name == GLUT_ELAPSED_TIME ? frozen_time() * 1000 : glutGet(name); }
#else
#undef glfwSwapBuffers
#include <GLFW/glfw3.h>

void frozen_swap(GLFWwindow *window) { glfwSwapBuffers(window), count_swap(); }
#endif
