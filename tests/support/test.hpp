#pragma once

#include <ostream>
#include <string>
#include <string_view>

#include <doctest/doctest.h>

/// Checks that a text holds another, and shows both if it does not.
#define CHECK_SAYS(text, part)                                                        \
  CHECK_MESSAGE(std::string(text).find(part) != std::string::npos, std::string(text), \
                "\nlacks: ", std::string(part))
