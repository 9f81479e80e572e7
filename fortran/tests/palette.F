C     The context routines, with the header included by the preprocessor.
C     It saves a 4 by 2 picture of palette entry 5 to the given path.
      PROGRAM PALETTE
      IMPLICIT NONE
#include <GL/fgl.h>
      INTEGER*8 CTX
      CHARACTER*1024 PATH

      CTX = relicgl_create_context(0, 8, 0, RELICGL_NO_CONTEXT)
      IF (CTX .NE. RELICGL_NO_CONTEXT) ERROR STOP 'an empty context'
      IF (relicgl_error() .EQ. ' ') ERROR STOP 'no message'

      CTX = relicgl_create_context(8, 8, RELICGL_COLOR_INDEX,
     &                             RELICGL_NO_CONTEXT)
      IF (.NOT. relicgl_make_current(CTX)) ERROR STOP 'make current'
      IF (.NOT. relicgl_resize(4, 2)) ERROR STOP 'resize'
      IF (.NOT. relicgl_set_swap_interval(0)) ERROR STOP 'interval'
      IF (.NOT. relicgl_set_palette(5, 1, CHAR(10)//CHAR(120)//
     &                              CHAR(230))) ERROR STOP 'palette'
      CALL fglClearIndex(5.0)
      CALL fglClear(GL_COLOR_BUFFER_BIT)
      IF (.NOT. relicgl_present()) ERROR STOP 'present'
      CALL GETARG(1, PATH)
      IF (.NOT. relicgl_save_png(PATH)) ERROR STOP 'save'
      CALL relicgl_destroy_context(CTX)
      END
