#include "api/explain/response_text.h"

#include <algorithm>

namespace adamini::api {
namespace {

// Also codes that adamini gives only by fault injection, or passes on from a real server.
constexpr ResponseMeaning kResponses[] = {
    {0, "success", ""},
    {1, "the ISN list is not sorted, or its count is not exact",
     "The list is usable. Narrow the search if its order or count matters."},
    {2, "the command ran, with a warning",
     "Most often the ET data was longer than the record buffer and was cut."},
    {3, "end of the file, list, range or large object",
     "This is how a read loop ends. The command ID of a sequence is free again."},
    {7, "the search ran past its time limit", ""},
    {9, "the transaction was backed out, or the session timed out",
     "All updates since the last ET are undone and the holds are gone. Start the transaction again "
     "from its first read; RE returns the ET data of the last commit."},
    {10, "a periodic group would have too many occurrences", ""},
    {16, "a subcommand of MC failed",
     "Additions 2 says which one. Its own control block, in the record buffer, has the cause."},
    {17, "the file cannot be used",
     "Check the file number, that the database has this file, and the file list of the OP. A COBOL "
     "program needs COMP-5 fields: COMP has the wrong byte order."},
    {18, "the file number changed in the middle of a read sequence",
     "Give each sequence a command ID of its own."},
    {19, "this user may only read", "Name the file under UPD in the record buffer of the OP."},
    {20, "the command ID is missing or not allowed",
     "Sequential reads need a command ID that is neither blank nor zero. Four bytes 0xFF ask for a "
     "generated one."},
    {21, "the command ID is in use for something else, or names nothing",
     "Use another command ID, or release this one with RC first."},
    {22, "the command is unknown, or not allowed here", ""},
    {23, "no record has the ISN at which the physical read should start",
     "Set the ISN to 0 to read from the beginning."},
    {24, "the ISN buffer holds an invalid ISN", ""},
    {25, "the ISN lower limit is not in the saved list", ""},
    {26, "the ISN quantity does not fit the ISN buffer", ""},
    {27, "the search and value buffers are too large for the work pool", ""},
    {28, "Additions 1 does not name a usable descriptor",
     "L3, L6, S2 and S9 take descriptor names there, padded with blanks. Leave the field alone "
     "during a sequence."},
    {29, "a logical read was repositioned without a start value", ""},
    {34, "a command option is invalid",
     "Only the mainframe dialect refuses option letters that it does not know."},
    {40, "the format buffer has a syntax error",
     "Elements are separated by commas and end with a period, as in AA,8,A,AB. Check that the "
     "buffer length includes the period."},
    {41, "the format buffer does not fit the file",
     "The error names the field. Compare it with the file's definition: its name, whether it takes "
     "an index, its length and format."},
    {42, "the format is too large", ""},
    {43, "L9 was given different descriptors in its buffers", ""},
    {44, "the format buffer cannot be used with this command",
     "An update may name each field once only, and L9 reads its descriptor and nothing else."},
    {45, "index N would add more values or occurrences than a field can have",
     "On the mainframe this code means a format that is too large."},
    {46,
     "the format stored under this command ID does not suit the call, or the user has too many "
     "command IDs",
     "Release a command ID with RC when it is done with, and before it gets another format "
     "buffer."},
    {47, "the user holds more records than NISNHQ allows",
     "Commit more often, or release records that were only read with RI."},
    {48, "a file or the ETID is not available",
     "Another user has opened the file in a conflicting mode, or is active under this ETID."},
    {49, "the compressed record is too long", ""},
    {50, "the record buffer of the OP has a syntax error",
     "It is a list such as UPD=11,ACC=12. and ends with a period."},
    {51, "the record buffer of the OP asks for something invalid", ""},
    {52, "a value in the record or value buffer is invalid",
     "Look for bad packed or unpacked digits, a missing length before a variable field, or a null "
     "in an NN field."},
    {53, "a buffer is too short",
     "Make the record buffer as long as the format buffer demands. Variable fields and 1-N make "
     "that depend on the record."},
    {54, "the data for ET, C3 or C5 is longer than 2000 bytes", ""},
    {55, "a value cannot be converted, or does not fit",
     "The error names the field. Ask for a greater length, or for a format that can hold the "
     "value."},
    {56, "a descriptor value is too long", ""},
    {57, "L9 was not given a descriptor of this file", ""},
    {58, "the record meets none of the conditional formats", ""},
    {59, "a subfield cannot be converted", ""},
    {60, "the search buffer has a syntax error",
     "An expression looks like AA,8,A,GE; expressions are joined by D, O, R, S, N or Y; a period "
     "ends the buffer."},
    {61, "the search buffer does not fit the file",
     "Check field names, indexes, lengths and formats, and that a range runs upward on one field."},
    {62, "the value buffer is shorter than the search buffer says", ""},
    {63, "a command ID in the search buffer has no saved ISN list",
     "Save the list with option H in the search that makes it."},
    {64, "a utility function could not be carried out", ""},
    {68, "searches on non-descriptors are switched off", ""},
    {70, "the table of read sequences is full", ""},
    {71, "the table of ISN lists is full", ""},
    {72, "the user queue is full", "End sessions with CL when they are done."},
    {73, "there is no room to keep the search result", ""},
    {74, "there is no room to compute the search result", ""},
    {75, "the file has too many extents", ""},
    {76, "an index is too deep", ""},
    {77, "the database has no space left", ""},
    {78, "the file has no ISN left, or the free space table is full", ""},
    {79, "the exit of a hyperdescriptor is missing", ""},
    {82, "the exit of a hyperdescriptor returned a bad ISN", ""},
    {83, "the exit of a hyperdescriptor returned a bad ISN", ""},
    {85, "one update has too many descriptor values", ""},
    {86, "the exit of a hyperdescriptor returned a bad value", ""},
    {87, "the exit of a collation descriptor failed", ""},
    {88, "the nucleus is out of memory", ""},
    {98, "a unique descriptor has this value already",
     "The error names the descriptor. A value that an open transaction gave up stays taken until "
     "that transaction ends."},
    {99, "reading or writing the database failed",
     "Check the disk. An ET that gets this response is not committed."},
    {113, "there is no record with this ISN, or N2 cannot use it", ""},
    {114, "E1 with ISN 0 may not empty the file now", ""},
    {132, "a large object could not be processed",
     "A subcode below 256 is the response that the large object file gave."},
    {144, "the record is not held by this user",
     "Read it with L4, L5 or L6, hold it with HI, or give the update option H. ET and BT release "
     "all holds."},
    {145, "the record cannot be held now",
     "Another user holds it, and option R or O asked not to wait. Try again later, or back out "
     "first so that two users cannot block each other. N2 gives it for an ISN in use on the "
     "mainframe."},
    {146, "a buffer length is invalid", ""},
    {147, "a buffer is not accessible",
     "On the mainframe this code means an ISN outside the file's range."},
    {148, "the database is not active or cannot be reached",
     "Name a location for this database ID in ADAMINI_DB, or call adamini_attach. Standard error "
     "has the cause."},
    {149, "communication with the database failed",
     "The last call may or may not have run. Open a new session and read the ET data to find out."},
    {150, "too many databases are in use at once", ""},
    {151, "the command queue is full", ""},
    {152, "the buffers are larger than a call may carry", ""},
    {153, "this user has a call in progress already",
     "Give each thread an Adabas ID of its own with lnk_set_adabas_id."},
    {154, "the call was cancelled", ""},
    {162, "the buffer pool is exhausted", ""},
    {165, "a descriptor is missing from the index", ""},
    {166, "a descriptor value is missing from the index", ""},
    {167, "the index of a unique descriptor is inconsistent", ""},
    {170, "a block number is invalid", ""},
    {172, "an ISN lies outside the address converter", ""},
    {173, "a data block is damaged",
     "Run adamini verify on the database, and restore it from a backup."},
    {176, "an inverted list is damaged", ""},
    {177, "a record is not in the block that the address converter names", ""},
    {182, "the ET data cannot be found", ""},
    {195, "a referential constraint is defined wrongly", ""},
    {196, "the update would break a referential constraint", ""},
    {197, "the pool for unique descriptor values is too small", ""},
    {198, "a unique descriptor has this value already",
     "This is the mainframe's number for response 98."},
    {200, "the security check failed",
     "Check the credentials, the password in Additions 3 and the cipher code in Additions 4."},
    {201, "the password is unknown",
     "A call blanks Additions 3: set the password again before each call."},
    {202, "the password does not allow this use of the file", ""},
    {203, "security by value refuses this record", ""},
    {204, "the password is in use already", ""},
    {212, "the function is not implemented", ""},
    {250, "the function is not implemented", ""},
    {253, "the control block or an ABD is malformed",
     "Prepare them with SETACBX and SETABD. On Linux, Adabas also gives this code for a missing "
     "system file."},
    {254, "the command timed out, or a buffer overflowed", ""},
    {255, "there is no room in the attached buffers", ""},
};
static_assert(std::is_sorted(std::begin(kResponses), std::end(kResponses),
                             [](const auto& a, const auto& b) { return a.code < b.code; }));

}  // namespace

std::span<const ResponseMeaning> ResponseMeanings() { return kResponses; }

const ResponseMeaning* FindResponse(int code) {
  for (const ResponseMeaning& meaning : kResponses) {
    if (meaning.code == code) return &meaning;
  }
  return nullptr;
}

std::string_view ResponseText(int code) {
  const ResponseMeaning* meaning = FindResponse(code);
  return meaning == nullptr ? std::string_view() : meaning->text;
}

}  // namespace adamini::api
