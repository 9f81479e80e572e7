/* viewer GALLERY FILE: pages through the gallery by its keys, saves the screen's picture of the last scene, and quits
 * it with Escape. */
#include "screen.h"
#include "wgl.h"

enum { SCENES = 6 };

static BOOL CALLBACK note_if_titled(HWND candidate, LPARAM start) {
    char title[200] = "";
    GetWindowTextA(candidate, title, sizeof title);
    if (strstr(title, (char *)start) == title) window = candidate;
    return TRUE;
}

static void await_scene(int number, HANDLE gallery) {
    char start[20];
    sprintf(start, "relicgl %d/", number);
    for (window = NULL; !window; EnumWindows(note_if_titled, (LPARAM)start))
        EQUAL(WaitForSingleObject(gallery, 100), WAIT_TIMEOUT);
}

static void press(int key) {
    LPARAM code = 1 | MapVirtualKeyA(key, MAPVK_VK_TO_VSC) << 16;
    CHECK(PostMessageA(window, WM_KEYDOWN, key, code));
    PostMessageA(window, WM_KEYUP, key, code | 0xC0000000);
}

int main(int count, char **arguments) {
    PROCESS_INFORMATION gallery;
    DWORD status;
    CHECK(count == 3);
    CHECK(CreateProcessA(arguments[1], NULL, NULL, NULL, TRUE, 0, NULL, NULL, &(STARTUPINFOA){.cb = sizeof(STARTUPINFOA)}, &gallery));
    for (int scene = 1; await_scene(scene, gallery.hProcess), scene < SCENES; scene++) press(VK_SPACE);
    /* The title is set in a scene's first frame, and the window's thread answers only between frames. */
    for (int frame = 0; frame < 10; frame++) SendMessageA(window, WM_NULL, 0, 0), Sleep(200);
    CHECK(save_window(window, arguments[2]));
    press(VK_ESCAPE);
    WaitForSingleObject(gallery.hProcess, INFINITE);
    CHECK(GetExitCodeProcess(gallery.hProcess, &status));
    return status;
}
