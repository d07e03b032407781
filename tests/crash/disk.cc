#include "tests/crash/disk.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <thread>

namespace adamini::crash {
namespace {

// A disk writes this much whole or not at all.
constexpr uint64_t kSector = 512;

void Store(std::string& file, uint64_t offset, std::string_view bytes) {
  if (file.size() < offset + bytes.size()) file.resize(offset + bytes.size());
  bytes.copy(&file[offset], bytes.size());
}

void ApplyWhole(const Io& io, std::string& file) {
  if (io.kind == Io::kResize || (io.kind == Io::kAllocate && io.offset > file.size())) {
    file.resize(io.offset);
  }
  if (!io.bytes.empty()) Store(file, io.offset, io.bytes);
}

}  // namespace

Image ReadImage(const std::string& directory) {
  Image image;
  for (const auto& entry : std::filesystem::directory_iterator(directory)) {
    image[entry.path().filename()] = testing::ReadFile(entry.path());
  }
  return image;
}

void WriteImage(const Image& image, const std::string& directory) {
  std::filesystem::remove_all(directory);
  std::filesystem::create_directory(directory);
  for (const auto& [name, content] : image) {
    std::ofstream(std::filesystem::path(directory) / name, std::ios::binary) << content;
  }
}

Recorder::Recorder(std::string directory, const Progress& progress, bool mapped_log)
    : directory_(std::move(directory)),
      progress_(progress),
      mapped_log_(mapped_log),
      log_(testing::ReadFile(directory_ + "/" + kLogFile)) {}

int Recorder::Handle(Io& io, const Perform& perform) {
  std::unique_lock lock(mutex_);
  if (mapped_log_) NoteMappedStores();
  const size_t begun_after = events_.size();
  if (io.kind == Io::kSync) {  // Other threads go on meanwhile, as with a real disk.
    lock.unlock();
    std::this_thread::sleep_for(std::chrono::microseconds(50));
    lock.lock();
  }
  if (const int error = perform(io)) return error;
  if (io.file == kLogFile) ApplyWhole(io, log_);
  events_.push_back({io, progress_.Now(), begun_after});
  return 0;
}

void Recorder::NoteMappedStores() {
  std::string log = testing::ReadFile(directory_ + "/" + kLogFile);
  const auto first = std::mismatch(log.begin(), log.end(), log_.begin(), log_.end()).first;
  if (first == log.end()) return;
  const auto last =
      std::mismatch(log.rbegin(), log.rend(), log_.rbegin(), log_.rend()).first.base();
  events_.push_back(
      {{Io::kWrite, kLogFile, static_cast<uint64_t>(first - log.begin()), {first, last}},
       progress_.Now()});
  log_ = std::move(log);
}

void Disk::Apply(const Event& event, size_t index) {
  const Io& io = event.io;
  if (io.kind == Io::kSyncedWrite) return ApplyWhole(io, synced_[io.file]);
  if (io.kind != Io::kSync) return unsynced_.push_back({io, index + 1});
  const auto covered = [&](const Unsynced& each) {
    return each.io.file == io.file && each.count <= event.begun_after;
  };
  for (const Unsynced& each : unsynced_) {
    if (covered(each)) ApplyWhole(each.io, synced_[io.file]);
  }
  std::erase_if(unsynced_, covered);
}

void Disk::EndRecording() {
  for (Unsynced& each : unsynced_) each.count = 0;
}

Image Disk::AfterPowerLoss(Loss loss, testing::Random& random) const {
  Image image = synced_;
  if (loss == Loss::kAll || unsynced_.empty()) return image;
  const size_t chosen = random.Below(unsynced_.size());
  const uint64_t chosen_byte = unsynced_[chosen].io.offset +
                               random.Below(std::max<size_t>(1, unsynced_[chosen].io.bytes.size()));
  const auto is_lost = [&](size_t write, uint64_t sector) {
    const std::pair place{write, sector};
    const std::pair chosen_place{chosen, chosen_byte / kSector};
    return (loss == Loss::kTail && place >= chosen_place) ||
           (loss == Loss::kOneWrite && write == chosen) ||
           (loss == Loss::kOneSector && place == chosen_place) ||
           (loss == Loss::kSomeSectors && random.Percent(30));
  };
  for (size_t write = 0; write < unsynced_.size(); ++write) {
    const Io& io = unsynced_[write].io;
    if (io.bytes.empty() && !is_lost(write, io.offset / kSector)) ApplyWhole(io, image[io.file]);
    for (uint64_t done = 0, size = 0; done < io.bytes.size(); done += size) {
      const uint64_t offset = io.offset + done;
      size = kSector - offset % kSector;
      if (is_lost(write, offset / kSector)) continue;
      Store(image[io.file], offset, std::string_view(io.bytes).substr(done, size));
    }
  }
  return image;
}

}  // namespace adamini::crash
