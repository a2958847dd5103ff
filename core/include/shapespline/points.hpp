#pragma once

#include <NCollection_Array1.hxx>
#include <gp_Pnt.hxx>
#include <gp_Pnt2d.hxx>

#include <array>
#include <cstddef>
#include <initializer_list>
#include <vector>

namespace shapespline {

/// The most points that one curve in the plane or in space may have.
constexpr std::size_t maxCurvePoints = 10'000'000;

/// An argument that takes points from a `std::vector`, a `std::array`, an OCCT array or a braced list,
/// without a copy. Indices start at 0, whatever the lower bound of an OCCT array.
template <class Point>
class PointView {
public:
  PointView(const Point* first, std::size_t count) : first_(first), count_(count) {}
  PointView(const std::vector<Point>& points) : PointView(points.data(), points.size()) {}
  template <std::size_t count>
  PointView(const std::array<Point, count>& points) : PointView(points.data(), count) {}
  PointView(const std::initializer_list<Point>& points) : PointView(points.begin(), points.size()) {}
  PointView(const NCollection_Array1<Point>& points)
      : PointView(points.IsEmpty() ? nullptr : &points.First(), static_cast<std::size_t>(points.Length())) {}

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] const Point* begin() const { return first_; }
  [[nodiscard]] const Point* end() const { return first_ + count_; }
  const Point& operator[](std::size_t i) const { return first_[i]; }

private:
  const Point* first_;
  std::size_t count_;
};

using Points = PointView<gp_Pnt>;
using Points2d = PointView<gp_Pnt2d>;

} // namespace shapespline
