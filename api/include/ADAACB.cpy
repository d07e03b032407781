      *> The classic control block, 80 bytes. COPY it under a level 01.
      *> It has call type X"30": before each call, move X"30" to
      *> ACB-CALL-TYPE and the database ID to ACB-RESPONSE.
           05 ACB-CALL-TYPE             PIC X(1) VALUE X"30".
           05 FILLER                    PIC X(1) VALUE LOW-VALUES.
           05 ACB-COMMAND               PIC X(2) VALUE SPACES.
           05 ACB-COMMAND-ID            PIC X(4) VALUE SPACES.
           05 ACB-FILE                  BINARY-SHORT UNSIGNED VALUE 0.
           05 ACB-RESPONSE              BINARY-SHORT UNSIGNED VALUE 0.
           05 ACB-ISN                   BINARY-LONG UNSIGNED VALUE 0.
           05 ACB-ISN-LOWER-LIMIT       BINARY-LONG UNSIGNED VALUE 0.
           05 ACB-ISN-QUANTITY          BINARY-LONG UNSIGNED VALUE 0.
           05 ACB-FORMAT-LENGTH         BINARY-SHORT UNSIGNED VALUE 0.
           05 ACB-RECORD-LENGTH         BINARY-SHORT UNSIGNED VALUE 0.
           05 ACB-SEARCH-LENGTH         BINARY-SHORT UNSIGNED VALUE 0.
           05 ACB-VALUE-LENGTH          BINARY-SHORT UNSIGNED VALUE 0.
           05 ACB-ISN-LENGTH            BINARY-SHORT UNSIGNED VALUE 0.
           05 ACB-OPTION-1              PIC X(1) VALUE SPACES.
           05 ACB-OPTION-2              PIC X(1) VALUE SPACES.
           05 ACB-ADDITIONS-1           PIC X(8) VALUE SPACES.
           05 ACB-ADDITIONS-2           PIC X(4) VALUE LOW-VALUES.
           05 ACB-ADDITIONS-3           PIC X(8) VALUE SPACES.
           05 ACB-ADDITIONS-4           PIC X(8) VALUE SPACES.
           05 ACB-ADDITIONS-5           PIC X(8) VALUE SPACES.
           05 ACB-COMMAND-TIME          BINARY-LONG UNSIGNED VALUE 0.
           05 ACB-USER-AREA             PIC X(4) VALUE SPACES.
