#define BOOST_TEST_MODULE shapespline
#include <boost/test/unit_test.hpp>
