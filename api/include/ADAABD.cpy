      *> A buffer description, 48 bytes. COPY it under a level 01 for
      *> each buffer. The buffer follows as a further level 05 item,
      *> or is at ABD-ADDRESS if ABD-LOCATION is "I".
           05 ABD-LENGTH                BINARY-SHORT UNSIGNED VALUE 48.
           05 ABD-VERSION               PIC X(2) VALUE "G2".
           05 ABD-TYPE                  PIC X(1) VALUE SPACES.
           05 FILLER                    PIC X(1) VALUE LOW-VALUES.
           05 ABD-LOCATION              PIC X(1) VALUE SPACES.
           05 FILLER                    PIC X(9) VALUE LOW-VALUES.
           05 ABD-SIZE                  BINARY-DOUBLE UNSIGNED VALUE 0.
           05 ABD-SEND                  BINARY-DOUBLE UNSIGNED VALUE 0.
           05 ABD-RECEIVED              BINARY-DOUBLE UNSIGNED VALUE 0.
           05 ABD-ADDRESS               USAGE POINTER VALUE NULL.
