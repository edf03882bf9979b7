#include "formats/readers/jpeg2000.hpp"

#include <openjpeg.h>

#include <memory>

#include "formats/text/strings.hpp"

namespace helmholtz {
namespace {

struct MemoryStream {
  std::string_view bytes;
  size_t at = 0;

  static OPJ_SIZE_T read(void* buffer, OPJ_SIZE_T count, void* self) {
    auto& [bytes, at] = *static_cast<MemoryStream*>(self);
    if (at >= bytes.size()) return static_cast<OPJ_SIZE_T>(-1);
    count = bytes.copy(static_cast<char*>(buffer), count, at);
    at += count;
    return count;
  }
  static OPJ_OFF_T skip(OPJ_OFF_T count, void* self) {
    static_cast<MemoryStream*>(self)->at += count;
    return count;
  }
  static OPJ_BOOL seek(OPJ_OFF_T offset, void* self) {
    static_cast<MemoryStream*>(self)->at = offset;
    return OPJ_TRUE;
  }
};

}  // namespace

std::vector<std::int32_t> jpeg2000Pixels(std::string_view packed, Index rows, Index columns) {
  MemoryStream memory{packed};
  const std::unique_ptr<opj_stream_t, void (*)(opj_stream_t*)> stream(opj_stream_default_create(OPJ_TRUE),
                                                                      opj_stream_destroy);
  opj_stream_set_user_data(stream.get(), &memory, nullptr);
  opj_stream_set_user_data_length(stream.get(), packed.size());
  opj_stream_set_read_function(stream.get(), MemoryStream::read);
  opj_stream_set_skip_function(stream.get(), MemoryStream::skip);
  opj_stream_set_seek_function(stream.get(), MemoryStream::seek);
  // DICOM asks for a bare stream, but some writers wrap it as a file.
  const std::unique_ptr<opj_codec_t, void (*)(opj_codec_t*)> codec(
      opj_create_decompress(startsWith(packed, "\xff\x4f") ? OPJ_CODEC_J2K : OPJ_CODEC_JP2),
      opj_destroy_codec);
  opj_dparameters_t parameters;
  opj_set_default_decoder_parameters(&parameters);
  opj_image_t* read = nullptr;
  const bool begun =
      opj_setup_decoder(codec.get(), &parameters) && opj_read_header(stream.get(), codec.get(), &read);
  const std::unique_ptr<opj_image_t, void (*)(opj_image_t*)> image(read, opj_image_destroy);
  const auto fits = [&] {
    return image->numcomps == 1 && image->comps->h == rows && image->comps->w == columns;
  };
  if (!begun || !fits() || !opj_decode(codec.get(), stream.get(), read) || !fits() ||
      image->comps->data == nullptr)
    return {};
  return {image->comps->data, image->comps->data + rows * columns};
}

}  // namespace helmholtz
