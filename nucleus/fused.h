// A call's way is many small functions, for the debugger's sake. Where the library is optimised as
// a whole, a FUSED function takes in all that it calls. What is long or rarely needed stays out by
// being [[gnu::noinline]].
#pragma once

#ifdef ADAMINI_LTO
#define FUSED [[gnu::flatten]]
#else
#define FUSED
#endif
