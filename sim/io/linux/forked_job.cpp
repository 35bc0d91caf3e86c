#include "sim/io/linux/forked_job.hpp"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <csignal>
#include <utility>

#include "base/user_error.hpp"

namespace ttyplc::io {
namespace {

[[noreturn]] void work_and_exit(const std::function<std::string()>& work, pid_t parent,
                                int result) noexcept {
  setsid();
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (getppid() != parent) _exit(1);
  const std::string bytes = work();
  // The parent's buffers and destructors are not this process's to run.
  _exit(::write(result, bytes.data(), bytes.size()) == std::ssize(bytes) ? 0 : 1);
}

Duration to_duration(timeval time) {
  return std::chrono::seconds(time.tv_sec) + std::chrono::microseconds(time.tv_usec);
}

}  // namespace

ForkedJob::ForkedJob(const std::function<std::string()>& work)
    : result_(memfd_create("result", MFD_CLOEXEC)) {
  const pid_t parent = getpid();
  process_ = result_.is_open() ? fork() : -1;
  if (process_ < 0) throw UserError("cannot start a process: {}", last_error());
  if (process_ == 0) work_and_exit(work, parent, result_.get());
}

std::optional<ForkedJob::Result> ForkedJob::take_result() {
  int status = 0;
  rusage usage{};
  if (process_ == 0 || wait4(process_, &status, WNOHANG, &usage) == 0) return std::nullopt;
  process_ = 0;

  Result result{.cpu_time = to_duration(usage.ru_utime) + to_duration(usage.ru_stime),
                .peak_memory = static_cast<std::size_t>(usage.ru_maxrss) * 1024};
  const off_t size = lseek(result_.get(), 0, SEEK_END);
  if (status != 0 || size <= 0) return result;
  std::string bytes(static_cast<std::size_t>(size), '\0');
  if (pread(result_.get(), bytes.data(), bytes.size(), 0) == size) result.bytes = std::move(bytes);
  return result;
}

void ForkedJob::signal(int number) const {
  if (process_ != 0) ::kill(process_, number);
}

}  // namespace ttyplc::io
