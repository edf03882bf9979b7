#include <fcntl.h>

#include "formats/descriptor.hpp"
#include "formats/writers/writers.hpp"

namespace helmholtz {

std::string npyHeader(const ArrayShape& shape, bool complex) {
  constexpr size_t alignment = 64, preamble = 10;
  std::string text = joined("{'descr': '", complex ? "<c16" : "<f8", "', 'fortran_order': False, 'shape': (");
  for (const Index length : shape) text += joined(length, ", ");
  text += "), }";
  text.append(alignment - 1 - (preamble + text.size()) % alignment, ' ') += '\n';
  const auto length = static_cast<std::uint16_t>(text.size());
  return joined("\x93NUMPY\1", '\0', bytesOf(&length), text);
}

void writeNpy(const FieldJob& job) {
  const std::string header = npyHeader(job.header.shape, job.isComplex());
  onFirstRank(job.comm, [&] {
    Descriptor file(job.path, O_WRONLY, job.name);
    file.write(header);
    // On NFS, a write past the end of a file can zero the samples of the rank before.
    file.resize(sizeOf(header) + samplesIn(job.header.shape) * job.sampleBytes());
    file.flush();
  });
  writeInParallel(job, sizeOf(header));
}

}  // namespace helmholtz
