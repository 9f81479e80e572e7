/* Saving what the screen shows of a window. */
#ifndef TEST_SCREEN_H
#define TEST_SCREEN_H

#include <windows.h>

#include <stdio.h>

/* Writes the client area as a PPM file, and says whether that worked. */
static inline BOOL save_window(HWND window, const char *path) {
    RECT area;
    POINT corner = {0, 0};
    if (!GetClientRect(window, &area) || !ClientToScreen(window, &corner)) return FALSE;
    BITMAPINFO format = {.bmiHeader = {.biSize = sizeof format.bmiHeader, .biWidth = area.right,
                                       .biHeight = -area.bottom, .biPlanes = 1, .biBitCount = 32}};
    RGBQUAD *pixels;
    HDC memory = CreateCompatibleDC(NULL);
    SelectObject(memory, CreateDIBSection(memory, &format, DIB_RGB_COLORS, (void **)&pixels, NULL, 0));
    if (!BitBlt(memory, 0, 0, area.right, area.bottom, GetDC(NULL), corner.x, corner.y, SRCCOPY)) return FALSE;
    FILE *file = fopen(path, "wb");
    if (!file) return FALSE;
    fprintf(file, "P6 %ld %ld 255\n", area.right, area.bottom);
    for (long i = 0; i < area.right * area.bottom; i++)
        fwrite((BYTE[]){pixels[i].rgbRed, pixels[i].rgbGreen, pixels[i].rgbBlue}, 3, 1, file);
    return !fclose(file);
}

#endif
