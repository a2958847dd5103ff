#include "part/star.hpp"

namespace shapespline::detail {
namespace {

/// Other systems leave smooth joints with kinks of up to about this angle.
constexpr double slightKink = 0.01;

/// No sound vertex has more faces. A star that does not close is given up after these.
constexpr std::size_t mostWedges = 10'000;

Wedge wedgeAt(const Mark& mark) {
  return {mark, Chart(mark.border->sheet->atlas()).site(mark.place()), courseAt(mark).tangent,
          mark.share == 0 ? mark.border->cornerAngle : pi};
}

bool isSmooth(const Wedge& a, const Wedge& b) {
  return (a.site.normal - b.site.normal).Modulus() < slightKink;
}

/// Whether there is a tangent plane, or one crease between two.
bool isFlat(const Star& star) {
  const Wedge& first = star.wedges.front();
  const auto other = std::find_if(star.wedges.begin(), star.wedges.end(),
                                  [&](const Wedge& wedge) { return !isSmooth(first, wedge); });
  const auto fits = [&](const Wedge& wedge) {
    return !wedge.site.isApex() && (isSmooth(first, wedge) || isSmooth(*other, wedge));
  };
  return (!star.closed || std::abs(star.angle - 2 * pi) < slightKink) &&
         std::all_of(star.wedges.begin(), star.wedges.end(), fits);
}

/// The tangent that all the wedges of a flat star share.
Vec hingeOf(const Star& star) {
  const Wedge& first = star.wedges.front();
  for (const Wedge& wedge : star.wedges)
    if (!isSmooth(first, wedge)) {
      const Vec hinge = first.site.normal ^ wedge.site.normal;
      return hinge.Modulus() > slightKink / 2 ? unit(hinge) : wedge.direction;
    }
  return first.site.reference;
}

} // namespace

double Wedge::angleOf(const Vec& heading, const Uv& uv) const {
  if (!site.isApex())
    return angle / 2 + std::remainder(signedAngle(direction, heading, site.normal) - angle / 2, 2 * pi);
  const Uv first = mark.place();
  const Uv last = lastBorder().place(1);
  const Uv line = site.atlas->imageNear(uv, (first + last) / 2);
  const std::size_t around = 1 - site.pole->axis;
  return angleRoundPole(*site.atlas, *site.pole, first, line) *
         signOf(at(line - first, around) * at(last - first, around));
}

Star::Star(const Mark& centre) {
  if (const Border* const first = centre.corner()) {
    const Border* corner = first;
    do {
      wedges.push_back(wedgeAt({corner, 0}));
      corner = corner->previous->twin();
    } while (corner != nullptr && corner != first && wedges.size() < mostWedges);
    closed = corner == first;
    for (const Border* twin = first->twin(); !closed && twin != nullptr && wedges.size() < mostWedges;
         twin = twin->next->twin())
      wedges.insert(wedges.begin(), wedgeAt({twin->next, 0}));
  } else {
    wedges.push_back(wedgeAt(centre));
    closed = centre.border->twin() != nullptr;
    if (closed)
      wedges.push_back(wedgeAt(centre.opposite()));
  }
  const auto comesFirst = [](const Wedge& a, const Wedge& b) {
    const Border& p = *a.mark.border;
    const Border& q = *b.mark.border;
    return p.sheet == q.sheet ? &p < &q : p.sheet->index() < q.sheet->index();
  };
  if (closed)
    std::rotate(wedges.begin(), std::min_element(wedges.begin(), wedges.end(), comesFirst), wedges.end());
  angle = startOf(wedges.size());
  flat = isFlat(*this);
  smooth = std::all_of(wedges.begin(), wedges.end(),
                       [&](const Wedge& wedge) { return isSmooth(wedges.front(), wedge); });
}

std::optional<std::size_t> Star::find(const Atlas& atlas, const Uv& uv) const {
  std::optional<std::size_t> best;
  double least = infinity;
  for (std::size_t k = 0; k < wedges.size(); ++k)
    if (const double distance = (wedges[k].site.uv - uv).SquareModulus();
        wedges[k].site.atlas == &atlas && distance < least) {
      best = k;
      least = distance;
    }
  return best;
}

std::optional<std::size_t> Star::find(const Border& corner) const {
  for (std::size_t k = 0; k < wedges.size(); ++k)
    if (wedges[k].mark.border == &corner)
      return k;
  return std::nullopt;
}

double Star::startOf(std::size_t wedge) const {
  double sum = 0;
  for (std::size_t k = 0; k < wedge; ++k)
    sum += wedges[k].angle;
  return sum;
}

Site siteAt(const Mark& mark) {
  const auto star = std::make_shared<const Star>(mark);
  Site site = star->wedges.front().site;
  site.star = star;
  site.sharp = !star->flat;
  site.reference = star->flat ? hingeOf(*star) : site.reference;
  return site;
}

Site seenFrom(const Site& site, const Atlas& atlas, const Uv& uv) {
  const std::optional<std::size_t> wedge = site.star ? site.star->find(atlas, uv) : std::nullopt;
  if (!wedge)
    return site;
  Site seen = site.star->wedges[*wedge].site;
  seen.star = site.star;
  seen.sharp = site.sharp;
  seen.reference = site.reference;
  return seen;
}

} // namespace shapespline::detail
