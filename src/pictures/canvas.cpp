#include "pictures/canvas.hpp"

#include <cairo-pdf.h>
#include <cairo-svg.h>

#include <cmath>

#include "formats/input_error.hpp"
#include "formats/pending_file.hpp"
#include "support/numbers.hpp"

namespace helmholtz {
namespace {

cairo_status_t appendToString(void* bytes, const unsigned char* data, unsigned length) {
  static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), length);
  return CAIRO_STATUS_SUCCESS;
}

// Cairo gives up on a page that has text other than UTF-8, as a file's name may be.
std::string drawable(std::string text) {
  cairo_font_face_t* trial =
      cairo_toy_font_face_create(text.c_str(), CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  if (cairo_font_face_status(trial) != CAIRO_STATUS_SUCCESS)
    for (char& letter : text)
      if (static_cast<unsigned char>(letter) >= 0x80) letter = '?';
  cairo_font_face_destroy(trial);
  return text;
}

}  // namespace

Pixel pixelOf(const Colour& colour) {
  const auto level = [](double share) { return static_cast<Pixel>(std::lround(255 * share)); };
  return 0xff000000 | level(colour.red) << 16 | level(colour.green) << 8 | level(colour.blue);
}

Canvas::Canvas(double width, double height)
    : width_(std::ceil(width)),
      height_(std::ceil(height)),
      recording_(cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, nullptr), cairo_surface_destroy),
      context_(cairo_create(recording_.get()), cairo_destroy) {
  // Drawing in pixels keeps text and images sharp when the recording is replayed into a PNG.
  cairo_scale(context_.get(), pixelsPerPoint, pixelsPerPoint);
  cairo_set_line_join(context_.get(), CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_cap(context_.get(), CAIRO_LINE_CAP_ROUND);
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_set_font_options(context_.get(), options);
  cairo_font_options_destroy(options);
  fill({0, 0, width_, height_}, {1, 1, 1});
}

void Canvas::use(const Colour& colour) {
  cairo_set_source_rgba(context_.get(), colour.red, colour.green, colour.blue, colour.opacity);
}

void Canvas::stroke(const std::vector<Polyline>& lines, const Pen& pen) {
  cairo_t* context = context_.get();
  for (const Polyline& line : lines) {
    cairo_new_sub_path(context);
    for (const Spot& spot : line) cairo_line_to(context, spot.x, spot.y);
  }
  const double dash = 5;
  use(pen.colour);
  cairo_set_line_width(context, pen.width);
  cairo_set_dash(context, &dash, pen.dashed ? 1 : 0, 0);
  cairo_stroke(context);
}

void Canvas::stroke(const std::vector<Polyline>& lines, const Pen& pen, const Rectangle& clip) {
  cairo_rectangle(context_.get(), clip.left, clip.top, clip.width, clip.height);
  cairo_clip(context_.get());
  stroke(lines, pen);
  cairo_reset_clip(context_.get());
}

void Canvas::outline(const Rectangle& area, const Pen& pen) {
  cairo_rectangle(context_.get(), area.left, area.top, area.width, area.height);
  stroke({}, pen);
}

void Canvas::fill(const Rectangle& area, const Colour& colour) {
  use(colour);
  cairo_rectangle(context_.get(), area.left, area.top, area.width, area.height);
  cairo_fill(context_.get());
}

double Canvas::widthOf(const std::string& text, const Lettering& lettering) {
  cairo_t* context = context_.get();
  cairo_select_font_face(context, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_font_size(context, lettering.size);
  cairo_text_extents_t extents{};
  cairo_text_extents(context, drawable(text).c_str(), &extents);
  return extents.x_advance;
}

void Canvas::write(const std::string& text, Spot spot, const Lettering& lettering) {
  constexpr double capitalHeight = 0.73;
  cairo_t* context = context_.get();
  const double width = widthOf(text, lettering);
  use(inkColour);
  cairo_save(context);
  cairo_translate(context, spot.x, spot.y);
  if (lettering.upwards) cairo_rotate(context, -pseudodiff::pi / 2);
  cairo_move_to(context, -lettering.alignment * width, capitalHeight / 2 * lettering.size);
  cairo_show_text(context, drawable(text).c_str());
  cairo_new_path(context);
  cairo_restore(context);
}

void Canvas::paint(const Rectangle& area, int columns, const std::vector<Pixel>& pixels) {
  const int rows = static_cast<int>(pixels.size()) / columns;
  const Surface image(cairo_image_surface_create(CAIRO_FORMAT_RGB24, columns, rows), cairo_surface_destroy);
  auto* words = reinterpret_cast<Pixel*>(cairo_image_surface_get_data(image.get()));
  if (words == nullptr) throw std::bad_alloc();
  std::copy(pixels.begin(), pixels.end(), words);
  cairo_surface_mark_dirty(image.get());

  cairo_t* context = context_.get();
  cairo_save(context);
  cairo_translate(context, area.left, area.top);
  cairo_scale(context, area.width / columns, area.height / rows);
  cairo_set_source_surface(context, image.get(), 0, 0);
  cairo_pattern_set_extend(cairo_get_source(context), CAIRO_EXTEND_PAD);
  cairo_rectangle(context, 0, 0, columns, rows);
  cairo_fill(context);
  cairo_restore(context);
}

void Canvas::save(const std::string& path) {
  const std::string extension = extensionOf(path);
  const bool isPng = extension == ".png";
  if (!isPng && extension != ".pdf" && extension != ".svg")
    refuse("Cannot write ", path, ": its extension names no format for pictures. Use .png, .pdf or .svg.");
  std::string bytes;
  const auto createVectorPage =
      extension == ".pdf" ? cairo_pdf_surface_create_for_stream : cairo_svg_surface_create_for_stream;
  const Surface page(isPng ? cairo_image_surface_create(CAIRO_FORMAT_RGB24, width_ * pixelsPerPoint,
                                                        height_ * pixelsPerPoint)
                           : createVectorPage(appendToString, &bytes, width_, height_),
                     cairo_surface_destroy);
  const Context replay(cairo_create(page.get()), cairo_destroy);
  if (!isPng) cairo_scale(replay.get(), 1 / pixelsPerPoint, 1 / pixelsPerPoint);
  cairo_set_source_surface(replay.get(), recording_.get(), 0, 0);
  cairo_paint(replay.get());
  const cairo_status_t encoded =
      isPng ? cairo_surface_write_to_png_stream(page.get(), appendToString, &bytes) : CAIRO_STATUS_SUCCESS;
  cairo_surface_finish(page.get());
  for (const cairo_status_t status : {cairo_status(context_.get()), cairo_status(replay.get()), encoded})
    if (status != CAIRO_STATUS_SUCCESS)
      refuse("Cannot draw ", path, ": ", cairo_status_to_string(status), '.');
  writeWholeFile(path, bytes);
}

}  // namespace helmholtz
