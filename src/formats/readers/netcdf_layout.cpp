#include "formats/readers/netcdf_layout.hpp"

#include <netcdf.h>

#include <cmath>

#include "formats/input_error.hpp"
#include "formats/readers/stored_array.hpp"

namespace helmholtz {
namespace {

double paddedToWords(double bytes) { return 4 * std::ceil(bytes / 4); }

// Sizes are doubles, so that no header can make them overflow.
class NetcdfWalk {
 public:
  explicit NetcdfWalk(const std::string& path) : source_(openBytes(path)), size_(fileSize(path)) {
    const int version = static_cast<int>(take(4)) & 0xff;
    countBytes_ = version == 5 ? 8 : 4;
    offsetBytes_ = version == 1 ? 4 : 8;
    records_ = take(countBytes_);
  }

  void check() {
    for (Index left = listLength(); left > 0; --left) {
      skipName();
      lengths_.push_back(take(countBytes_));
    }
    skipAttributes();
    for (Index left = listLength(); left > 0; --left) takeVariable();
    // The records of a single variable are not padded.
    const double stride = recordVariables_ == 1 ? lastRecordBytes_ : recordBytes_;
    const double end = std::max(fixedEnd_, records_ > 0 ? firstRecordEnd_ + (records_ - 1) * stride : 0);
    source_->requireSize(static_cast<Index>(std::min(end, 1e18)), "more samples");
  }

 private:
  double take(int bytes) {
    std::array<char, 8> stored{};
    source_->read(offset_, bytes, stored.data());
    offset_ += bytes;
    return SampleType{SampleType::natural, bytes, true}.decodeOne(stored.data());
  }

  Index below(double limit, double value) const {
    if (value >= limit) refuseAsDamaged(source_->name(), joined("its header is wrong before byte ", offset_));
    return static_cast<Index>(value);
  }

  Index listLength() {
    take(4);
    return below(size_, take(countBytes_));
  }

  void skipName() { offset_ += static_cast<Index>(paddedToWords(below(NC_MAX_NAME + 1, take(countBytes_)))); }

  int typeBytes() {
    constexpr std::array bytesByType{0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    const int bytes = bytesByType[below(bytesByType.size(), take(4))];
    if (bytes == 0) refuseAsDamaged(source_->name(), "its header has a value without a type");
    return bytes;
  }

  void skipAttributes() {
    for (Index left = listLength(); left > 0; --left) {
      skipName();
      const int bytes = typeBytes();
      const Index skipped = below(size_, paddedToWords(bytes * take(countBytes_)));
      offset_ += skipped;
    }
  }

  void takeVariable() {
    skipName();
    double bytes = 1;
    bool inRecords = false;
    for (Index left = below(NC_MAX_VAR_DIMS, take(countBytes_)); left > 0; --left) {
      const double length = lengths_[below(lengths_.size(), take(countBytes_))];
      // The dimension that counts the records has no length of its own.
      inRecords = inRecords || length == 0;
      bytes *= std::max(length, 1.0);
    }
    skipAttributes();
    bytes *= typeBytes();
    take(countBytes_);
    double& end = inRecords ? firstRecordEnd_ : fixedEnd_;
    end = std::max(end, take(offsetBytes_) + bytes);
    if (!inRecords) return;
    ++recordVariables_;
    recordBytes_ += paddedToWords(lastRecordBytes_ = bytes);
  }

  std::unique_ptr<ByteSource> source_;
  Index size_, offset_ = 0, recordVariables_ = 0;
  int countBytes_ = 4, offsetBytes_ = 4;
  std::vector<double> lengths_;
  double records_ = 0, recordBytes_ = 0, lastRecordBytes_ = 0, fixedEnd_ = 0, firstRecordEnd_ = 0;
};

}  // namespace

void checkNetcdfLayout(const std::string& path) { NetcdfWalk(path).check(); }

}  // namespace helmholtz
