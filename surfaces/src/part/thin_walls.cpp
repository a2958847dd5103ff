#include "part/thin_walls.hpp"

#include "runtime/watch.hpp"

namespace shapespline::detail {
namespace {

/// Normals with a smaller cosine are on opposite sides. Those at a square edge are not.
constexpr double opposite = -0.5;

/// The noise that is given or estimated is not a sure bound, so feet are sought this many times as far.
constexpr double margin = 2;

struct Choice {
  Landing landing;
  Vec normal;
  /// Of the best sequence that ends here: its changes of side, and its sum of squares.
  std::pair<std::size_t, double> cost{0, 0};
  std::size_t before = 0; ///< Its choice for the point before.

  explicit Choice(const Landing& own)
      : landing(own), normal(SurfaceEvaluator(*own.geometry).site(own.uv).normal) {}

  [[nodiscard]] bool isOpposite(const Choice& other) const { return normal.Dot(other.normal) < opposite; }
};

/// The nearest foot, and the nearest on the opposite side if that is within reach.
std::vector<Choice> choicesOf(const Part& part, const Vec& point, const Landing& nearest, double within) {
  std::vector<Choice> choices{Choice(nearest)};
  const std::size_t component = part.componentOf(nearest.geometry->partFace->index());
  part.visitFacesNear(point, [&](std::size_t face) {
    if (part.componentOf(face) != component)
      return within;
    const Choice other(landingOn(part.partFace(face).geometry(), point, Effort::Quick));
    if (other.landing.distance <= within && other.isOpposite(choices.front())) {
      choices.erase(choices.begin() + 1, choices.end());
      choices.push_back(other);
      within = other.landing.distance;
    }
    return within;
  });
  return choices;
}

} // namespace

void keepToOneSide(const Part& part, Points points, double noise, std::vector<Landing>& landings) {
  const auto changesSide = [](const Landing& a, const Landing& b) {
    return a.geometry != b.geometry && Choice(a).isOpposite(Choice(b));
  };
  if (std::adjacent_find(landings.begin(), landings.end(), changesSide) == landings.end())
    return;
  std::vector<std::vector<Choice>> all;
  for (std::size_t i = 0; i < points.size(); ++i) {
    stopIfCancelled();
    std::vector<Choice> choices = choicesOf(part, points[i].XYZ(), landings[i], margin * noise);
    for (Choice& choice : choices) {
      for (std::size_t k = 0; i > 0 && k < all.back().size(); ++k) {
        const Choice& before = all.back()[k];
        const std::pair cost(before.cost.first + (choice.isOpposite(before) ? 1 : 0), before.cost.second);
        if (k == 0 || cost < choice.cost) {
          choice.cost = cost;
          choice.before = k;
        }
      }
      choice.cost.second += square(choice.landing.distance);
    }
    all.push_back(std::move(choices));
  }
  std::size_t k = all.back().back().cost < all.back().front().cost ? 1 : 0;
  for (std::size_t i = points.size(); i-- > 0; k = all[i][k].before)
    landings[i] = all[i][k].landing;
}

} // namespace shapespline::detail
