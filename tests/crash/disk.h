// A model of a disk that loses power: only what was synced is sure to be there.
#pragma once

#include <deque>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "tests/crash/interposer.h"
#include "tests/crash/ledger.h"

namespace adamini::crash {

inline constexpr char kDataFile[] = "data.mdb";
inline constexpr char kLogFile[] = "protection.log";

// The files of a directory, by name.
using Image = std::map<std::string, std::string>;

Image ReadImage(const std::string& directory);
void WriteImage(const Image& image, const std::string& directory);

// A completed operation, and what had been promised just before it completed.
struct Event {
  Io io;
  Promise promise;
  size_t begun_after = 0;  // A sync covers only this many earlier events of its recording.
};

// Notes every operation on a directory that succeeds.
class Recorder {
 public:
  // With `mapped_log`, stores into the log's mapping are found by comparing, and noted as writes.
  Recorder(std::string directory, const Progress& progress, bool mapped_log);

  int Handle(Io& io, const Perform& perform);
  const std::vector<Event>& events() const { return events_; }

 private:
  void NoteMappedStores();

  std::string directory_;
  const Progress& progress_;
  bool mapped_log_;
  std::mutex mutex_;
  std::string log_;
  std::vector<Event> events_;
};

class Disk {
 public:
  // What becomes of the sectors that were written but not synced.
  enum class Loss { kAll, kNone, kTail, kOneWrite, kOneSector, kSomeSectors };

  explicit Disk(Image image) : synced_(std::move(image)) {}

  // Events must come in the order of their recording, from its first.
  void Apply(const Event& event, size_t index);

  // Lets another recording follow, as when a process is killed and the next one starts.
  void EndRecording();

  Image AfterPowerLoss(Loss loss, testing::Random& random) const;

 private:
  struct Unsynced {
    Io io;
    size_t count;  // Of the events up to this one.
  };

  Image synced_;
  std::deque<Unsynced> unsynced_;
};

}  // namespace adamini::crash
