#pragma once

// GCC 11 and 12 wrongly see a read past the inline storage when a small_vector is moved.
#pragma GCC diagnostic push
#if !defined(__clang__) && __GNUC__ >= 11
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif
#include <boost/container/small_vector.hpp>
#include <boost/container/static_vector.hpp>
#pragma GCC diagnostic pop
