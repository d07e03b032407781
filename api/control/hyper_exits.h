// The hyperexits that the program has registered, for all databases of the process.
#pragma once

#include <cstdint>
#include <memory>

#include "api/include/adamini.h"
#include "fdt/descriptor/hyper_exits.h"

namespace adamini::api {

std::shared_ptr<fdt::HyperExits> RegisteredHyperExits();

// A null `function` removes the exit.
void SetHyperExit(uint8_t number, adamini_hyper_exit function, void* context);

}  // namespace adamini::api
