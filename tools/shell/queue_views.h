// The nucleus's queues as tables. The caller has the exclusive latch.
#pragma once

#include <string>

#include "nucleus/shared_state.h"

namespace adamini::tools {

std::string ShowUsers(const nucleus::SharedState& shared);
std::string ShowHolds(const nucleus::SharedState& shared);
std::string ShowCommandIds(const nucleus::SharedState& shared);
std::string ShowCheckpoints(const nucleus::SharedState& shared);

}  // namespace adamini::tools
