#include "io/plot.hpp"

#include <Bnd_Box.hxx>
#include <Bnd_Box2d.hxx>
#include <GProp_PGProps.hxx>
#include <GProp_PrincipalProps.hxx>
#include <gp_Ax2.hxx>

#include <algorithm>
#include <array>
#include <sstream>

namespace shapespline::io {
namespace {

using Role = Stroke::Role;

constexpr double pageWidth = 900;
constexpr double margin = 24;
constexpr double headroom = 44;
constexpr std::size_t maxMarkers = 2000;

std::string escaped(const std::string& text) {
  std::string result;
  for (const char c : text)
    result += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : std::string(1, c);
  return result;
}

/// A plane curve is seen square on, and a curve in space a little from the side of its flattest view.
gp_Ax2 viewOf(const Scene& scene) {
  gp_XYZ eye = scene.towardsEye.value_or(gp_XYZ(0, 0, 1));
  GProp_PGProps cloud;
  Bnd_Box box;
  for (const Stroke& stroke : scene.strokes)
    for (const CombSample& sample : stroke.samples) {
      cloud.AddPoint(sample.point);
      box.Add(gp_Pnt(sample.point));
    }
  if (!scene.towardsEye && box.CornerMax().Z() - box.CornerMin().Z() > 1e-9 * std::sqrt(box.SquareExtent())) {
    const GProp_PrincipalProps principal = cloud.PrincipalProperties();
    std::array<std::pair<double, gp_Vec>, 3> axes{{{0, principal.FirstAxisOfInertia()},
                                                   {0, principal.SecondAxisOfInertia()},
                                                   {0, principal.ThirdAxisOfInertia()}}};
    principal.Moments(axes[0].first, axes[1].first, axes[2].first);
    std::sort(axes.begin(), axes.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
    const bool flat = axes[1].first + axes[2].first - axes[0].first < 1e-4 * axes[0].first;
    eye = (flat ? axes[0].second : axes[0].second + axes[1].second * 0.35 + axes[2].second * 0.5).XYZ();
    eye *= eye.Z() < 0 ? -1 : 1;
  }
  const gp_Dir towards(eye);
  return {gp_Pnt(), towards, std::abs(towards.Z()) > 0.9 ? gp::DX() : gp::DZ().Crossed(towards)};
}

class Painter {
public:
  explicit Painter(const Scene& scene) : scene_(scene), view_(viewOf(scene)), comb_(scene) {
    Bnd_Box2d box;
    for (const Stroke& stroke : scene.strokes)
      for (const CombSample& sample : stroke.samples) {
        box.Add(gp_Pnt2d(flatten(sample.point)));
        box.Add(gp_Pnt2d(flatten(comb_.tip(sample))));
      }
    gp_XY low;
    gp_XY high;
    box.Get(low.ChangeCoord(1), low.ChangeCoord(2), high.ChangeCoord(1), high.ChangeCoord(2));
    middle_ = (low + high) / 2;
    scale_ = (pageWidth - 2 * margin) / std::max({high.X() - low.X(), 1.3 * (high.Y() - low.Y()), 1e-300});
    panelHeight_ = std::ceil((high.Y() - low.Y()) * scale_ + margin + headroom);
    out_.imbue(std::locale::classic());
    out_.setf(std::ios::fixed);
    out_.precision(1);
  }

  std::string paint() {
    const bool compares = std::any_of(scene_.strokes.begin(), scene_.strokes.end(),
                                      [](const Stroke& s) { return s.role == Role::Peer; });
    const double height = panelHeight_ * (compares ? 2 : 1);
    out_ << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << pageWidth << R"(" height=")" << height
         << R"(" viewBox="0 0 )" << pageWidth << ' ' << height
         << R"(" font-family="sans-serif" font-size="15" fill="none" stroke-linejoin="round">)" << '\n'
         << R"(<rect width="100%" height="100%" fill="white"/>)" << '\n';
    panel(scene_.title, Role::Curve, "#1558b0", "#9dbfe8");
    if (compares) {
      top_ = panelHeight_;
      panel(scene_.peerTitle, Role::Peer, "#9a5200", "#e9c08f");
    }
    out_ << "</svg>\n";
    return out_.str();
  }

private:
  [[nodiscard]] gp_XY flatten(const gp_XYZ& point) const {
    return {point.Dot(view_.XDirection().XYZ()), point.Dot(view_.YDirection().XYZ())};
  }

  [[nodiscard]] gp_XY onPage(const gp_XYZ& point) const {
    const gp_XY place = (flatten(point) - middle_) * scale_;
    return {pageWidth / 2 + place.X(), top_ + (panelHeight_ + headroom - margin) / 2 - place.Y()};
  }

  void put(char command, const gp_XYZ& point) {
    const gp_XY place = onPage(point);
    out_ << command << place.X() << ' ' << place.Y();
  }

  void write(const gp_XY& place, const char* colour, const std::string& text) {
    out_ << R"(<text x=")" << place.X() << R"(" y=")" << place.Y() << R"(" fill=")" << colour << "\">"
         << escaped(text) << "</text>\n";
  }

  template <class Draw>
  void path(Role role, const char* colour, double width, const Draw& draw) {
    out_ << R"(<path stroke=")" << colour << R"(" stroke-width=")" << width << R"(" d=")";
    for (const Stroke& stroke : scene_.strokes)
      for (const CombSample& sample : stroke.samples)
        if (stroke.role == role)
          draw(&sample == stroke.samples.data() ? 'M' : 'L', sample);
    out_ << "\"/>\n";
  }

  void panel(const std::string& title, Role role, const char* colour, const char* combColour) {
    const auto line = [&](char command, const CombSample& sample) { put(command, sample.point); };
    path(Role::Outline, "#b4b4b4", 1, line);
    path(role, combColour, 0.5, [&](char /*command*/, const CombSample& sample) {
      put('M', sample.point);
      put('L', comb_.tip(sample));
    });
    path(role, combColour, 1,
         [&](char command, const CombSample& sample) { put(command, comb_.tip(sample)); });
    path(role, colour, 2, line);
    if (role == Role::Curve)
      path(Role::Failing, "#d81b1b", 3, line);
    out_ << R"(<path stroke="#202020" stroke-linecap="round" stroke-width=")"
         << (scene_.points.size() > 150 ? 2.5 : 6.0) << R"(" d=")";
    for (std::size_t i = 0; i < scene_.points.size(); i += 1 + scene_.points.size() / maxMarkers) {
      put('M', scene_.points[i]);
      out_ << "h0.1";
    }
    out_ << "\"/>\n";
    for (const Label& label : scene_.labels)
      write(onPage(label.point) + gp_XY(6, -6), "#606060", label.text);
    write({margin, top_ + 27}, colour, title);
  }

  const Scene& scene_;
  gp_Ax2 view_;
  CombScale comb_;
  gp_XY middle_;
  double scale_ = 1;
  double panelHeight_ = 0;
  double top_ = 0;
  std::ostringstream out_;
};

} // namespace

CombScale::CombScale(const Scene& scene) {
  Bnd_Box box;
  std::vector<double> sizes;
  for (const Stroke& stroke : scene.strokes)
    for (const CombSample& sample : stroke.samples)
      if (stroke.role == Role::Curve) {
        box.Add(gp_Pnt(sample.point));
        sizes.push_back(sample.curvature.Modulus());
      }
  if (sizes.empty())
    return;
  const auto most = sizes.begin() + static_cast<long>(sizes.size() * 7 / 10);
  std::nth_element(sizes.begin(), most, sizes.end());
  longest_ = 0.1 * std::sqrt(box.SquareExtent());
  typical_ = std::max(2 * *most, 0.02 / std::max(longest_, 1e-300));
}

gp_XYZ CombScale::tip(const CombSample& sample) const {
  return sample.point - sample.curvature * (longest_ / std::hypot(typical_, sample.curvature.Modulus()));
}

std::string toSvg(const Scene& scene) {
  return Painter(scene).paint();
}

} // namespace shapespline::io
