// Shows a call to the trace. Only for use while trace::IsOn().
#pragma once

#include <memory>
#include <span>

#include "api/link/acb_call.h"
#include "api/link/caller.h"

namespace adamini::api {

// The result is recorded when the observer is destroyed, so the arguments must outlive it.
std::unique_ptr<nucleus::WaitObserver> TraceAcb(Caller& caller, const CB_PAR& control,
                                                const AcbBuffers& buffers,
                                                const nucleus::Call& call);

// Null for a call that could not be decoded, which is only noted.
std::unique_ptr<nucleus::WaitObserver> TraceAcbx(Caller& caller, const ACBX& control,
                                                 std::span<ABD* const> abds,
                                                 const nucleus::Call& call, fdt::Response decoded);

}  // namespace adamini::api
