C     Makes a 16 by 16 context current through relicgl.h.
      SUBROUTINE OPEN_CONTEXT
      IMPLICIT NONE
      INCLUDE 'GL/fgl.h'
      INTEGER*8 CTX
      CTX = relicgl_create_context(16, 16, 0, RELICGL_NO_CONTEXT)
      IF (.NOT. relicgl_make_current(CTX)) ERROR STOP 'no context'
      END
