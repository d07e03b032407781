#include "nucleus/users/user.h"

#include <cerrno>

#include "nucleus/words.h"

namespace adamini::nucleus {

std::string User::Name() const {
  if (etid != storage::kNoEtid) return "user " + Quoted(etid);
  std::string_view login(&session[8], 8);
  login = login.substr(0, login.find('\0'));
  return Words(IsBlank(login) ? "the user" : "user " + Quoted(login), " of process ",
               storage::Load<uint32_t>(&session[16]), " (timestamp ",
               storage::Load<uint64_t>(&session[20]), ")");
}

std::string_view JobName() { return std::string_view(program_invocation_short_name).substr(0, 8); }

}  // namespace adamini::nucleus
