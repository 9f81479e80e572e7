/* Loading and unloading the library. This program calls nothing in it, and so does not import it. */
#include "wgl.h"

#include <tlhelp32.h>

static int count_threads(void) {
    HANDLE all = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
    THREADENTRY32 thread = {.dwSize = sizeof thread};
    int count = 0;
    for (BOOL is_one = Thread32First(all, &thread); is_one; is_one = Thread32Next(all, &thread))
        count += thread.th32OwnerProcessID == GetCurrentProcessId();
    return count;
}

static void loading_opens_nothing_and_can_be_undone(void) {
    int threads = count_threads();
    CHECK(!GetModuleHandleA("opengl32.dll"));
    HMODULE library = LoadLibraryA("opengl32.dll");
    CHECK(library && GetProcAddress(library, "relicgl_present"));
    EQUAL(count_threads(), threads);
    CHECK(!GetModuleHandleA("d3d12.dll") && !GetModuleHandleA("vulkan-1.dll"));
    CHECK(FreeLibrary(library));
}

/* The list is taken from the compiler's import library for Microsoft's. */
static void every_export_of_microsofts_is_there_undecorated(void) {
    const char *names[] = {
#include "exports.h"
    };
    HMODULE library = LoadLibraryA("opengl32.dll");
    CHECK(sizeof names / sizeof *names >= 360);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        check_equal(!!GetProcAddress(library, names[i]), 1, names[i], __FILE__, __LINE__);
}

static HMODULE draw_with_renderer(BOOL is_double) {
    HMODULE renderer = LoadLibraryA("renderer.dll");
    CHECK(renderer);
    ((void (*)(BOOL))(void *)GetProcAddress(renderer, "draw"))(is_double);
    return renderer;
}

static void a_renderer_can_be_freed_and_loaded_again(void) {
    for (int round = 0; round < 3; round++) {
        CHECK(FreeLibrary(draw_with_renderer(round % 2)));
        UnregisterClassA("test", NULL);
    }
}

static void a_renderer_can_clean_up_as_the_process_exits(void) { draw_with_renderer(TRUE); }

MAIN(CASE(loading_opens_nothing_and_can_be_undone), CASE(every_export_of_microsofts_is_there_undecorated),
     CASE(a_renderer_can_be_freed_and_loaded_again), CASE(a_renderer_can_clean_up_as_the_process_exits))
