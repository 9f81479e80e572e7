C     Asks for a context, in a program that is not linked with relicgl.
      PROGRAM UNLINKED
      IMPLICIT NONE
      INCLUDE 'GL/fgl.h'
      INTEGER*8 CTX
      CTX = relicgl_create_context(8, 8, 0, RELICGL_NO_CONTEXT)
      IF (CTX .NE. RELICGL_NO_CONTEXT) ERROR STOP 'a context'
      END
