/* The source of a library that exports nothing. ISO C wants one declaration. */
typedef int adamini_companion;
