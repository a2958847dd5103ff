set(toolkits TKGeomBase TKGeomAlgo TKTopAlgo TKShHealing)
shapespline_require_toolkits("shapespline::surfaces" TKBRep ${toolkits})

shapespline_add_library(surfaces SHAPESPLINE_SURFACES_API
  src/chart/atlas.cpp
  src/chart/boundary.cpp
  src/chart/chart.cpp
  src/chart/clearance.cpp
  src/chart/locate.cpp
  src/chart/strands.cpp
  src/edge/chains.cpp
  src/edge/deliver.cpp
  src/edge/exact_curve.cpp
  src/edge/fit.cpp
  src/edge/make_wire.cpp
  src/edge/meet_line.cpp
  src/edge/straight_runs.cpp
  src/edge/trail.cpp
  src/edge/wire_builder.cpp
  src/geodesic/aiming.cpp
  src/geodesic/connect.cpp
  src/geodesic/fan.cpp
  src/geodesic/geodesic.cpp
  src/geodesic/path.cpp
  src/geodesic/polygon.cpp
  src/geodesic/shot.cpp
  src/size/measure_size.cpp
  src/spline/check_surface_shape.cpp
  src/spline/interpolate_on_surface.cpp
  src/spline/intrinsic.cpp
  src/spline/judge.cpp
  src/spline/measure.cpp
  src/spline/paper_methods.cpp
  src/spline/steered_spline.cpp
  src/spline/tangles.cpp
  src/trim/arc.cpp
  src/trim/cutter.cpp
  src/trim/lay_cut.cpp
  src/trim/network.cpp
  src/trim/passages.cpp
  src/trim/picks.cpp
  src/trim/pinches.cpp
  src/trim/rebuild.cpp
  src/trim/refit.cpp
  src/trim/regions.cpp
  src/trim/split_face.cpp
  src/trim/trim.cpp)
target_link_libraries(shapespline_surfaces PUBLIC shapespline::core TKBRep
  PRIVATE ${toolkits} $<BUILD_INTERFACE:shapespline_common>)
