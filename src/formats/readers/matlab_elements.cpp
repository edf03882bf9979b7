#include "formats/readers/matlab_elements.hpp"

#include <matio.h>

#include "formats/input_error.hpp"
#include "formats/readers/stored_array.hpp"

namespace helmholtz {
namespace {

// A tag and its data. Offsets are in bytes.
struct MatlabElement {
  Index type, data, size, next;
};

class MatlabWalk {
 public:
  MatlabWalk(ByteSource& source, bool bigEndian) : source_(source), bigEndian_(bigEndian) {}

  MatlabElement elementAt(Index offset) {
    const Index first = wordAt(offset);
    if (first >> 16 != 0) return {first & 0xffff, offset + 4, first >> 16, offset + 8};  // the short form
    const Index size = wordAt(offset + 4), padded = first == MAT_T_COMPRESSED ? size : (size + 7) / 8 * 8;
    return {first, offset + 8, size, offset + 8 + padded};
  }

  void checkVariable(const MatlabElement& matrix, int depth = 0) {
    constexpr int deepest = 64, mostAxes = 32;
    if (matrix.type != MAT_T_MATRIX || depth > deepest)
      refuseAsDamaged(source_.name(), "a variable has no valid tag");
    if (matrix.size == 0) return;
    const MatlabElement flags = partOf(matrix, matrix.data);
    const Index kind = wordAt(flags.data) & 0xff, parts = (wordAt(flags.data) & MAT_F_COMPLEX) != 0 ? 2 : 1;
    const bool numeric = kind >= MAT_C_DOUBLE && kind <= MAT_C_UINT64;
    if (kind == MAT_C_OPAQUE) return;  // It has no shape.
    const MatlabElement lengths = partOf(matrix, flags.next);
    if (lengths.size < 8 || lengths.size > 4 * mostAxes)
      refuseAsDamaged(source_.name(), "a variable has no shape");
    double samples = 1;
    for (Index i = 0; i < lengths.size / 4; ++i) samples *= wordAt(lengths.data + 4 * i);
    const Index contents = partOf(matrix, lengths.next).next;
    if (numeric) checkNumbers(matrix, contents, samples, parts);
    if (kind == MAT_C_CELL) checkMembers(matrix, contents, samples, depth);
    if (kind == MAT_C_STRUCT) checkFields(matrix, contents, samples, depth);
  }

 private:
  Index wordAt(Index offset) {
    std::array<char, 4> bytes{};
    source_.read(offset, sizeOf(bytes), bytes.data());
    return static_cast<Index>(SampleType{SampleType::natural, 4, bigEndian_}.decodeOne(bytes.data()));
  }

  MatlabElement partOf(const MatlabElement& matrix, Index offset) {
    const MatlabElement part = elementAt(offset);
    if (part.data + part.size > std::min(part.next, matrix.next))
      refuseAsDamaged(source_.name(), "a variable's header promises more than the variable holds");
    return part;
  }

  void checkNumbers(const MatlabElement& matrix, Index offset, double samples, Index parts) {
    for (; parts > 0; --parts) {
      const MatlabElement numbers = partOf(matrix, offset);
      const size_t bytes =
          numbers.type <= MAT_T_UINT64 ? Mat_SizeOf(static_cast<matio_types>(numbers.type)) : 0;
      if (bytes == 0 || samples * bytes != numbers.size)
        refuseAsDamaged(source_.name(), joined("a header promises ", samples, " samples, but they have ",
                                               numbers.size, " bytes"));
      if (numbers.size >= 4) wordAt(numbers.data + numbers.size - 4);  // refuses data that end early
      offset = numbers.next;
    }
  }

  void checkFields(const MatlabElement& matrix, Index offset, double structs, int depth) {
    const MatlabElement nameLength = partOf(matrix, offset), names = partOf(matrix, nameLength.next);
    const Index length = wordAt(nameLength.data), fields = length == 0 ? 0 : names.size / length;
    checkMembers(matrix, names.next, structs * fields, depth);
  }

  void checkMembers(const MatlabElement& matrix, Index offset, double members, int depth) {
    for (Index i = 0; i < members; ++i) {
      const MatlabElement member = partOf(matrix, offset);
      checkVariable(member, depth + 1);
      offset = member.next;
    }
  }

  ByteSource& source_;
  bool bigEndian_;
};

}  // namespace

void checkMatlabElements(const std::string& path, bool bigEndian) {
  constexpr Index headerBytes = 128;
  const auto file = openBytes(path);
  MatlabWalk walk(*file, bigEndian);
  for (Index offset = headerBytes, size = fileSize(path); offset < size;) {
    const MatlabElement element = walk.elementAt(offset);
    file->requireSize(element.data + element.size, "a longer variable");
    if (element.type == MAT_T_COMPRESSED) {
      const auto unpacked = openDeflated(path, element.data, element.size);
      MatlabWalk inside(*unpacked, bigEndian);
      const MatlabElement variable = inside.elementAt(0);
      inside.checkVariable(variable);
      // Reaching the end tests the checksum.
      char past = 0;
      unpacked->readUpTo(variable.next, 1, &past);
    } else {
      walk.checkVariable(element);
    }
    offset = element.next;
  }
}

}  // namespace helmholtz
