#pragma once

#include <map>
#include <string>

#include "absl/status/statusor.h"
#include "api/script/script.h"
#include "tools/run/exchange.h"

namespace adamini::tools {

// A user of a script: an Adabas ID, and the calls that `again` can carry on from.
class ScriptUser {
 public:
  // The ID is one that nobody else has, with `name` as its user name.
  explicit ScriptUser(const std::string& name);

  const std::string& adabas_id() const { return adabas_id_; }
  void set_adabas_id(std::string id) { adabas_id_ = std::move(id); }

  // The whole call that a step of kind kCall or kAgain stands for, with its secrets filled in
  // from the environment and `dbid` as its database unless it names one.
  absl::StatusOr<script::Fields> Prepare(const script::Step& step, unsigned dbid);

  // Notes what the call prepared last has returned.
  void Returned(const Outcome& outcome);

 private:
  std::string adabas_id_;
  std::string latest_command_;
  std::map<std::string, script::Fields> calls_;  // the latest of each command code
};

// The interface for a call: the step's own, else `preferred` if that can carry the call.
script::Interface InterfaceFor(const script::Step& step, const script::Fields& call,
                               script::Interface preferred);

}  // namespace adamini::tools
