#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "api/script/script.h"
#include "tools/run/case_run.h"
#include "tools/run/target.h"

namespace adamini::tools {

// Runs the cases of scripts and reports each failed or skipped one.
class Runner {
 public:
  struct Settings {
    CallSettings calls;
    std::vector<script::Interface> interfaces = {script::Interface::kAcb, script::Interface::kAcbx};
    std::string name_part;  // only cases whose name contains it
  };

  // Each run of a case through one interface counts.
  struct Tally {
    int passed = 0;
    int failed = 0;
    int skipped = 0;
  };

  // `target` and `report` must outlive the runner.
  Runner(Target& target, Settings settings, std::ostream& report)
      : target_(target), settings_(std::move(settings)), report_(report) {}

  // Fails if the run cannot go on: no database, or a call that never returned.
  absl::Status Run(const script::Script& script);

  const Tally& tally() const { return tally_; }

 private:
  std::vector<script::Interface> InterfacesFor(const script::Case& test) const;
  absl::Status RunCase(const script::Script& script, const script::Case& test);
  absl::Status Play(const script::Script& script, const script::Case& test,
                    script::Interface interface);
  void Skip(const script::Script& script, const script::Case& test, size_t runs,
            std::string_view why);

  Target& target_;
  const Settings settings_;
  std::ostream& report_;
  Tally tally_;
};

}  // namespace adamini::tools
