// Whatever the bytes, the reader gives finite points with their lines, or an Error.
#include "io/point_file.hpp"

#include <shapespline/error.hpp>

#include <array>
#include <cmath>
#include <sstream>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  if (size == 0)
    return 0;
  constexpr std::array<const char*, 4> columns{"", "", "2,3,4", "n,y,x"};
  const auto choice = static_cast<unsigned char>(data[0]); // The first byte chooses the options.
  shapespline::io::ReadOptions options{columns[choice % 4], (choice & 4U) != 0, (choice & 8U) != 0, 1};
  if ((choice & 0x37U) == 0x30)
    options.triples = 3;
  std::istringstream input(std::string(data + 1, size - 1));
  try {
    for (const auto& set : shapespline::io::readPoints(input, options)) {
      if (set.points.empty() || set.points.size() != set.lines.size() * options.triples)
        std::abort();
      for (const gp_Pnt& point : set.points)
        if (!std::isfinite(point.X()) || !std::isfinite(point.Y()) || !std::isfinite(point.Z()))
          std::abort();
    }
  } catch (const shapespline::Error& error) {
    if (error.message().empty())
      std::abort();
  }
  return 0;
}
