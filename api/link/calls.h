// One call from the control block to its database and back. Neither throws.
#pragma once

#include <span>

#include "api/link/acb_call.h"
#include "api/link/caller.h"

namespace adamini::api {

void CallWithAcb(Caller& caller, CB_PAR& control, const AcbBuffers& buffers);
void CallWithAcbx(Caller& caller, ACBX& control, std::span<ABD*> abds);

// Command MC, whose record buffer holds the control blocks of several calls.
void CallMany(Caller& caller, CB_PAR& control, const AcbBuffers& buffers);

}  // namespace adamini::api
