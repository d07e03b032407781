// User types and file lists: which commands a session may issue, beside the other sessions.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "tests/support/user.h"

namespace adamini::simulation {

enum class Use { kNone, kAccess, kUpdate, kExclusiveUpdate, kExclusiveFile };
using Uses = std::array<Use, 2>;  // Of each file.

struct Rights {
  bool has_et_logic() const { return !access_only && !exclusive_only; }
  bool Owns(uint32_t file) const { return listed[file - 1] >= Use::kExclusiveUpdate; }

  // The file list grows with use. No source says whether a call that fails counts as one, or a
  // shared hold as an update.
  void Note(const testing::Request& request, int response);

  bool access_only = false;
  bool exclusive_only = false;  // Until its first ET.
  bool restricted = false;
  Uses listed = {};
  Uses perhaps_listed = {};  // No less than `listed`.
};

// The responses that must refuse a call, none if it must be let in, and nothing at all where no
// source says.
using Verdict = std::optional<std::vector<int>>;

Verdict JudgeCall(std::span<const Rights> users, int user, const testing::Request& request);
Verdict JudgeOpen(std::span<const Rights> users, int user, const Uses& wanted);

}  // namespace adamini::simulation
