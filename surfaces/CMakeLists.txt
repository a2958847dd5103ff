set(toolkits TKGeomBase TKGeomAlgo TKTopAlgo TKShHealing)
shapespline_require_toolkits("shapespline::surfaces" TKBRep ${toolkits})

shapespline_add_library(surfaces SHAPESPLINE_SURFACES_API
  src/chart/atlas.cpp
  src/chart/axis.cpp
  src/chart/boundary.cpp
  src/chart/chart.cpp
  src/chart/clearance.cpp
  src/chart/elementary.cpp
  src/chart/locate.cpp
  src/chart/patch.cpp
  src/chart/prepared.cpp
  src/chart/strands.cpp
  src/check_surface_shape.cpp
  src/edge/chains.cpp
  src/edge/deliver.cpp
  src/edge/exact_curve.cpp
  src/edge/fit.cpp
  src/edge/fit_scheme.cpp
  src/edge/make_wire.cpp
  src/edge/meet_line.cpp
  src/edge/straight_runs.cpp
  src/edge/trail.cpp
  src/edge/wire_builder.cpp
  src/find_face.cpp
  src/geodesic/aiming.cpp
  src/geodesic/cell_walls.cpp
  src/geodesic/connect.cpp
  src/geodesic/fan.cpp
  src/geodesic/path.cpp
  src/geodesic/polygon.cpp
  src/geodesic/shot.cpp
  src/geodesic/unrolled.cpp
  src/interpolate_on_surface.cpp
  src/measure_size.cpp
  src/methods/intrinsic.cpp
  src/methods/nu.cpp
  src/methods/variable_degree.cpp
  src/project_points.cpp
  src/shortest_path.cpp
  src/spline/corrected_geodesics.cpp
  src/spline/intrinsic_loop.cpp
  src/spline/judge.cpp
  src/spline/measure.cpp
  src/spline/steered_spline.cpp
  src/spline/tangles.cpp
  src/spline/touch.cpp
  src/trace_geodesic.cpp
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
