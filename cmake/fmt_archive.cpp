// Debian has fmt only as a shared library. Using it header-only would double the time that the
// project takes to build, so its out-of-line part is compiled here, once.

#include <fmt/format-inl.h>

namespace fmt::detail {

template auto thousands_sep_impl<char>(locale_ref) -> thousands_sep_result<char>;
template auto decimal_point_impl<char>(locale_ref) -> char;

}  // namespace fmt::detail
