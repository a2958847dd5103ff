#define BOOST_TEST_MODULE shapespline
#include <boost/test/unit_test.hpp>
#include <boost/test/unit_test_monitor.hpp>

#include <shapespline/error.hpp>

namespace {

/// Shows the message of an OCCT exception that escapes a test.
struct Translation {
  Translation() {
    boost::unit_test::unit_test_monitor.register_exception_translator<Standard_Failure>(
        [](const Standard_Failure& failure) {
          throw std::runtime_error(shapespline::detail::messageOf(failure));
        });
  }
};

} // namespace

BOOST_TEST_GLOBAL_CONFIGURATION(Translation);
