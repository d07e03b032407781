#include "api/link/caller.h"

#include <pthread.h>

namespace adamini::api {
namespace {

// More databases than a thread uses in turn.
constexpr size_t kMaxBindings = 16;

}  // namespace

storage::SessionId SessionOf(const AdabasId& id) {
  return storage::Load<storage::SessionId>(&id[4]);
}

[[gnu::noinline]] Caller& Caller::Create() {
  static const pthread_key_t key = [] {
    pthread_key_t created{};
    pthread_key_create(&created, [](void* caller) {
      current_ = nullptr;
      delete static_cast<Caller*>(caller);
    });
    return created;
  }();
  current_ = new Caller();
  pthread_setspecific(key, current_);
  return *current_;
}

void Caller::SetId(const AdabasId& id) {
  if (id == id_) return;
  id_ = id;
  for (Binding& binding : bindings_) {
    binding.connection.key.session = SessionOf(id);
    binding.connection.user = nullptr;
  }
}

[[gnu::noinline]] Caller::Binding* Caller::BindAnother(unsigned dbid) {
  recent_ = nullptr;
  if (generation_ != Router::generation() || bindings_.size() == kMaxBindings) {
    generation_ = Router::generation();
    bindings_.clear();
  }
  for (Binding& binding : bindings_) {
    if (binding.dbid == dbid) return recent_ = &binding;
  }
  absl::StatusOr<Route> route = Router::Instance().Find(dbid);
  if (!route.ok()) {
    *error.explanation() = std::string(route.status().message());
    return nullptr;
  }
  bindings_.push_back({dbid, *std::move(route), {.key = {SessionOf(id_)}, .lane = lane_}});
  return recent_ = &bindings_.back();
}

}  // namespace adamini::api
