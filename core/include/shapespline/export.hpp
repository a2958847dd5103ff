/// `SHAPESPLINE_API` marks the public interface of the core library, and `SHAPESPLINE_SURFACES_API` that of
/// the surfaces library. Every other symbol is hidden.
#pragma once

#if __has_include(<shapespline/core_export.hpp>)
#include <shapespline/core_export.hpp>
#include <shapespline/surfaces_export.hpp>
#else // A program may take its headers from the source tree, which lacks those that CMake generates.
#define SHAPESPLINE_API
#define SHAPESPLINE_SURFACES_API
#endif
