/* A module that gives a headless Weston a seat, without which SDL 2.26 crashes as it starts. */
#include <stdlib.h>

/* From libweston's headers, whose package has another name in each release. */
void weston_seat_init(void *seat, void *compositor, const char *name);
enum { MORE_THAN_A_SEAT = 4096 };

int wet_module_init(void *compositor) {
    weston_seat_init(calloc(1, MORE_THAN_A_SEAT), compositor, "seat");
    return 0;
}
