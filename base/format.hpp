#pragma once

// Include this for fmt::format. From fmt 11 it is declared in fmt/format.h. Older versions have it
// in fmt/core.h, which is much quicker to compile.
#include <fmt/core.h>
#if FMT_VERSION >= 110000
#include <fmt/format.h>
#endif
