// Puts the readers and writers within reach of the Python tests, without a solve.
//   read NAME [LENGTH...]                  prints what the file says, then its samples
//   table FILE                             prints the rows of a table of elements
//   write|amplitude MODEL OUTPUT...        copies an array, split unevenly over the ranks
//   record OUTPUT                          writes made-up recordings
//   fuzz ROUNDS FILE...                    reads damaged copies of each file
#include <fstream>
#include <iomanip>
#include <iostream>
#include <random>

#include "formats/field_output.hpp"
#include "formats/input_error.hpp"
#include "formats/pending_file.hpp"
#include "formats/receiver_output.hpp"
#include "formats/table.hpp"

using namespace helmholtz;
using Words = std::vector<std::string>;

namespace {

template <class Values>
void printLine(const char* key, const Values& values) {
  std::cout << key;
  for (const auto& value : values) std::cout << ' ' << value;
  std::cout << '\n';
}

void checkRandomBoxes(ArrayFile& file, const std::vector<Complex>& whole) {
  const ArrayShape& shape = file.info().shape;
  std::mt19937 random(1);
  for (int trial = 0; trial < 12; ++trial) {
    Box box = Box::whole(shape);
    for (int axis = 0; axis < box.axes(); ++axis) {
      if (random() % 3 == 0) continue;
      box.first[axis] = random() % shape[axis];
      box.count[axis] = 1 + random() % (shape[axis] - box.first[axis]);
    }
    const std::vector<Complex> part = file.readComplex(box);
    for (Index i = 0; i < box.size(); ++i) {
      Index place = 0, stride = 1, rest = i;
      for (int axis = box.axes() - 1; axis >= 0; stride *= shape[axis], rest /= box.count[axis--])
        place += (box.first[axis] + rest % box.count[axis]) * stride;
      if (part[i] != whole[place] && !std::isnan(part[i].real()))
        throw std::logic_error("A box differs from the whole");
    }
  }
}

// Column by column, in metres.
std::vector<double> rasAffine(const FileFrame& own) {
  const FileFrame frame = own.inRas();
  std::vector<double> entries;
  for (size_t axis = 0; axis < frame.steps.size(); ++axis)
    for (const double part : frame.directions[axis]) entries.push_back(part * frame.steps[axis]);
  entries.insert(entries.end(), frame.origin.begin(), frame.origin.end());
  return entries;
}

void printArray(const Words& words) {
  ArrayShape shape;
  for (size_t i = 1; i < words.size(); ++i) shape.push_back(std::stoll(words[i]));
  const auto file = openArray(words[0], shape);
  const ArrayInfo& info = file->info();
  const std::vector<Complex> values = file->readComplex(Box::whole(info.shape));
  checkRandomBoxes(*file, values);
  printLine("shape", info.shape);
  printLine("spacing", info.spacing);
  printLine("origin", info.origin);
  printLine("notes", info.notes);
  printLine("warnings", info.warnings);
  printLine("axes", info.axisNames);
  printLine("affine", info.frame ? rasAffine(*info.frame) : std::vector<double>{});
  std::cout << "unit " << info.unit << "\ndescription " << info.description << "\ndatasets";
  for (const DatasetEntry& entry : listDatasets(words[0])) std::cout << ' ' << entry.name;
  std::cout << "\n\n";
  std::cout.write(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Complex));
}

std::string elementRows(const std::string& path) {
  const Table table(
      path, {{{"x"}, "m"}, {{"y"}, "m"}, {{"phase"}, "rad"}, {{"sound_speed", "c"}, "m/s"}, {{"name"}}},
      {"x", "y", "phase"});
  std::string rows;
  for (Index row = 0; row < table.rows(); ++row)
    rows +=
        joined(std::setprecision(12), table.number(row, "x"), ' ', table.number(row, "y"), ' ',
               table.optionalNumber(row, "phase").value_or(0), ' ',
               table.optionalNumber(row, "sound_speed").value_or(0), ' ', table.keyword(row, "name"), '\n');
  return rows;
}

void copyArray(const Words& words, bool amplitudeOnly) {
  int rank = 0, ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  const auto file = openArray(words[0]);
  const ArrayInfo& info = file->info();
  FieldHeader header{info.shape, info.spacing, info.origin, 5e5, "-ppw 6", info.placement, amplitudeOnly};
  header.origin.resize(info.shape.size());
  // The first of several ranks gets no plane.
  const auto start = [&](Index part) {
    return ranks == 1 ? part * info.shape[0] : info.shape[0] * part * (part - 1) / (ranks * (ranks - 1));
  };
  const Box box = Box::slab(info.shape, start(rank), start(rank + 1) - start(rank));
  const std::vector<Complex> values = file->readComplex(box);
  for (size_t i = 1; i < words.size(); ++i)
    writeField(MPI_COMM_WORLD, words[i], header, {box.first[0], box.count[0], values.data()});
}

void writeMadeUpRecordings(const std::string& path) {
  Recordings recordings{2, {5, 5e5}, {"left, \"A\"", "b"}, {{0.1, 1e-9, 0}, {-2, 3, 0}, {4, 5, 0}}, {}};
  for (int i = 0; i < 12; ++i) recordings.pressure.emplace_back(i / 7.0, -1e-20 * i);
  writeRecordings(path, recordings);
}

std::string damaged(std::string bytes, std::mt19937& random) {
  static const Words splinters = {"\xff\xff\xff\x7f",
                                  std::string(4, '\0'),
                                  "\xff\xff",
                                  "-",
                                  "99999999999",
                                  "\n",
                                  "\"",
                                  ",",
                                  ";",
                                  " ",
                                  "=",
                                  "(",
                                  ")",
                                  "#",
                                  "\xfe\xff",
                                  "e999",
                                  "n3=7 "};
  for (int edits = 1 + random() % 3; edits > 0 && !bytes.empty(); --edits) {
    const size_t at = random() % bytes.size();
    const std::string& splinter = splinters[random() % splinters.size()];
    const unsigned kind = random() % 8;
    if (kind == 0) bytes.resize(at);
    if (kind == 1) bytes.erase(at, 1 + random() % 8);
    if (kind == 2) bytes.insert(at, splinter);
    if (kind == 3 || kind == 4) bytes.replace(at, splinter.size(), splinter);
    if (kind > 4) bytes[at] = static_cast<char>(random());
  }
  return bytes;
}

// Prints how many copies were read and refused. Anything but an InputError ends the program.
void fuzz(const std::string& path, int rounds) {
  std::ifstream file(path, std::ios::binary);
  const std::string original(std::istreambuf_iterator<char>(file), {}),
      copy = path + ".copy" + extensionOf(path);
  std::mt19937 random(7);
  int refused = 0;
  for (int round = 0; round < rounds; ++round) {
    std::remove(copy.c_str());  // Overwriting would wait for the disk.
    std::ofstream(copy, std::ios::binary) << damaged(original, random);
    try {
      if (extensionOf(path) == ".table") {
        elementRows(copy);
      } else {
        const auto array = openArray(copy);
        array->readComplex(Box::whole(array->info().shape));
      }
    } catch (const InputError&) {
      ++refused;
    }
  }
  std::cout << rounds - refused << ' ' << refused << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  const std::string command = argv[1];
  const Words words(argv + 2, argv + argc);
  const bool parallel = command == "write" || command == "amplitude";
  int status = 0;
  if (parallel) MPI_Init(nullptr, nullptr);
  std::cout.precision(17);
  try {
    if (command == "read") printArray(words);
    if (command == "table") std::cout << elementRows(words[0]);
    if (parallel) copyArray(words, command == "amplitude");
    if (command == "record") writeMadeUpRecordings(words[0]);
    for (size_t i = 1; command == "fuzz" && i < words.size(); ++i) fuzz(words[i], std::stoi(words[0]));
  } catch (const InputError& error) {
    std::cerr << error.what() + std::string("\n");
    status = 2;
  }
  if (parallel) MPI_Finalize();
  return status;
}
