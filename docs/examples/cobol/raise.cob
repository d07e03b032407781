      *> A restartable batch job: everyone in file 11 gets a raise of
      *> 1000. Each commit stores the last ISN as ET data.
      *> With a number as its argument it dies after that many updates.
      *>
      *>   cobc -x -fstatic-call -I $ACLDIR/inc raise.cob
      *>        -L $ACLDIR/lib -ladalnkx
       IDENTIFICATION DIVISION.
       PROGRAM-ID. PAYRAISE.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  ACB.
           COPY ADAACB.
       01  FORMAT-BUFFER    PIC X(8) VALUE "AA,AS.".
       01  EMPLOYEE.
           05 PERSONNEL-ID  PIC X(8).
           05 SALARY        PIC S9(9) COMP-3.
       01  RECORD-BUFFER    PIC X(13).
       01  LAST-ISN         PIC 9(10) VALUE 0.
       01  UPDATES          PIC 9(9) VALUE 0.
       01  CRASH-AFTER      PIC 9(9) VALUE 0.
       01  SHOWN            PIC Z(9)9.

       PROCEDURE DIVISION.
           ACCEPT CRASH-AFTER FROM ARGUMENT-VALUE
           PERFORM OPEN-SESSION
           PERFORM READ-NEXT
           PERFORM UNTIL ACB-RESPONSE = 3
               PERFORM GIVE-RAISE
               PERFORM READ-NEXT
           END-PERFORM
           MOVE 0 TO LAST-ISN
           MOVE "CL" TO ACB-COMMAND
           PERFORM COMMIT-WORK
           STOP RUN.

      *> Option E returns the ET data of this job's last commit.
       OPEN-SESSION.
           MOVE "OP" TO ACB-COMMAND
           MOVE "PAYRAISE" TO ACB-ADDITIONS-1
           MOVE "E" TO ACB-OPTION-2
           MOVE "UPD=11." TO RECORD-BUFFER
           PERFORM CALL-ADABAS
           MOVE SPACES TO ACB-ADDITIONS-1
           IF RECORD-BUFFER(1:10) IS NUMERIC
               MOVE RECORD-BUFFER(1:10) TO LAST-ISN
           END-IF
           IF LAST-ISN > 0
               MOVE LAST-ISN TO SHOWN
               DISPLAY "restarting after ISN " FUNCTION TRIM(SHOWN)
           END-IF.

       READ-NEXT.
           MOVE "L4" TO ACB-COMMAND
           MOVE "I" TO ACB-OPTION-2
           COMPUTE ACB-ISN = LAST-ISN + 1
           PERFORM CALL-ADABAS
           MOVE RECORD-BUFFER TO EMPLOYEE.

       GIVE-RAISE.
           ADD 1000 TO SALARY
           MOVE EMPLOYEE TO RECORD-BUFFER
           MOVE "A1" TO ACB-COMMAND
           PERFORM CALL-ADABAS
           MOVE ACB-ISN TO LAST-ISN
           MOVE SALARY TO SHOWN
           DISPLAY PERSONNEL-ID " earns " FUNCTION TRIM(SHOWN)
           ADD 1 TO UPDATES
           IF UPDATES = CRASH-AFTER
               STOP RUN RETURNING 3
           END-IF
           IF FUNCTION MOD(UPDATES, 2) = 0
               MOVE "ET" TO ACB-COMMAND
               PERFORM COMMIT-WORK
           END-IF.

       COMMIT-WORK.
           MOVE "E" TO ACB-OPTION-2
           MOVE LAST-ISN TO RECORD-BUFFER
           PERFORM CALL-ADABAS.

       CALL-ADABAS.
           MOVE X"30" TO ACB-CALL-TYPE
           MOVE 1 TO ACB-RESPONSE
           MOVE 11 TO ACB-FILE
           MOVE SPACES TO ACB-COMMAND-ID
           MOVE LENGTH OF FORMAT-BUFFER TO ACB-FORMAT-LENGTH
           MOVE LENGTH OF RECORD-BUFFER TO ACB-RECORD-LENGTH
           CALL "ADABAS" USING ACB FORMAT-BUFFER RECORD-BUFFER
           MOVE SPACE TO ACB-OPTION-2
           IF ACB-RESPONSE NOT = 0 AND NOT = 3
               DISPLAY ACB-COMMAND " gave response " ACB-RESPONSE
                   UPON SYSERR
               STOP RUN RETURNING 1
           END-IF.
