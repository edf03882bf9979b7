// Why a job ended early, as one message and whose fault it is.
#pragma once

#include <stdexcept>
#include <string>

namespace helmholtz {

struct NotConverged : std::runtime_error {
  using runtime_error::runtime_error;
};

// The values are the program's exit statuses.
enum class FailureKind { none = 0, internal = 1, badInput = 2, notConverged = 3 };

struct Failure {
  FailureKind kind = FailureKind::none;
  std::string message;
};

// Keeps what PETSc says of an error, in place of a traceback on every rank, for as long as it lives.
class FailureWatch {
 public:
  FailureWatch();
  FailureWatch(const FailureWatch&) = delete;
  FailureWatch& operator=(const FailureWatch&) = delete;
  ~FailureWatch();

  // Of the exception that is being handled.
  Failure current() const;
  // Of a call to PETSc that returned this code.
  Failure ofPetsc(int code) const;

 private:
  std::string message_, place_;
};

}  // namespace helmholtz
